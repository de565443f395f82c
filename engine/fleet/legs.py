"""The metres and minutes of the legs between a network's sites."""

import math

import numpy as np

from engine.fleet.network import Network
from engine.jit import Array, kernel, kernel_inline, kernel_part


@kernel_part
def sphere_metres(net: Network, origin: int, destination: int) -> int:
    rivers = net.rivers
    if len(rivers.banks) and rivers.banks[origin] != rivers.banks[destination]:
        bank, shortest = min(rivers.banks[origin], rivers.banks[destination]), math.inf
        for crossing in range(rivers.first_exits[bank], rivers.first_exits[bank + 1]):
            way = rivers.ways[origin, crossing] + rivers.ways[destination, crossing]
            shortest = min(shortest, max(way, rivers.shortest_legs[crossing]))
        return int(shortest + 0.5)
    a, b = net.sites[origin], net.sites[destination]
    half_chord = 0.5 * math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2)
    return int(net.diameter * math.asin(min(1.0, half_chord)) + 0.5)


@kernel
def fill_metres(net: Network, metres: Array) -> None:
    for origin in range(len(net.sites)):
        for destination in range(origin + 1):
            length = sphere_metres(net, origin, destination)
            metres[origin, destination] = metres[destination, origin] = length


@kernel
def fill_metres_to(net: Network, site: int, others: Array, metres: Array) -> None:
    for index in range(len(others)):
        metres[index] = sphere_metres(net, site, others[index])


@kernel_inline
def metres_from(net: Network, origin: int, destination: int) -> int:
    if len(net.metres):
        return int(net.metres[origin, destination])
    return sphere_metres(net, origin, destination)


@kernel_inline
def metres_into(net: Network, destination: int, origin: int) -> int:
    if len(net.metres):
        return net.metres_into[destination, origin]
    return sphere_metres(net, origin, destination)


@kernel_inline
def driving_minutes(net: Network, origin: int, destination: int, metres: int) -> float:
    """Return how long a leg is driven outside the rush hours."""
    if len(net.minutes):
        return net.minutes[origin, destination]
    minutes = metres * net.pace
    for index in range(len(net.pace_changes)):
        minutes += max(0.0, metres - net.pace_changes[index].metres) * net.pace_changes[index].change
    return minutes


@kernel_inline
def parking_minutes(net: Network, destination: int, metres: int) -> float:
    return net.parking if net.parking and metres > 0 and destination > net.last_store else 0.0


@kernel_inline
def leg_minutes(net: Network, origin: int, destination: int, metres: int, slowdown: float) -> float:
    """Return a leg's driving, which takes `slowdown` times as long as outside the rush hours, and its parking."""
    driving = driving_minutes(net, origin, destination, metres)
    return slowdown * driving + parking_minutes(net, destination, metres)


def with_matrix(net: Network, metres: Array | None = None) -> Network:
    """Return the network with the given distances, or with those on the sphere written out."""
    if metres is None:
        metres = np.empty((len(net.sites),) * 2, np.int32)
        fill_metres(net, metres)
        return net._replace(metres=metres, metres_into=metres)
    symmetric = np.array_equal(metres, metres.T)
    return net._replace(metres=metres, metres_into=metres if symmetric else np.ascontiguousarray(metres.T))


def minutes_matrix(net: Network) -> Array:
    """Return each leg's minutes outside the rush hours, with its parking."""
    driving = net.minutes if len(net.minutes) else minutes_by_pace(net, net.metres)
    if not net.parking:
        return driving
    return driving + net.parking * ((net.metres > 0) & (np.arange(len(net.sites)) > net.last_store))


def minutes_by_pace(net: Network, metres: Array) -> Array:
    minutes = metres * net.pace
    for start, change in net.pace_changes.tolist():
        minutes += np.maximum(0.0, metres - start) * change
    return minutes


def fastest_pace(net: Network) -> float:
    """Return the fewest minutes that any metre of a leg takes, where they follow from distance."""
    return net.pace + float(np.cumsum(net.pace_changes["change"]).min(initial=0.0))


def points(net: Network) -> Array:
    return np.column_stack([net.sites[axis] for axis in "xyz"])


def metres_to(net: Network, site: int, others: Array | slice) -> Array:
    if len(net.metres):
        return net.metres[site, others].astype(np.int64)
    numbers = np.ascontiguousarray(np.arange(len(net.sites))[others])
    fill_metres_to(net, int(site), numbers, metres := np.empty(len(numbers), np.int64))
    return metres


def legs_at(net: Network, site: int, inward: bool = False) -> tuple[Array, Array]:
    """Return the metres and the free minutes of driving from one site to all, or from all to it."""
    metres = metres_to(net._replace(metres=net.metres_into) if inward else net, site, slice(None))
    if len(net.minutes):
        return metres, net.minutes[:, site] if inward else net.minutes[site]
    return metres, minutes_by_pace(net, metres)
