"""Exact probabilities on one sequence of pairs."""
