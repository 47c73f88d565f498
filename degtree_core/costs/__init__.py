"""What an edge costs. `base.Costs` is all that an algorithm knows of that.

`plane` answers with a k-d tree, and `graph` with adjacency arrays for everything else: a matrix,
a sparse graph, the globe, three dimensions or another metric.
"""
