"""One place for each change: its fields, ranges, example, words and effect."""
