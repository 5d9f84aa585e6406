"""The command line: one module a command, and rendering. No mathematics."""
