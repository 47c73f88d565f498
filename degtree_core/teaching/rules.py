"""Each algorithm's rule, in words enough to carry it out by hand."""

from degtree_core.algorithms.registry import lookup
from degtree_core.model.trace import Trace
from degtree_core.model.words import Words
from degtree_core.teaching.marking import Move

_SWAP = (
    "A vertex is overloaded if it has more edges than {bound}. Start from the minimum spanning "
    "tree, and swap until no vertex is overloaded.",
    "A swap removes one edge and rejoins the two pieces with a new one. Its cost is the new "
    "length minus the old.",
)
_EXCESS = "The excess is how many edges too many the overloaded vertices have, added up."
_GROW = (
    "The tree starts as vertex {root:v} alone. Add edges until it reaches every vertex.",
    "A vertex of the tree is full once it has as many edges as {bound}, and open until then.",
)
_RULES = {
    "dnls": (
        *_SWAP,
        "A swap is allowed if it lowers the degree of an overloaded vertex, and raises neither a "
        "locked vertex nor a semi-locked one that already has as many edges as {bound}. It may "
        "overload an unlocked vertex.",
        "Take the allowed swap of least cost.",
        "Then every vertex whose degree fell becomes locked if it is still overloaded, and "
        "semi-locked if not. All others keep their state, and so does an end of both edges.",
    ),
    "fls": (*_SWAP, _EXCESS, "Take a swap that leaves the least excess, whatever it costs."),
    "fwls": (*_SWAP, _EXCESS, "Of the swaps that lower the excess, take the one of least cost."),
    "fwls-b": (
        *_SWAP,
        _EXCESS,
        "Of the swaps that lower the excess, take the one that leaves the tree's longest edge "
        "shortest. If several do, take the one of least cost among them.",
    ),
    "bcls": (
        *_SWAP,
        _EXCESS,
        "Of the swaps that do not raise the excess, find the one of least cost. If that cost is "
        "below zero, take it.",
        "Otherwise, of the swaps that lower the excess, take the one of least cost.",
    ),
    "prim": (*_GROW, "Add the shortest edge from an open vertex to a vertex outside the tree."),
    "rpm": (
        *_GROW,
        "An open vertex whose allele is a offers the edge to its a-th nearest outside vertex, or "
        "to the farthest if too few are left.",
        "Add the shortest offer.",
    ),
}


def has_rule(algorithm: str) -> bool:
    return algorithm in _RULES


def with_rules() -> list[str]:
    return list(_RULES)


def title_of(run: Trace) -> str:
    return f"{lookup(run.solution.algorithm).title} with δ = {run.solution.delta}"


def rule_of(run: Trace) -> list[str]:
    solution = run.solution
    bound = f"δ = {solution.delta}"
    if solution.instance.bounds:
        bound = f"its bound ({bound} unless it has its own)"
    words, root = Words(solution.instance), solution.options.get("root")
    return [words(line, bound=bound, root=root) for line in _RULES[solution.algorithm]]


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
