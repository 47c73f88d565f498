"""From a step to a toolkit-free scene, and from a scene to SVG, TikZ and HTML."""
