"""What the commands share: flags, scenario defaults, and inputs to compare."""
