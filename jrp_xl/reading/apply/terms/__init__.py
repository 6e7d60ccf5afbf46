"""Suppliers, limits and price breaks."""
