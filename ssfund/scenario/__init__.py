"""Changes to a projection."""
