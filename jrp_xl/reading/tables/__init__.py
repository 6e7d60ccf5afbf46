"""A table in a grid, and its columns of dates and of item codes."""
