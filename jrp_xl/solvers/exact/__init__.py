"""EXACT: a proved optimum under any limits and rules. docs/methods.md gives the outline."""
