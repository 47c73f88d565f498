"""What the double tree and Christofides say."""

from collections.abc import Generator, Sequence
from itertools import pairwise

from degtree_core.algorithms.approximations.search.walks import stretches
from degtree_core.cancelling import report_progress
from degtree_core.geometry.points import Edge, edge
from degtree_core.model.algorithm import Problem
from degtree_core.model.steps import END, ODD, PLAIN, VISITED, Overlay, Step
from degtree_core.model.words import Once, say


def starting(line: int, root: int) -> Step:
    says = say("The Euler circuit will start and end at vertex {root:v}, the root.", root=root)
    return Step("phase", line, says, backdrop=[_root(root)])


def doubling(problem: Problem, line: int, root: int) -> Step:
    says = say(
        "Double every edge of the MST. Now every degree is even, so an Euler circuit from "
        "vertex {root:v} can use each edge once. It weighs twice as much as the MST, and is only a "
        "guide: the path starts with no edges.",
        root=root,
    )
    backdrop = [Overlay("double", "doubled MST", problem.instance.mst), _root(root)]
    return Step("remove", line, says, remove=problem.mst, marks={root: VISITED}, backdrop=backdrop)


def closing(line: int, way_home: Sequence[int]) -> Step:
    link = way_home[0], way_home[-1]
    says = say(
        "Every vertex is visited. Go back to the root along {link:e}, which closes the "
        "path into a tour.",
        link=link,
    )
    return Step("add", line, says, add=[edge(*link)], overlays=[_walked(way_home, "circuit")])


def dropping(line: int, longest: Edge) -> Step:
    says = say(
        "A tour less any one edge is a path. Dropping the heaviest, {link:e} ({link:len}), saves "
        "the most.",
        link=longest,
    )
    return Step("remove", line, says, remove=[longest])


def marking_odd(line: int, odd: list[int]) -> Step:
    text = "Vertices {odd:vs} have an odd degree. "
    if len(odd) == 2:
        text += "An Euler trail allows just that: its two ends."
    else:
        text += (
            "An Euler trail leaves a vertex as often as it enters, so only its two ends may be "
            "odd. All the others need one more edge each."
        )
    says = say(text, odd=odd)
    return Step("mark", line, says, marks=dict.fromkeys(odd, ODD))


def matched(problem: Problem, line: int, matching: list[Edge], ends: list[int]) -> Step:
    if matching:
        text = (
            "The lightest matching of all the odd vertices but two has {count:#edge} and weighs "
            "{weight:f}. It leaves out {ends:vertices}."
        )
    else:
        text = "With {ends:vertices} left out there is nothing to pair off: the matching is empty."
    weight = problem.costs.weight(matching)
    says = say(text, count=len(matching), weight=weight, ends=ends)
    return Step("mark", line, says, marks=dict.fromkeys(ends, END), backdrop=[_pairs(matching)])


def uniting(problem: Problem, line: int, matching: list[Edge], ends: list[int]) -> Step:
    says = say(
        "In the MST and the matching together, only {ends:vertices} have an odd degree, so an "
        "Euler trail leads from one to the other. It weighs {weight:f}, and is only a guide: the "
        "path starts with no edges.",
        weight=problem.mst_weight + problem.costs.weight(matching),
        ends=ends,
    )
    # Draw the MST on top, so that an edge in both it and the matching shows as double.
    backdrop = [_pairs(matching), Overlay("guide", "MST", problem.instance.mst)]
    marks = {v: PLAIN for link in matching for v in link}
    return Step("remove", line, says, remove=problem.mst, marks=marks, backdrop=backdrop)


def taking_shortcuts(
    problem: Problem, line: int, walk: Sequence[int]
) -> Generator[Step, None, list[Edge]]:
    """Join each new vertex of a walk to the new vertex before it. Returns that path."""
    path: list[Edge] = []
    name, once = "circuit" if walk[0] == walk[-1] else "trail", Once()
    for stretch in stretches(walk):
        start, end = stretch[0], stretch[-1]
        path.append(edge(start, end))
        if len(stretch) == 2:
            text = "The {name} goes straight on to vertex {link[1]:v}, which is new: add {link:e}."
        else:
            text = (
                "The {name} runs {stretch:path}, and only its last vertex is new. Take the "
                "shortcut {link:e}: {link:len} instead of {walked:len}."
            )
            text += once(" Where the triangle inequality holds, a shortcut never weighs more.")
        walked = _walked(stretch, name)
        says = say(text, name=name, stretch=stretch, link=(start, end), walked=walked.edges)
        report_progress(len(path) / problem.n)
        yield Step("add", line, says, add=path[-1:], marks={end: VISITED}, overlays=[walked])
    return path


def _root(root: int) -> Overlay:
    return Overlay("root", "root", (), [root])


def _pairs(matching: list[Edge]) -> Overlay:
    return Overlay("accent", "matching", matching)


def _walked(stretch: Sequence[int], name: str) -> Overlay:
    return Overlay("trail", f"Euler {name}", list(pairwise(stretch)))
