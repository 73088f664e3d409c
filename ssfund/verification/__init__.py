"""Published figures beside ours: one module for each source."""
