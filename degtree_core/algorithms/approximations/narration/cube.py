"""What Cube2 says."""

from itertools import pairwise

from degtree_core.algorithms.approximations.search.cube import Join, first_split
from degtree_core.geometry.points import edge
from degtree_core.model.algorithm import Problem
from degtree_core.model.steps import Overlay, Step
from degtree_core.model.words import say


def set_aside(problem: Problem, line: int) -> Step:
    says = say(
        "Keep the MST only as a guide, and start the path with no edges. It will run between the "
        "ends of the MST's heaviest edge, {link:e}.",
        link=first_split(problem),
    )
    guide = Overlay("guide", "MST", problem.instance.mst)
    return Step("remove", line, says, remove=problem.mst, backdrop=[guide])


def splitting(line: int, join: Join) -> Step:
    alone = [end for end, stand_in in zip(*join, strict=True) if end == stand_in]
    text = "Split the guide at {link:e}. "
    if len(alone) == 2:
        text += "Both ends are now alone."
    elif alone:
        text += "That leaves {alone:vertices} alone; the other side still needs a path."
    else:
        text += "One side needs a path from vertex {link[0]:v}, the other from vertex {link[1]:v}."
    says = say(text, link=join.split, alone=alone)
    return Step("show", line, says, fine=True, overlays=(Overlay("focus", "split", [join.split]),))


def joining(line: int, join: Join) -> Step:
    (a, b), (left, right) = join
    spanned = list(pairwise(dict.fromkeys((left, a, b, right))))
    text = "Join {link:e} ({link:len}) across the split. "
    if len(spanned) == 1:
        text += "It is the MST's own edge."
    else:
        text += "It spans only {count} MST edges, {spanned:es}, which add up to {spanned:len}."
    says = say(text, link=join.across, count=len(spanned), spanned=spanned)
    overlay = Overlay("accent", "MST edges spanned", spanned)
    return Step("add", line, says, add=[edge(left, right)], overlays=(overlay,))
