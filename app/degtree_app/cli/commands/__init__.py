"""One file for each command, found by its name.

The first line of a file's docstring is its line in `degtree --help`. The file defines
`add_arguments(parser)` and `run(args)`, which may return an exit status. Only the command that
was asked for is imported.
"""
