"""What the edge-swap algorithms share: a tree, a rule, a search and their words."""
