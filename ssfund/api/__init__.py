"""The public functions: each reads its inputs, applies the scenario and calls an engine."""
