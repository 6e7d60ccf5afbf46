"""Results as sheets."""
