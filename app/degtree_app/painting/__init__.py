"""Scenes on a QPainter: the canvas, PNG, PDF and GIF."""
