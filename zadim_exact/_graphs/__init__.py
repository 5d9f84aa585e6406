"""The bipartite graph, and one reader a format."""
