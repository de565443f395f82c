"""Split a node whose solution is no plan."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest

import numpy as np

from engine.exact.graph import Graph
from engine.exact.master import Master
from engine.exact.params import TREE
from engine.exact.rows import Crossing, only
from engine.fleet.network import Tour
from engine.jit import Array

Split = tuple[Crossing, Crossing]
FRACTIONAL = 1e-4


class Brancher:
    """Chooses splits by strong branching without pricing.

    What a split gained before decides whether it is tried again.
    """

    def __init__(self, master: Master) -> None:
        self.master = master
        self._scores: dict[bytes, float] = {}

    def choose(self, cutoff: float, probes: int) -> Split | None:
        """Return the most promising split, or None if every arc's flow is whole."""
        master, graph, flow = self.master, self.master.graph, self.master.flow()
        vans = _split("vans", graph.is_base, np.ones(graph.size, bool), flow)
        if vans and TREE.van_fraction < vans[0].value(flow) % 1 < 1 - TREE.van_fraction:
            return vans
        families = (
            _on_van_types(graph, flow),
            _on_sets(graph, flow),
            _on_pairs(graph, flow),
            _on_arcs(graph, flow),
        )
        mixed = (
            split
            for group in islice(zip_longest(*families), TREE.candidates_per_family)
            for split in group
            if split
        )
        candidates = {split[0].tails.tobytes() + split[0].heads.tobytes(): split for split in mixed}
        known = sorted((key for key in candidates if key in self._scores), key=lambda key: -self._scores[key])
        new = [key for key in candidates if key not in self._scores]
        keys = [*known[: probes // 2], *new, *known[probes // 2 :]][:probes]
        if len(keys) > 1:
            values = master.probe([row for key in keys for row in candidates[key]])
            gains = np.clip(np.minimum(values, cutoff) - master.value, FRACTIONAL, None).reshape(-1, 2)
            self._scores.update(zip(keys, gains.prod(axis=1), strict=True))
            keys.sort(key=lambda key: -self._scores[key])
        return candidates[keys[0]] if keys else None


def _split(rule: str, tails: Array, heads: Array, flow: Array) -> Split | None:
    value = float(tails @ flow @ heads)
    if abs(value - round(value)) < FRACTIONAL:
        return None
    kind = f"{rule} branch"
    return Crossing(kind, tails, heads, upper=math.floor(value)), Crossing(
        kind, tails, heads, math.ceil(value)
    )


def _most_fractional(values: Array, weights: Array) -> Iterator[tuple[int, int]]:
    distance = np.abs(values - np.round(values))
    for cell in np.argsort(-np.where(distance < FRACTIONAL, -1, distance * weights), axis=None).tolist():
        if distance.flat[cell] < FRACTIONAL:
            return
        yield divmod(cell, len(values))


def _on_van_types(graph: Graph, flow: Array) -> Iterator[Split]:
    """Yield splits on the number of vans of one type."""
    for base in graph.bases if graph.net.van_type_count > 1 else ():
        if split := _split("van type", only(graph.size, base), np.ones(graph.size, bool), flow):
            yield split


def _on_arcs(graph: Graph, flow: Array) -> Iterator[Split]:
    for tail, head in _most_fractional(flow, np.sqrt(graph.net.metres + 1.0)):
        if split := _split("arc", only(graph.size, tail), only(graph.size, head), flow):
            yield split


def _on_pairs(graph: Graph, flow: Array) -> Iterator[Split]:
    """Whether two stops are next to each other, in either direction: a reversed route cannot dodge it."""
    between = np.triu(flow + flow.T) * np.outer(graph.is_stop, graph.is_stop)
    for first, second in _most_fractional(between, np.sqrt(graph.net.metres + 1.0)):
        pair = only(graph.size, first, second)
        if split := _split("pair", pair, pair, flow):
            yield split


def _on_sets(graph: Graph, flow: Array) -> Iterator[Split]:
    """Yield splits on how often a group of neighbouring stops is entered."""
    apart = np.where(graph.is_stop, graph.net.metres, np.inf)
    ranks = np.argsort(np.argsort(apart, axis=1), axis=1)[graph.is_stop]
    sizes = [size for size in TREE.set_sizes if size < graph.is_stop.sum()]
    if sizes:
        sets = np.concatenate([ranks < size for size in sizes])
        entries = ((~sets @ flow) * sets).sum(axis=1)
        for number in np.argsort(
            np.abs(entries % 1 - 0.5) + TREE.entries_weight * np.floor(entries), kind="stable"
        ):
            if split := _split("set", ~sets[number], sets[number], flow):
                yield split


def split_on_route(graph: Graph, tours: Sequence[Tour], decided: Sequence[Crossing]) -> Split | None:
    """Branch on an arc of whole routes that no plan can hold. Return None if all their arcs are fixed."""
    fixed = {
        (row.tails.argmax(), row.heads.argmax())
        for row in decided
        if row.kind == "route branch" and row.lower > 0
    }
    for tour in tours:
        for arc in zip(tour, (*tour[1:], tour[0]), strict=True):
            if arc not in fixed and graph.is_stop[list(arc)].any():
                tails, heads = only(graph.size, arc[0]), only(graph.size, arc[1])
                return Crossing("route branch", tails, heads, upper=0), Crossing(
                    "route branch", tails, heads, 1
                )
    return None


def arcs_left(graph: Graph, allowed: Array, row: Crossing) -> Array:
    """Return the arcs that a branching decision leaves open, so that pricing can skip the rest."""
    allowed = allowed.copy()
    if row.upper == 0:
        allowed[np.ix_(row.tails, row.heads)] = False
    elif row.lower == 1 and row.tails.sum() == row.heads.sum() == 1:
        tail, head = int(row.tails.argmax()), int(row.heads.argmax())
        allowed[tail] &= row.heads | graph.is_base[tail]
        allowed[:, head] &= row.tails | graph.is_base[head]
    return allowed
