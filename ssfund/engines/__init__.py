"""One module per method. Engines take values and return tidy DataFrames; they do no I/O."""
