"""Steps that are played like a run but solve nothing: a proof, or how an instance was made."""

from collections.abc import Sequence

from degtree_core.model.solution import Solution
from degtree_core.model.steps import Step
from degtree_core.model.trace import Trace
from degtree_core.model.words import counted, vertices_of


class Demonstration(Trace):
    """Whatever plays a `Trace` plays this too, with the outline in place of pseudocode.

    Its `solution` is no result. That holds the instance, δ, the options, the demonstration's name
    as `algorithm`, and the edges of the last picture.
    """

    def __init__(
        self, title: str, solution: Solution, steps: Sequence[Step], outline: Sequence[str]
    ) -> None:
        super().__init__(solution, steps, outline)
        self.title = title

    def __repr__(self) -> str:
        size = f"{vertices_of(self.solution.instance)}, {counted(len(self), 'step')}"
        return f"<Demonstration {self.title!r} on {size}>"
