"""Algorithms that grow a tree from a root: δ-Prim, RPM and MHC."""
