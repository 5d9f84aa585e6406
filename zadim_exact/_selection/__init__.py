"""The selector protocol, its coins, and one module a built-in selector."""
