"""The two HTML pages, each with its command."""
