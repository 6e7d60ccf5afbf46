"""What each formula and button does, for any host."""
