"""Two-choice greedy, its primal-dual analyses, the optimum and hard instances."""
