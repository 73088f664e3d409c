"""One module for each command: its function, flags, help, layouts and charts."""
