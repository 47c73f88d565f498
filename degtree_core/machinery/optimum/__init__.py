"""Bounds, proofs and improvements: what `exact`, `exact-b` and `polish` are made of."""
