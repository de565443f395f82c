"""Every number that shares a solve's time among fleets and methods."""

from typing import NamedTuple

from engine.jit import Amount, Amounts, Count, Share, checked


class SystemParams(NamedTuple):
    size_power: Share = 0.7
    """A fleet's claim on the budget grows by this power of its stops."""
    order_weight: Amount = 2.0
    """Choosing stores makes a stop about twice as hard to place well."""
    glimpse_steps_per_stop: Count = 6
    """A solve that somebody watches first makes a pass over all fleets, with so many steps in all."""
    glimpse_seconds: Amount = 1.5
    """At most, as the page has no plan to show until then. A solve of twice this length or less has no glimpse."""
    rough_share: Share = 0.12
    """Of the time, the most for a glimpse, and for a rough pass over several large fleets."""
    rough_seconds_per_stop: Amount = 0.0025
    finish_seconds_per_stop: Amount = 2e-5
    """Kept back for each system, to write out its routes and check them."""


class MethodParams(NamedTuple):
    provable_sites: Count = 90
    """Up to here `auto` tries for a proof."""
    boundable_sites: Count = 130
    """Up to here a linear program gives `auto` a bound worth its time."""
    compact_sites: Count = 60
    """Writing a larger model would leave Stop unheard for seconds, and it would find nothing anyway."""
    exact_sites: Count = 600
    """Beyond this not even `exact` could finish one linear program."""
    bound_seconds: Amount = 2e-4
    """Times the square of the sites: the least in which a bound is worth trying for."""
    search_before_exact: Share = 0.1
    search_before_proof: Share = 0.35
    search_before_bound: Share = 0.6
    sure_seconds: Amount = 6e-6
    """Times the cube of the sites. By then the search has almost surely found a provable day's best plan."""
    beside_seconds: Amount = 5e-5
    """Times the cube of the sites. Any longer, the search would only slow the proof beside it."""
    beside_share: Amounts = (1.0, 0.15)
    """Of the proof's time, at most: in `auto`, and in `exact`."""
    sparse_share: Share = 0.25
    """Of a large fleet's time, for one thread to bound it beside the search; `sparse_seconds` at most."""
    sparse_seconds: Amount = 10.0
    sparse_setup_seconds: Amount = 3e-7
    """Times the square of the sites: the least that is worth starting with."""
    distance_share: Share = 0.7
    """Of what the first search leaves, for proving the least distance where vans reload."""
    mixed_bound_share: Share = 0.15
    """The same with several types, for which that bound is weak."""
    known_tours: Count = 300
    """Handed from the search to the master."""


class StoreCallParams(NamedTuple):
    first_share: Share = 0.5
    large_first_share: Share = 0.85
    """Of the time, for the run with one call at each store."""
    even_shares_share: Share = 0.12
    rounds: Count = 20
    large_rounds: Count = 3
    round_seconds: Amount = 0.002
    """Times the sites to the power 1.5, at most."""


class CarrierParams(NamedTuple):
    stores_only_share: Share = 0.06
    """Of the time, for the plan in which the vans serve no customer."""
    calls_share: Share = 0.45
    """Of the time, for finding the calls with which the vans could serve every customer."""
    search_share: Share = 0.92
    """The rest is for choosing the stores of the carrier's orders, and for searching again if that is dear."""
    full_start: Share = 0.9
    """An earlier plan is a start only if its vans serve this share of the customers, as the search hardly adds a van."""
    least_sourcing_seconds: Amount = 0.3
    corrections: Count = 3
    """So many times at most, the search runs again with the prices that scarce stock has turned out to give."""


SYSTEM, METHOD, STORE_CALLS = checked(SystemParams()), checked(MethodParams()), checked(StoreCallParams())
CARRIER = checked(CarrierParams())
