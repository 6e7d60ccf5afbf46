"""What the value of one cell is."""
