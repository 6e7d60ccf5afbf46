"""The items, with their demand, costs and stock."""
