"""Hand-ins for the tests, made from the steps of a trace."""

import json


def moves_of(trace):
    """A move for each decision, with the marks that follow it."""
    moves = []
    for step in trace[1:]:
        if step.add:
            edges = {"remove": step.remove, "add": step.add}
            moves.append({key: list(map(list, links)) for key, links in edges.items()})
            moves[-1]["marks"] = {}
        if moves and trace.solution.algorithm == "dnls":
            moves[-1]["marks"] |= {str(v): mark for v, mark in step.marks.items()}
    return moves


def handin(student, moves, **more):
    fields = {"format": "degtree-handin", "version": 1, "student": student, "moves": moves}
    return json.dumps(fields | more)
