"""The numbers that tune the search's loop. Those that kernels compile in are in `params.py`."""

from typing import NamedTuple

from engine.jit import Amount, Amounts, Count, Share, checked


class RoundParams(NamedTuple):
    most: Count = 60
    """A tiny day has nothing more to gain after so many rounds."""
    steps_factor: Amount = 150.0
    """A full round has this many steps times its sites to the power 1.5."""
    fewest_steps: Count = 4000
    """A small fleet makes these even if its time is gone, as a first plan can cost three times too much."""
    warm: Share = 0.4
    """The progress at which a round from the best plan enters the cooling, so that it keeps that plan's outline."""
    polishing: Share = 0.75
    """The same for a short last round."""
    polishing_share: Share = 0.06
    """Of the budget, what is kept back for that round."""
    gives_up_after: Share = 0.3
    """Of the budget. So long does a first round try to serve every stop, unless it is close to that."""
    nearly_complete: Share = 0.05
    """Of the stops. While vans stand idle, a plan that leaves out no more is likely to be completed by cooling."""
    serve_more_share: Share = 0.7
    """Of what is left, the most for serving more stops. The rest shortens the routes."""
    tries_fewer_vans_every: Count = 4
    """Rounds. The others keep to the best plan's number."""
    single_trips_from: Amounts = (0.7, 1.0)
    """The shifts of work to a load from which every other hot round goes without reloading, and from which all do."""
    recombined_routes: Count = 1500
    longest_recombined: Count = 14
    """Stops to a route. Longer routes from different plans hardly ever fit together."""
    recombining_share: Share = 0.25
    """Of the last round's time."""


class CoolingParams(NamedTuple):
    """Several values are spread evenly over a cooling."""

    temperature: Amounts = (2.0, 0.06)
    """In typical legs."""
    temperature_with_windows: Amounts = (6.0, 0.09)
    temperature_with_products: Amounts = (12.0, 0.09)
    """Either ties orders to their van's stores. Moving a store then moves dozens of orders, which takes more heat."""
    temperature_to_serve_more: Amounts = (0.35, 0.012)
    """In prizes."""
    penalty_decay: Amounts = (0.3, 0.1)
    """How fast a penalty falls while its limit is kept, against how fast it rises while it is broken."""
    penalty_span: Amounts = (4.0, 4.3, 6.5, 21.0, 200.0)
    """How many times its least a penalty may become. High penalties make the landscape rugged, so they come late."""
    strictness_with_windows_or_products: Amounts = (1.0, 4.0, 200.0)
    strictness_with_fixed_sources: Amounts = (0.3, 1000.0)
    """Factors on the least penalties. Without them, a late stop, a short order or overtime passes from van to van."""
    prize: Amount = 1000.0
    prize_to_serve_more: Amount = 3.0
    """What serving a stop is worth, in new vans. The second must still pay for a van that serves one far stop."""


class FleetSizeParams(NamedTuple):
    merging: Amounts = (0.12, 0.6)
    """The progress between which vans are taken out."""
    held_until: Share = 0.75
    """From this progress on, a further van may go out to mend what is still broken."""
    shortening: Share = 0.08
    """Of the driving, what cooling is expected to save from its start until then."""
    avoidable_waiting: Share = 0.6
    """Vans that have time to spare wait for windows where fuller ones would not."""
    fullest_shift: Share = 0.997
    fullest_shift_with_windows: Share = 0.965
    fullest_load: Share = 0.97


class DistrictParams(NamedTuple):
    from_sites: Count = 450
    """A fleet with more is planned in districts, and its first plan takes its stops in their order across the map."""
    sites: Count = 700
    fewest_routes: Count = 6
    epochs: Count = 16
    """The fewest in a cooling. Between two, the districts are dealt again and the number of vans is reviewed."""
    epoch_steps_per_site: Count = 25
    epoch_seconds_per_site: Amount = 0.00045
    """An epoch of this length repays setting it up."""
    keeps_supplied_from: Share = 0.6
    """The progress from which a district hands on no short order, as the next may hold none of its stores."""


class KeepingParams(NamedTuple):
    temperature: Amounts = (0.3, 0.06)
    strictness: Amounts = (10.0, 1000.0)
    """The whole fleet is one chain, which gains only while no van breaks a limit."""
    phase_share: Share = 0.25
    """Of the time that is left, for each phase but the last."""
    move_legs: Amount = 12.0
    """What moving a stop to another van costs, in typical legs."""
    store_move_legs: Amount = 120.0
    """A store's replenishment may be loaded already."""


ROUNDS, COOLING, FLEET_SIZE = checked(RoundParams()), checked(CoolingParams()), checked(FleetSizeParams())
DISTRICTS, KEEPING = checked(DistrictParams()), checked(KeepingParams())
