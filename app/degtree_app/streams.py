"""The standard streams, made to behave alike on every system."""

import io
import os
import sys


def prepare_streams() -> None:
    """Write UTF-8 to files and pipes, whatever the system's code page.

    A terminal keeps its own encoding. A program started without a console has no streams at
    all, and gets ones that lead nowhere.
    """
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode, encoding="utf-8"))  # noqa: PTH123, SIM115
    for stream in (sys.stdout, sys.stderr):
        if not isinstance(stream, io.TextIOWrapper):
            continue
        if stream.isatty():
            stream.reconfigure(errors="replace")
        else:
            stream.reconfigure(encoding="utf-8", errors="replace", newline="\n")
