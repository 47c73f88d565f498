"""What the algorithms that grow a tree from a root share."""
