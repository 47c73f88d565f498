"""Homework for a class: a variant for each student, its files, and the marking of hand-ins."""
