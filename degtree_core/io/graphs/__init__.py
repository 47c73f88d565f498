"""Costs in files: matrices, lists of edges and graphs. Each reader makes an instance of its own
format, and answers None to any other."""
