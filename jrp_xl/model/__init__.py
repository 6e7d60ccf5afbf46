"""Problems, plans and calendars, with the one cost function and the one feasibility check."""
