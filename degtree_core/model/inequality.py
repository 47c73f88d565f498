"""The inequality of a proof's step, with both sides as measured on the instance."""

from typing import Literal, NamedTuple

from degtree_core.model.words import Saying, Words

Side = float | tuple[int, ...]
Relation = Literal["<=", "<", "="]
Unit = Literal["cost", "count", "degrees"]

MOST_DIGITS = 17


class Inequality(NamedTuple):
    """Two measured sides, and a name for each, such as "the MST" or "A–B + B–C"."""

    left: Side
    relation: Relation
    right: Side
    left_name: Saying
    right_name: Saying
    unit: Unit = "cost"

    @property
    def sign(self) -> str:
        return self.relation.replace("<=", "≤")

    def figures(self, words: Words) -> tuple[str, str]:
        """Both sides in writing. Those of a strict inequality get enough digits to differ."""
        left, right = (self._written(side, words) for side in (self.left, self.right))
        digits = 5
        while self.relation == "<" and left == right and digits <= MOST_DIGITS:
            left, right = (f"{side:.{digits}g}" for side in (self.left, self.right))
            digits += 1
        suffix = "°" if self.unit == "degrees" else ""
        return left + suffix, right + suffix

    def _written(self, side: Side, words: Words) -> str:
        if isinstance(side, tuple):
            return str(side)
        if self.unit == "cost":
            return words("{side:f}", side=side)
        return f"{round(side, 1):,g}"

    def sentence(self, words: Words) -> str:
        left, right = self.figures(words)
        names = f"{self.left_name(words)} against {self.right_name(words)}"
        return f"Here {left} {self.sign} {right}: {names}."
