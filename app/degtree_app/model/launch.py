"""What the command line asks the window to show."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from degtree_core.io import Layout, Reading
from degtree_core.teaching.lessons import Lesson


class Launch(NamedTuple):
    """`reading` is what `file` holds, if it has been read already."""

    file: str | None = None
    layout: Layout = Layout()
    algorithm: str | None = None
    delta: int | None = None
    options: Mapping[str, Any] = {}
    step: int | None = None
    reading: Reading | Lesson | None = None
