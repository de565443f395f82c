"""The numbers that tune one step of the search. Kernels compile them in."""

from typing import NamedTuple

from engine.jit import Amount, Amounts, Count, Share, checked


class RuinParams(NamedTuple):
    most_strings: Count = 3
    longest_string: Count = 10
    longest_spared: Count = 30
    keeps_stores: Share = 0.5
    """Of strings, those that leave their stores in place for the orders behind them."""
    keeps_pinned_stores: Share = 0.9
    unserved_retried: Count = 6
    """Unserved sites near the seed that are tried again."""


class RecreateParams(NamedTuple):
    blink: Share = 0.01
    """Good places that are overlooked, so that a repair does not always end the same way."""
    neighbours: Count = 12
    """Routed neighbours beside which a site is tried, at least."""
    vans_at_ends: Count = 24
    """Routes whose first and last legs are tried."""
    scanned_in_vain: Count = 2_000_000
    """Once so many places have been tried for sites that fit nowhere, the others try only their neighbours."""
    scanned_places: Amount = 10.0
    """Tried per insertion, on average, in scans of the whole solution."""
    scanned_places_for_stores: Amount = 100.0
    largest_first: Share = 0.3
    """This and the next three add up in turn; the rest of the repairs place sites at random."""
    smallest_first: Share = 0.35
    farthest_first: Share = 0.53
    nearest_first: Share = 0.62
    tries_idle_store: Share = 0.7
    """How often a store that need not be visited is put in, in case orders then make it pay."""
    packing_tries: Count = 3
    """Vans tried for an order that does not pack."""
    packing_steps: Count = 3000
    skips_base: Share = 0.1
    """How often a new van passes over a nearer base, or a cheaper type."""


class StepParams(NamedTuple):
    infeasible_seeds: Share = 0.15
    """Of moves, those that start at an unserved site or on a broken route."""
    store_seeds: Share = 0.05
    exchange_tries: Count = 8
    without_ruin: Share = 0.7
    """Of exchanges and moves of a trip, those that no ruin follows."""
    exchange_slack: Amount = 2.0
    """Temperatures of extra distance that an exchange may add, as a ruin may win them back."""
    trips_to_idle: Share = 0.1
    """The ones that call out an idle van."""
    dissolutions: Share = 0.1
    """The ones that give away all of a van's trips."""
    type_change_without_ruin: Share = 0.2
    partners: Count = 20
    """The nearest sites that an exchange may bring next to its seed."""
    whole_tails: Share = 0.4
    """Of exchanges between routes, those that take the other's whole tail (2-opt*)."""
    trades: Share = 0.3
    """Where the number served is held, the moves that may serve an unserved stop in place of another."""
    pool_margin: Share = 0.02
    """Routes are pooled from plans this close to the best."""
    packing_memory: Share = 0.01
    """The weight of the latest packing in the running share of those that fail."""


class ProductParams(NamedTuple):
    least_legs: Amount = 2.0
    """The typical legs that a short line costs, at least."""
    least_trips: Amount = 10.0
    """For an overload. Only moving a store mends one, and that is too dear once the run has cooled."""
    scans_beyond: Amount = 1.0
    """An order tries every place if the best nearby costs so many times the way to its farthest neighbour."""
    weight_rise: Amount = 0.1
    """Of a short order's weight, each time that the penalties change."""
    weight_fall: Share = 0.002
    heaviest: Count = 150
    most_short: Count = 8
    """A move that leaves more orders short is hardly ever worth mending."""
    mends_all: Share = 0.05
    """How often it is mended all the same."""
    rivals: Count = 4
    """From which that one is drawn."""
    store_noise: Amount = 2.0
    """On the distances by which either store is chosen."""
    packing_steps: Count = 600


class WindowParams(NamedTuple):
    least_metres: Amount = 1.0
    """What a minute too many costs at least, in the metres that are driven in one."""
    shortfall: Amount = 4.0
    """A factor on its least penalty. An order with an early window has few stores ahead of it, and would stay short."""
    reorders_trips: Share = 0.4
    """Of moves of a whole trip, those that give it another place in its own van's day."""
    tightest_first: Share = 0.15
    """This and the next add up in turn: the repairs that place sites by the width or the end of their windows."""
    closing_first: Share = 0.25
    waiting_weight: Amount = 0.05
    warp_weight: Amount = 0.3
    """Two sites are the less near, the longer a van must wait between them, or the later it must be."""


class PenaltyParams(NamedTuple):
    step: Share = 0.05
    """By which a penalty rises while its limit is broken."""
    period: Count = 100
    """Iterations between changes."""
    period_per_site: Count = 2
    """At most. A tiny day's runs are short, and would end before a penalty could outbid a van."""
    least_legs: Amounts = (0.1, 0.2, 0.1)
    """By kind of violation: the typical legs that one stop too many costs, at least."""
    least_trips: Amounts = (2.4, 0.0, 1.5)
    """By kind: the trips that twice the limit costs, at least. Below that, two full vans would merge and pay."""
    least_prizes: Amounts = (0.5, 1.0, 0.3)
    """By kind, while a run tries to serve more: the prizes that one stop too many costs, at least."""
    spans: Amounts = (1.0, 10.0, 1.0)
    """By kind: a factor on how far a penalty may rise."""
    first: Amount = 3.0
    """Times the least."""


RUIN, RECREATE, STEPS = checked(RuinParams()), checked(RecreateParams()), checked(StepParams())
PRODUCTS, WINDOWS, PENALTIES = checked(ProductParams()), checked(WindowParams()), checked(PenaltyParams())
