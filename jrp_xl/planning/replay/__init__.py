"""The orders of the past, placed again and set beside their rivals'."""
