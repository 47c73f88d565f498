"""Branch and cut: the linear program, its cuts, and the search over its nodes."""
