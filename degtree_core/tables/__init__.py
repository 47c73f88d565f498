"""From a table to an instance.

`splitting` cuts text into a `Table`. Workbooks, arrays, JSON and data frames make one too. Each
module in `shapes` gives its evidence that the table holds points, edges, a matrix or adjacency
lists. `classifying` picks among them, and the chosen shape builds the instance.
"""
