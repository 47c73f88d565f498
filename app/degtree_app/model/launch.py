"""What the command line asks the window to show."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from degtree_core.io import Reading, ReadOptions
from degtree_core.io.documents import instance_of, solution_of
from degtree_core.model.naming import root_index, with_bounds
from degtree_core.notes import Note
from degtree_core.proofs import claim_named, settled
from degtree_core.proofs.claim import Claim
from degtree_core.settings import with_instance
from degtree_core.teaching.lessons import Lesson


class Launch(NamedTuple):
    """The command line's request. `reading` is the content of `file`, if that was read already."""

    file: str | None = None
    read_options: ReadOptions = ReadOptions()
    algorithm: str | None = None
    delta: int | None = None
    options: Mapping[str, Any] = {}
    step: int | None = None
    reading: Reading | Lesson | None = None
    claim: Claim | None = None
    bounds: Mapping[str, int] = {}
    """Own bounds to give the file's vertices, by name."""

    def proving(self, name: str) -> "Launch":
        """The same launch, with the proof of a claim in place of a run."""
        claim = claim_named(name)
        # A root's name can be checked only once the file is read.
        numbered = {k: v for k, v in self.options.items() if k != "root" or not isinstance(v, str)}
        delta, _ = settled(claim, claim.max_points, self.delta, numbered)
        return self._replace(claim=claim, algorithm=claim.algorithm, delta=delta)


def with_names(reading: Reading, launch: Launch) -> tuple[Reading, Launch]:
    """What was read, with the bounds that the command line gave; and its root as an index."""
    instance, notes = instance_of(reading.document), list[Note]()
    if "root" in launch.options:
        root = root_index(instance, launch.options["root"], notes)
        launch = launch._replace(options={**launch.options, "root": root})
    reading.notes.extend(Note(note.text) for note in notes)
    if not launch.bounds:
        return reading, launch
    document = with_instance(reading.document, with_bounds(instance, launch.bounds))
    if stored := solution_of(document):  # its tree no longer holds, so run it again
        launch = launch._replace(delta=launch.delta or stored.delta)
    return reading._replace(document=document, ours=False), launch
