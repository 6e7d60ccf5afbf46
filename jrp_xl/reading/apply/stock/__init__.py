"""What orders need of each item, and a steady plan does not. No fault here stops a plan."""
