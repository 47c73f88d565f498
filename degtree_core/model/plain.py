"""Free-form values in the types that JSON has."""

from typing import Any

import numpy as np


def as_plain(value: Any) -> Any:
    """A dictionary's numpy numbers and arrays become Python's own."""
    if isinstance(value, dict):
        return {as_plain(key): as_plain(item) for key, item in value.items()}
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value
