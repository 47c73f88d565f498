"""Lin–Kernighan local search on paths and trees, for the polishers and the exact solvers."""
