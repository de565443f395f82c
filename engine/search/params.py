"""The numbers that tune one step of the search. Kernels compile them in."""

from typing import NamedTuple

from engine.jit import Amount, Amounts, Count, Share, checked


class StepParams(NamedTuple):
    often: Share = 0.7
    rarely: Share = 0.1
    """A choice whose exact odds do not matter is made with one of these two, or with a coin."""
    most_strings: Count = 3
    longest_string: Count = 10
    blink: Share = 0.01
    """The share of good places that are overlooked, so that a repair does not always end the same way."""
    neighbours: Count = 8
    """A site is tried beside at least so many of its neighbours. Partners and routes are drawn from three times as many."""
    scanned_places: Amount = 10.0
    """Scans of the whole plan try so many places for each insertion, on average."""
    exchange_tries: Count = 8
    exchange_slack: Amount = 2.0
    """An exchange may add so many temperatures of distance, as the ruin that follows may win them back."""
    highest_markup: Amount = 6.0
    """In some steps, an optional customer is placed for up to so many times its price."""
    seed_redraws: Count = 1
    """So many times, a move's first site is drawn again if it is an optional customer that no van serves."""
    packing_steps: Count = 1000
    """A packing that takes longer counts as impossible."""
    pool_margin: Share = 0.02
    """Routes are pooled from plans that cost at most this much more than the best."""
    lateness_weights: Amounts = (0.05, 0.3)
    """Two sites count as further apart by these shares of the waiting and of the lateness between them."""


class PenaltyParams(NamedTuple):
    step: Share = 0.05
    """A penalty rises by this share while its limit is broken."""
    period: Count = 100
    """Steps between two changes."""
    least_legs: Amounts = (0.1, 0.2, 0.1)
    """By kind of violation, the typical legs that one stop too many costs at least."""
    least_trips: Amounts = (2.4, 0.0, 1.5)
    """By kind, the vans that twice the limit costs at least. Below that, two full vans would merge and pay."""
    least_prizes: Amounts = (0.5, 1.0, 0.3)
    """By kind, the prizes that one stop too many costs at least, while a round tries to serve more."""
    spans: Amounts = (1.0, 10.0, 1.0)
    """By kind, a factor on how far a penalty may rise."""
    shortfall_with_windows: Amount = 4.0
    """A factor on its least penalty. An order with an early window has few stores ahead of it, and would stay short."""
    short_line_legs: Amount = 2.0
    """The typical legs that an order's line costs at least, if its product is not to be had."""
    overload_with_products: Amount = 10.0
    """In place of `least_trips`. Only moving a store mends an overload, and that is too dear once the run has cooled."""
    heaviest_order: Count = 150
    """The most by which a short order's own weight multiplies its penalty."""
    weight_fall: Share = 0.002
    """The share by which that weight falls, on average, in each period in which the order is supplied."""


STEPS, PENALTIES = checked(StepParams()), checked(PenaltyParams())
