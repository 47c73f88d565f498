"""The minimum spanning tree, from which most of the other families start."""
