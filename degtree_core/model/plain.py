"""Free-form values in the types that JSON has."""

from typing import Any

import numpy as np


def as_plain(value: Any) -> Any:
    """Turn the numpy numbers and arrays in a value into Python's own numbers and lists."""
    if isinstance(value, dict):
        return {as_plain(key): as_plain(item) for key, item in value.items()}
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value
