"""Caps on the stock that all suppliers share."""
