"""What a researcher asks about a new selector: its worst cases, and what they would give."""
