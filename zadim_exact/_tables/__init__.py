"""A user's file, from bytes to text to rows to columns."""
