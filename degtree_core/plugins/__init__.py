"""Algorithms in a user's own Python files: finding, loading and running them."""
