"""The rules by which the algorithms choose a move, each stated once.

The glossary, the referee, the homework sheet, the lessons and the manual all quote these sentences,
so what is taught is what is marked. A swap rule is about degrees, never about gaining or losing an
edge: a vertex can do both in one swap.
"""

EXISTS = "A tree uses only edges that exist."
ONE_FOR_ONE = "A swap removes one tree edge and adds one new edge."
REJOIN = "The new edge must rejoin the two components."
LOWER = "A swap must lower the excess."
BEST = "Of the allowed swaps, take the best."

RELIEVE = "A swap must lower the degree of an overloaded vertex."
LOCKED_LIMIT = "The degree of a locked vertex may not rise."
SEMI_LOCKED_LIMIT = "The degree of a semi-locked vertex may not rise above its bound."
UNLOCKED_LIMIT = "The degree of an unlocked vertex may rise, even above its bound."
LOCKING = (
    "A vertex whose degree falls becomes locked if it is still overloaded, and semi-locked if not."
)
KEEPING = "A vertex whose degree does not fall keeps its state."
SHARED_END = (
    "A vertex that is an end of both the old and the new edge keeps its degree, so its lock does "
    "not forbid the swap."
)

GROW = "The new edge must join a tree vertex to an outside vertex."
FULL_LIMIT = "The degree of a full vertex may not rise."
ALLELE = "A vertex offers only the edge that its allele names."
LAST_PLACE = (
    "When the tree has room for only one more edge, that edge may not go to a vertex with a bound "
    "of 1, unless that vertex is the last one outside."
)
CHEAPEST = "Of the allowed edges, take the cheapest."

NO_CYCLE = "The new edge must join two components, so that it closes no cycle."

ROOM_AT_ENDS = "Both ends of the new edge must have a degree of at most k − 2."
RELIEVE_WORST = "The edge that leaves must have an end of degree k, or else make room."
MAKE_ROOM = (
    "An edge may be unable to enter only because an end has degree k − 1. If each such end can be "
    "relieved, a swap makes room by relieving one. That swap may need room made for it in turn."
)

TIES = "Where the rule leaves a choice of moves, any of them is right."
