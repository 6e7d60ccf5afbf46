"""What is said of results, in the same words on a sheet, in a spill and in a terminal."""
