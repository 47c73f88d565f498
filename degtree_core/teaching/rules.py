"""A run's title, rule and moves, in words."""

from degtree_core.algorithms.registry import lookup
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words
from degtree_core.teaching.marking import Move, referee_of


def title_of(run: Trace) -> str:
    return f"{lookup(run.solution.algorithm).title} with δ = {run.solution.delta}"


def rule_of(run: Trace) -> list[str]:
    solution = run.solution
    bound = f"δ = {solution.delta}"
    if solution.instance.bounds:
        bound = f"its bound ({bound} unless it has its own)"
    words, root = Words(solution.instance), solution.options.get("root")
    return [words(line, bound=bound, root=root, noun="length") for line in referee_of(run).rule]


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
