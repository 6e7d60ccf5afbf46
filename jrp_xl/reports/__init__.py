"""Results to sheets, spills, terminal text and JSON."""
