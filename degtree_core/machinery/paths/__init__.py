"""Local search on Hamiltonian paths."""
