"""The shapes that a table may have. Each gives its evidence, and can build its instance."""
