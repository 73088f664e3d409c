"""Scenario files, and the changes in them."""
