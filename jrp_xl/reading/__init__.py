"""Cells to inputs. `reader.read` has `infer` make a Mapping of the grids, and `apply` follow it."""
