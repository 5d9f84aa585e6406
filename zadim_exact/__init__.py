"""Exact verification of online correlated selection and online bipartite matching."""
