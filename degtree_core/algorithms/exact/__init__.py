"""The exact solvers: Lagrangian relaxation, then branch and cut."""
