"""YAML as checked values, with the line of each kept for messages."""
