"""Other programs' points. Each reader knows its own format by content, and makes a table of it."""
