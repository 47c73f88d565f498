"""The lightest matching that leaves two vertices free."""

import os
import subprocess
import sys
from itertools import combinations
from tempfile import TemporaryFile

import numpy as np

from degtree_core.cancelling import in_thread, wait_for
from degtree_core.errors import DegtreeError
from degtree_core.geometry.points import Edge, Floats, Ints, as_edges, edge, lengths

MOST_IN_PROCESS = 250
"""rustworkx cannot be stopped once it has begun, so more vertices get a process of their own."""


def match_all_but_two(points: Floats, vertices: list[int]) -> list[Edge]:
    count, chosen = len(vertices), points[vertices]
    pairs = _matching(chosen) if count <= MOST_IN_PROCESS else _in_a_process(chosen)
    return sorted(edge(vertices[u], vertices[v]) for u, v in pairs.tolist() if max(u, v) < count)


def _matching(points: Floats) -> Ints:
    """Two dummies, each joined for free to every vertex, make this a perfect matching."""
    import rustworkx

    count = len(points)
    pairs = list(combinations(range(count), 2))
    spans = lengths(points, pairs)
    # The library maximises whole numbers, so lengths are counted down from the longest.
    unit, top = spans.max() / 2**52 or 1.0, 2**53
    gains = (top - np.rint(spans / unit).astype(np.int64)).tolist()
    graph: rustworkx.PyGraph[int, int] = rustworkx.PyGraph()
    graph.add_nodes_from(range(count + 2))
    graph.add_edges_from([(u, v, gain) for (u, v), gain in zip(pairs, gains, strict=True)])
    graph.add_edges_from([(u, count + i, top) for u in range(count) for i in range(2)])
    return as_edges(list(rustworkx.max_weight_matching(graph, max_cardinality=True, weight_fn=int)))


def _in_a_process(points: Floats) -> Ints:
    command = [sys.executable, "-P", "-c", f"from {__name__} import _serve; _serve()"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with TemporaryFile() as question, TemporaryFile() as answer:
        question.write(points.tobytes())
        question.seek(0)
        with subprocess.Popen(
            command, stdin=question, stdout=answer, stderr=subprocess.DEVNULL, env=environment
        ) as child:
            try:
                wait_for(in_thread(child.wait))
            finally:
                child.kill()
        if child.returncode:
            raise DegtreeError("The matching's process died, perhaps for lack of memory.")
        answer.seek(0)
        return as_edges(np.frombuffer(answer.read(), np.intp))


def _serve() -> None:
    points = np.frombuffer(sys.stdin.buffer.read()).reshape(-1, 2)
    sys.stdout.buffer.write(_matching(points).tobytes())
