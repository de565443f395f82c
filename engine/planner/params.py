"""Every number that shares a solve's time among fleets and methods."""

from typing import NamedTuple

from engine.jit import Amount, Amounts, Count, Share, checked


class SystemParams(NamedTuple):
    size_power: Share = 0.7
    """A fleet's claim on the budget grows by this power of its stops."""
    order_weight: Amount = 2.0
    """Choosing stores makes a stop about twice as hard to place well."""
    rough_from_seconds: Amount = 15.0
    """A longer solve begins with a rough pass over its large fleets."""
    rough_share: Share = 0.12
    rough_seconds_per_stop: Amount = 0.0025
    glimpse_from_seconds: Amount = 3.0
    glimpse_steps_per_stop: Count = 6
    """A longer solve that somebody watches first makes a pass over all fleets, with so many steps in all."""
    glimpse_seconds: Amount = 1.5
    """At most, as the page has no plan to show until then."""
    finish_seconds_per_stop: Amount = 2e-5
    """Kept back for each system, to write out its routes and check them."""
    finish_share: Share = 0.5
    """The most that is kept back."""
    report_seconds: Amount = 0.1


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
    """Times the cube of the sites, plus `least_seconds`: by then the search of a provable day is sure."""
    least_seconds: Amount = 0.01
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
    search_before_compact: Share = 0.05
    compact_search_seconds: Amount = 1e-4
    """Times the square of the sites."""


class StoreCallParams(NamedTuple):
    first_share: Share = 0.5
    large_first_share: Share = 0.85
    gives_up_after: Share = 0.15
    """Of the time, if one call a store has not served everything by then."""
    even_shares_share: Share = 0.12
    rounds: Count = 20
    large_rounds: Count = 3
    round_seconds: Amount = 0.002
    """Times the sites to the power 1.5, at most."""
    rounds_iterations: Share = 0.5
    """Of an iteration budget, for all rounds together."""


SYSTEM, METHOD, STORE_CALLS = checked(SystemParams()), checked(MethodParams()), checked(StoreCallParams())
