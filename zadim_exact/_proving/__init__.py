"""Finding a proof for a selector. Floats search, exact code rebuilds, the checker decides."""
