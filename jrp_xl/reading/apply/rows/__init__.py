"""Which rows of a table count, whose they are, and their numbers."""
