"""Tables and YAML to values: projections, life tables, populations and scenarios."""
