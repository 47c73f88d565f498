"""A binary heap for kernels, in which an item's key can change."""

from typing import NamedTuple

import numpy as np

from degtree_core.geometry.points import Floats, Ints
from degtree_core.jit import kernel

ABSENT = -1


class Heap(NamedTuple):
    """Items are numbers. Row 0 holds the least (key, tie), and `row[item]` is an item's row."""

    key: Floats
    tie: Ints
    item: Ints
    row: Ints
    size: Ints


def empty_heap(items: int) -> Heap:
    tie, item = np.zeros(items, np.intp), np.zeros(items, np.intp)
    return Heap(np.zeros(items), tie, item, np.full(items, ABSENT), np.zeros(1, np.intp))


@kernel(allocates=False, views=True)
def put(heap: Heap, item: int, key: float, tie: int) -> None:
    """Add an item, or give it a new key."""
    row = heap.row[item]
    if row == ABSENT:
        row = heap.size[0]
        heap.size[0] += 1
    _settle(heap, row, item, key, tie)


@kernel(allocates=False, views=True)
def drop(heap: Heap, item: int) -> None:
    """Take an item out, if it is there."""
    row, last = heap.row[item], heap.size[0] - 1
    if row != ABSENT:
        heap.row[item], heap.size[0] = ABSENT, last
        if row != last:
            _settle(heap, row, heap.item[last], heap.key[last], heap.tie[last])


@kernel(allocates=False)
def _settle(heap: Heap, row: int, item: int, key: float, tie: int) -> None:
    """Move the gap at `row` up or down to where this entry belongs, and put it there."""
    keys, ties, items, rows, size = heap.key, heap.tie, heap.item, heap.row, heap.size[0]
    while True:
        other = (row - 1) // 2
        if row == 0 or keys[other] < key or (keys[other] == key and ties[other] < tie):
            other = 2 * row + 1
            if other + 1 < size:
                left, right = keys[other], keys[other + 1]
                other += ties[other + 1] < ties[other] if left == right else right < left
            if other >= size or key < keys[other] or (key == keys[other] and tie < ties[other]):
                break
        keys[row], ties[row], items[row] = keys[other], ties[other], items[other]
        rows[items[row]] = row
        row = other
    keys[row], ties[row], items[row], rows[item] = key, tie, item, row
