"""The steps and sentences of the approximation algorithms."""
