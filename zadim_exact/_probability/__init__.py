"""Exact probabilities on one sequence of pairs, and searches over sequences."""
