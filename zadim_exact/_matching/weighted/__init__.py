"""Edge-weighted matching with free disposal: the algorithm, its analysis and the optimum."""
