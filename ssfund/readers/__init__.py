"""Files to values: one tolerant table reader, and on it a reader for each kind of input."""
