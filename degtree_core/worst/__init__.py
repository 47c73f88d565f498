"""Breaking an algorithm: the points on which it looks worst."""
