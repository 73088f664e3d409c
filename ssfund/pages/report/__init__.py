"""The report: a brief of one page, and the sections behind it."""
