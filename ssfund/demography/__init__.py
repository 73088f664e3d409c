"""Life tables, Lee-Carter mortality, the population and its random paths."""
