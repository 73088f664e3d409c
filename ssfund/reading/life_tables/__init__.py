"""Life tables and death rates, in their publishers' layouts."""
