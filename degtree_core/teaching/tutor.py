"""What teaching asks of a referee. It knows an algorithm in no other way."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Protocol, runtime_checkable

from degtree_core.algorithms.registry import ALGORITHMS
from degtree_core.geometry.points import Edge, Floats
from degtree_core.model.algorithm import Referee, Verdict
from degtree_core.model.steps import State

Proposal = tuple[Edge, Edge | None]
"""The edge that enters, and the one that leaves."""


class Locks(Protocol):
    """The rule that gives a vertex its state once its degree has fallen."""

    names: Sequence[str]
    """The states, with the one that every vertex starts in first."""

    def due(self, after: State, vertex: int) -> str: ...

    def judge(self, after: State, vertex: int, answer: str) -> Verdict: ...


@runtime_checkable
class Tutor(Referee, Protocol):
    """A referee that can also have its algorithm carried out by hand."""

    @property
    def rule(self) -> Sequence[str]:
        """The algorithm in words. They may hold {bound}, {root:v} and the costs' {noun}."""

    @property
    def locks(self) -> Locks | None: ...

    @property
    def tests_sign(self) -> bool:
        """Does it matter at every move whether the change in weight is below zero?"""

    @property
    def sets_homework(self) -> bool: ...

    def homework_moves(self, delta: int, n: int, excess: int) -> int:
        """How many moves a good exercise has, on n vertices whose MST has this excess."""

    def judge_all(self, state: State, moves: Iterable[Proposal]) -> list[Verdict]: ...

    def figures(self, state: State, moves: Sequence[Proposal]) -> Floats:
        """A row for each move, of the costs that the rule compares in turn. Less is better."""

    def remark(self, state: State) -> str:
        """What a student must know at this state, and cannot see in the picture."""


@cache
def tutors() -> Mapping[str, Tutor]:
    """The referees of the built-in algorithms that choose one move at a time."""
    return {name: one.referee for name, one in ALGORITHMS.items() if isinstance(one.referee, Tutor)}
