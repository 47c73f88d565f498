"""degtree for Windows, made on Linux: the tests under Wine, the installer, and its check."""
