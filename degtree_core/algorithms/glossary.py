"""The terms that pseudocode and narration use, each with its meaning in a sentence or two."""

from degtree_core.algorithms.statements import (
    LOCKED_LIMIT,
    SEMI_LOCKED_LIMIT,
    SHARED_END,
    UNLOCKED_LIMIT,
)

GLOSSARY = {
    # The key is a regular expression for the forms of a term. The first that fits wins.
    r"δ": "The degree bound: the most edges that a vertex may have, unless it has its own bound.",
    r"MST|minimum spanning tree": (
        "The minimum spanning tree: the lightest way to connect all the vertices, ignoring δ. "
        "No tree within δ can be lighter."
    ),
    r"bottleneck": "The weight of the tree's heaviest edge: between points, the longest length.",
    r"components?": "A piece of a graph: vertices that are joined to each other, and to no others.",
    r"triangle inequality": (
        "No detour is cheaper than the direct edge. Distances obey it; other costs need not."
    ),
    r"excess": (
        "How many edges too many the vertices have, added up. The tree is within its bounds when "
        "the excess is 0."
    ),
    r"overload(?:ed|s)?": "An overloaded vertex has more edges than its bound allows.",
    r"relieves?": "To relieve a vertex is to lower its degree.",
    r"degree constraints?": "The LP's rule that the x of a vertex's edges add up to at most b.",
    r"degrees?": "The number of edges at a vertex.",
    r"swaps?": (
        "Remove one edge, which leaves two components, and add another edge that joins them again."
    ),
    r"semi-lock(?:ed)?": (
        f"Semi-locked: a swap has lowered its degree, and it is within its bound. "
        f"{SEMI_LOCKED_LIMIT}"
    ),
    r"unlocked": f"Unlocked: no swap has lowered its degree yet. {UNLOCKED_LIMIT}",
    r"lock(?:ed|s)?": (
        f"Locked: a swap has lowered its degree, and it is still overloaded. {LOCKED_LIMIT} "
        f"{SHARED_END}"
    ),
    r"(?<=a )cut|(?<=\()cuts": (
        "A rule added to an integer program, to shut out an answer. A limit of k at a vertex is "
        "the cut Σ x(e) ≤ k over its edges e, where x(e) is 1 for a tree edge and otherwise 0."
    ),
    r"open (?:vertex|vertices)": "A tree vertex that has room for another edge.",
    r"full": "A full vertex has as many edges as its bound allows.",
    r"offers?": "The one edge that an open vertex proposes, to a vertex outside the tree.",
    r"alleles?": (
        "A number in a table, one for each vertex and degree. With allele 1 a vertex offers its "
        "nearest outside vertex, with allele 2 its second nearest, and so on."
    ),
    r"RPM": "The randomised primal method: Prim's growth, with alleles choosing the offers.",
    r"FWLS": "The search that always takes the lightest swap that lowers the excess.",
    r"climbs?": "A series of small changes from one random start, each kept only if it helps.",
    r"root": "The vertex that a tree grows or hangs from.",
    r"foreign child": (
        "A vertex that is moved, with all below it, from its parent to one of its siblings."
    ),
    r"child(?:ren)?": "A vertex's neighbours on the side away from the root.",
    r"siblings?": "Children of the same parent.",
    r"subtrees?": "A vertex with its children, their children, and so on.",
    r"leaf|leaves(?= up)": "A vertex with only one edge.",
    r"spare (?:places?|degree)": "Room at a vertex for one more edge.",
    r"adopt(?:s|ion|ions)?": (
        "u adopts from v by taking over one of v's neighbours. v loses an edge, and u gains one. "
        "By the triangle inequality, the tree gains at most the weight of u–v."
    ),
    r"Euler (?:circuit|trail)": (
        "A walk that uses every edge exactly once. A circuit ends where it began; a trail does not."
    ),
    r"matching": "A way to pair vertices off, each pair joined by an edge.",
    r"shortcuts?": "One edge in place of a detour through vertices that were visited before.",
    r"2-opt": (
        "Remove two edges, and join the pieces the other way. On a path, that reverses the part "
        "between them."
    ),
    r"3-opt": "Remove three edges, and join the pieces another way. That can move a whole piece.",
    r"Or-opt": "Move a short stretch of a path to another place in it.",
    r"Lin–Kernighan(?: chain)?": (
        "A move of any length: each new edge pushes out an old one at its far end, until the "
        "loose ends meet with a saving."
    ),
    r"local optimum": "A tree that no single move improves. A better tree may still exist.",
    r"kicks?": (
        "A random rewiring of a few nearby edges, which may make things worse, to get out of a "
        "local optimum."
    ),
    r"greedy tree": (
        "Take edges shortest first, skipping any that would close a cycle, overload a vertex or "
        "leave a piece with no way to join the rest."
    ),
    r"dead ends?": (
        "A group of points that short edges join to the rest through one vertex only. A path that "
        "goes in cannot come out."
    ),
    r"Cube2": "The algorithm that finds a path in which no edge spans more than three MST edges.",
    r"penalised MST": (
        "The MST when each edge costs its own cost plus its two ends' multipliers. Its weight, "
        "less the most that a tree within the bounds could be charged, is a lower bound."
    ),
    r"(?:Lagrange )?multipliers?|penalt(?:y|ies)|penalised": (
        "A multiplier, or penalty, is an extra cost on each edge at a vertex, which steers the "
        "MST away from that vertex. It rises while the vertex is overloaded, and falls while it "
        "has room."
    ),
    r"Lagrangian relaxation": (
        "Drop the degree bounds, and charge a multiplier for each edge at a vertex instead. What "
        "is left is an MST, which gives a lower bound."
    ),
    r"candidate edges": "The few edges at each vertex that a light tree is likely to use.",
    r"pric(?:e|ing)": "A search of all edges for any that the candidate edges should have held.",
    r"reduced costs?": "How much the lower bound would rise if the tree had to use this edge.",
    r"gap": "The best tree found, less the lower bound. At 0 that tree is proved optimal.",
    r"LP's value": "The least weight that the LP reaches: each edge's cost times its x, added up.",
    r"LP values?": "How much of an edge the LP takes, from 0 (none) to 1 (all of it).",
    r"LP(?: relaxation)?|linear program": (
        "The problem as linear rules in which an edge may be taken in part. It is quick to solve, "
        "and its least weight is a lower bound."
    ),
    r"fractional(?: edges?)?": "A fractional edge has an LP value strictly between 0 and 1.",
    r"cutting planes?": "A linear rule that every tree obeys, added because the LP broke it.",
    r"subtour constraints?": "The rule that k vertices hold at most k − 1 edges: so no cycle.",
    r"comb inequalit(?:y|ies)": (
        "A rule from counting edge ends round a set of vertices: where the count is odd, one end "
        "must go unused."
    ),
    r"branch(?= on|[.])|branching": (
        "Split the problem in two: the trees that use some edge, and those that do not."
    ),
    r"subproblems?": (
        "The trees that agree with the branching so far. It is closed once its lower bound shows "
        "that it holds no better tree."
    ),
    r"extreme point": (
        "A corner of the LP's set of solutions: one that is no mixture of two others. Few of its "
        "edges are above 0."
    ),
    r"witness": (
        "Vertices without which the graph falls into so many components that one of them must "
        "have a high degree in every spanning tree."
    ),
    r"cut vert(?:ex|ices)": "A vertex whose removal leaves the graph in several components.",
    r"Hamiltonian path": "A path that visits every vertex exactly once: a spanning tree at δ = 2.",
    r"NP-hard": (
        "At least as hard as every problem whose answers can be checked quickly. No method is "
        "known that solves such a problem in polynomial time."
    ),
    r"OPT": "The optimum: the lightest tree within the bounds, or its weight.",
    r"lower bound": "A figure that no tree within the bounds can beat.",
    r"integer program": (
        "The problem written as linear rules on one 0-or-1 variable for each edge, for a general "
        "solver."
    ),
}
