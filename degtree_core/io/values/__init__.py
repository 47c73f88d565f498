"""Nested lists and objects, from JSON or from a language, and what they hold."""
