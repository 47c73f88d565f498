"""The textbook's branch and bound, with Lagrangian bounds that a student can check by hand."""
