"""Euler walks over the MST, and the matching that lets one end elsewhere than it began."""
