"""Results as the rows that formulas spill."""
