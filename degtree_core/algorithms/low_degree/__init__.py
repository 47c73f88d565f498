"""Local search for a tree of low degree, and proofs that a graph has none."""
