"""Sales and forecasts by period. A formula waits for imports, so these load where used."""
