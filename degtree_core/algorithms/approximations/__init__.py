"""Algorithms that rearrange the MST, and guarantee a ratio by the triangle inequality."""
