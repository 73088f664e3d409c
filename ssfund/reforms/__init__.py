"""What a scenario asks for, and applying it to a projection."""
