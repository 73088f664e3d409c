"""A reform from its parameters: outgo in cells, the benefit formula, and earnings."""
