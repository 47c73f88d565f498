"""A class's name says which class is meant, wherever it is read."""

import ast
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_no_two_classes_share_a_name():
    sources = [
        path for top in ("degtree_core", "app", "windows") for path in (ROOT / top).rglob("*.py")
    ]
    nodes = (node for path in sources for node in ast.parse(path.read_bytes()).body)
    names = Counter(node.name for node in nodes if isinstance(node, ast.ClassDef))
    assert len(names) > 100
    assert [name for name, count in names.items() if count > 1] == []
