"""A user's table to a projection: its columns, its flows, its fund, and checks on the whole."""
