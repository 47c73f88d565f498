"""Reading bytes in tests, with notes and refusals worded as the command line words them."""

import degtree_core as dt
from degtree_core.errors import worded
from degtree_core.io import ReadOptions, read
from degtree_core.shell_words import as_flags


def reading(content, **choices):
    data = content if isinstance(content, bytes) else content.encode()
    return read(data, "x", ReadOptions(**choices))


def told(found):
    """All the notes of a reading, as one text."""
    return " ".join(note.worded(as_flags) for note in found.notes)


def refusal(content, **choices):
    """The message with which the content is refused."""
    try:
        found = reading(content, **choices)
    except dt.DegtreeError as error:
        return worded(error, as_flags)
    raise AssertionError(f"It was read as {found.document}.")


def edges_by_name(instance):
    """A graph's costs, by the names of the two ends joined in alphabetical order."""
    edges = instance.costs.edges().tolist()
    return {"-".join(sorted(map(instance.label, e))): instance.costs.length(*e) for e in edges}
