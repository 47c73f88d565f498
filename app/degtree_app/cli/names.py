"""The flags that name vertices: --root and --bound."""

import re
from argparse import ArgumentTypeError, Namespace

from degtree_app.cli.terminal import tell_notes
from degtree_core.io.documents import Document, instance_of
from degtree_core.model.naming import root_index, with_bounds
from degtree_core.notes import Note
from degtree_core.settings import with_instance


def vertex(text: str) -> int | str:
    """Parse a vertex from the command line. A whole number may be an index, and all else is a
    name."""
    return int(text) if re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", text) else text


def named_bound(text: str) -> tuple[str, int]:
    name, sign, bound = text.rpartition("=")
    if not (name and sign and re.fullmatch(r"\s*-?[0-9]{1,18}\s*", bound)):
        raise ArgumentTypeError(f"{text[:40]!r} is not NAME=K, such as hub=5")
    return name.strip(), int(bound)


def apply_names(args: Namespace, document: Document) -> Document:
    """The document with the bounds of --bound. In `args`, the root becomes an index."""
    notes: list[Note] = []
    if getattr(args, "root", None) is not None:
        args.root = root_index(instance_of(document), args.root, notes)
    tell_notes(notes)
    if bounds := dict(getattr(args, "bound", ())):
        return with_instance(document, with_bounds(instance_of(document), bounds))
    return document
