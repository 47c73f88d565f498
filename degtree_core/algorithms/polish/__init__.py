"""The polishers: quick heuristics for the weight and for the bottleneck."""
