"""Iterative relaxation: solve a linear program, drop a constraint, and solve it again."""
