"""Exact linear programming, and the LP that reveals the competitive ratio."""
