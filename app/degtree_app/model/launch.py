"""What the command line asks the window to show."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from degtree_core.io import Layout, Reading
from degtree_core.proofs import claim_named, settled
from degtree_core.proofs.claim import Claim
from degtree_core.teaching.lessons import Lesson


class Launch(NamedTuple):
    """The command line's request. `reading` is the content of `file`, if that was read already."""

    file: str | None = None
    layout: Layout = Layout()
    algorithm: str | None = None
    delta: int | None = None
    options: Mapping[str, Any] = {}
    step: int | None = None
    reading: Reading | Lesson | None = None
    claim: Claim | None = None

    def proving(self, name: str) -> "Launch":
        """The same launch, with the proof of a claim in place of a run."""
        claim = claim_named(name)
        delta, _ = settled(claim, claim.max_points, self.delta, self.options)
        return self._replace(claim=claim, algorithm=claim.algorithm, delta=delta)
