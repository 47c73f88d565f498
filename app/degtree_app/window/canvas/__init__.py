"""The drawing, and what the pointer does on it."""
