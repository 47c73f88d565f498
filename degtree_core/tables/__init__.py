"""From a table to points: which columns hold them, and what their cells say.

Every reader of files makes a `Table`, and so does a data frame, so all follow the same rules.
"""
