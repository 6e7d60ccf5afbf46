"""How the work for several suppliers is handed out."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

# Calls a function on each tuple of arguments, in order. A batch run spreads them over the cores.
Runner = Callable[[Callable[..., Any], Sequence[tuple[Any, ...]]], Iterable[Any]]
