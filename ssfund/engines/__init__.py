"""One module for each method. An engine takes values and returns a Result; it does no I/O."""
