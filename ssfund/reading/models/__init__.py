"""Population models, countries and reform models."""
