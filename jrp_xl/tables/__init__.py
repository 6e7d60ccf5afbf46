"""Grids of cells to problems, and plans to grids of cells. Knows no file and no host."""
