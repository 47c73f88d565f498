"""A run's title, rule and moves, in words."""

from degtree_core.algorithms.registry import lookup
from degtree_core.algorithms.statements import LAST_PLACE, TIES
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words
from degtree_core.teaching.marking import Move, referee_of
from degtree_core.teaching.tutor import Tutor

_SPARSE = "Use only the graph's own edges. If a slip leaves you with no allowed move, stop there."


def title_of(run: Trace) -> str:
    algorithm = lookup(run.solution.algorithm)
    return algorithm.title + (f" with δ = {run.solution.delta}" if algorithm.bounded else "")


def rule_of(run: Trace, referee: Tutor | None = None) -> list[str]:
    """The rule of a run's referee, which for a built-in algorithm need not be given."""
    solution = run.solution
    bound = f"δ = {solution.delta}"
    if solution.instance.bounds:
        bound = f"its bound ({bound} unless it has its own)"
    words, root = Words(solution.instance), solution.options.get("root")
    costs, lines = solution.instance.costs, (referee or referee_of(run)).rule
    rule = [words(line, bound=bound, root=root, noun=costs.noun) for line in lines]
    if root is not None and 1 in (solution.instance.bounds or ()):
        rule.append(LAST_PLACE)
    return [*rule, TIES] if costs.complete else [*rule, TIES, _SPARSE]


def edges_in_words(move: Move, words: Words) -> str:
    ways = [(link, "out") for link in move.remove] + [(link, "in") for link in move.add]
    return ", ".join(words("{link:e} {way}", link=link, way=way) for link, way in ways)


def worked(move: Move, words: Words) -> str:
    """Such as "3–7 out, 4–7 in, weight 14.56 − 14.42 = +0.14"."""
    return f"{edges_in_words(move, words)}, weight {words.arithmetic(move.add, move.remove)}"


def move_in_words(move: Move, run: Trace) -> str:
    """Such as "3–7 out, 4–7 in; 3 locked". A hand-in may name vertices that do not exist."""
    instance = run.solution.instance

    def name(v: int) -> str:
        return instance.label(v) if 0 <= v < len(instance) else str(v)

    edges = [
        f"{name(min(link))}–{name(max(link))} {way}"
        for links, way in ((move.remove, "out"), (move.add, "in"))
        for link in links[:3]
    ]
    states = [f"{name(v)} {state}" for v, state in move.marks.items() if "locked" in state]
    return "; ".join(filter(None, [", ".join(edges) or "no edge", ", ".join(states[:6])]))
