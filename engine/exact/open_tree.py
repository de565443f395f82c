"""What is kept of a tree whose time ran out, for a later solve to go on from."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.exact.columns import Path
from engine.exact.graph import Graph
from engine.exact.node import Node
from engine.exact.rows import Row
from engine.jit import Array


@dataclass(frozen=True, eq=False)
class OpenTree:
    graph: Graph
    cutoff: float
    """What was closed or ruled out holds no plan below this."""
    nodes: tuple[Node, ...]
    unresolved: float
    most_vans: int
    cuts: tuple[Row, ...]
    paths: tuple[Path, ...]
    surcharge: float
    neighbours: Array
    counts: Counter[str]

    def suits(self, graph: Graph, cutoff: float) -> bool:
        """Whether it is of the very same problem, and the best plan is no worse than it was."""
        own = self.graph
        pairs: tuple[tuple[Any, Any], ...] = (
            *zip(_fields(own.net), _fields(graph.net), strict=True),
            (own.cost, graph.cost),
            (own.unit, graph.unit),
        )
        return cutoff <= self.cutoff and all(np.array_equal(first, second) for first, second in pairs)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle the tree as None. It is large and only a head start, so a copy of its plan goes without."""
        return type(None), ()


def _fields(bundle: tuple[Any, ...]) -> Iterator[Any]:
    """Yield a bundle's numbers and arrays, with those of the bundles within it."""
    for field in bundle:
        yield from _fields(field) if isinstance(field, tuple) else (field,)
