"""What the solvers minimise: the cost of each van's day, and the price of each stop that is left off the vans."""

import numpy as np

from engine.fleet.network import Network, Tour, type_based_at
from engine.fleet.regrouping import tour_charge
from engine.fleet.rules import tour_metres_and_minutes
from engine.jit import Array, Record, kernel_inline, record
from engine.model.clock import DAY_MINUTES

ABSENCE = record(
    ("weight", "i8"),  # how much it counts as unserved. Less of that beats any saving.
    ("price", "f8"),  # what it adds to the cost, in the same metres as a route
)
"""What follows from leaving one site off the vans."""


@kernel_inline
def route_cost(van_type: Record, metres: float, minutes: float) -> float:
    """Return what a van costs that drives so far, and is out for so long."""
    pay = minutes * van_type.minute_cost + max(0.0, minutes - van_type.paid_shift) * van_type.overtime_cost
    return van_type.fixed_cost + metres * van_type.metre_cost + pay


@kernel_inline
def absence_cost(absence: Record, prize: float) -> float:
    """Return the most that is worth spending to have a site on a van. `prize` is that for a weight of 1."""
    return absence.price + prize * absence.weight


def tour_cost(net: Network, tour: Tour) -> float:
    driving = route_cost(net.van_types[type_based_at(net, tour[0])], *tour_metres_and_minutes(net, tour))
    return float(driving) + tour_charge(net, tour)


def highest_pay(net: Network) -> float:
    """Return the most that any van's time can cost in one day."""
    van_types = net.van_types.view(np.recarray)
    return float(max(route_cost(t, 0, min(t.shift, DAY_MINUTES)) - t.fixed_cost for t in van_types))


def absences_of(net: Network) -> Array:
    """Return each site's `ABSENCE`. A store outweighs all customers, and an overdue customer all the others."""
    count, is_overdue = len(net.sites), net.sites["is_overdue"] > 0
    absences, weights = np.zeros(count, ABSENCE), np.where(is_overdue, count, 1)
    weights[: net.last_store + 1] = count * (1 + np.count_nonzero(is_overdue))
    absences["weight"] = net.sites["required"] * weights
    absences["price"] = net.prices
    return absences
