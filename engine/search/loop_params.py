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
    reserve: Share = 0.25
    """The share of the time that is kept back for what must follow a round, such as recombining its routes."""
    polishing_share: Share = 0.06
    """If nothing must follow, this share is kept back for a cold last round."""
    gives_up_after: Share = 0.3
    """The share of the budget for which a first round tries to serve every stop, if no van stands idle."""
    nearly_complete: Share = 0.05
    """While vans stand idle, a plan that leaves out only this share of the stops is expected to be completed."""
    tries_fewer_vans_every: Count = 4
    """One round in so many tries for fewer vans than the best plan has."""
    single_trips_from: Amounts = (0.7, 1.0)
    """The shifts of work to a load from which a small fleet may begin without reloading, and from which a large one always does."""
    recombined_routes: Count = 1500
    longest_recombined: Count = 14
    """In stops. Longer routes from different plans hardly ever fit together."""


class Phases(NamedTuple):
    """Points in a cooling, whose progress runs from 0 to 1."""

    merging: Share = 0.12
    """From here on, the work decides the number of vans."""
    warm: Share = 0.4
    """A round that enters here keeps the outline of the plan that it starts from."""
    settled: Share = 0.6
    """From here on, no van is taken out, and a district hands on no order that lacks its products."""
    cold: Share = 0.75
    """A short round enters here."""
    mending: Share = 0.92
    """From here on, a further van may go out to mend what is still broken."""


class CoolingParams(NamedTuple):
    """The cooling's parameters. Several values are spread evenly over a cooling."""

    temperature: Amounts = (2.0, 0.06)
    """In typical legs."""
    temperature_with_ties: Amounts = (8.0, 1.4, 0.09)
    """Windows and products tie orders to certain vans, so that a step's changes are larger."""
    temperature_with_pay: Amounts = (20.0, 8.0, 4.0, 1.2, 0.15)
    """For a large fleet with such ties whose time is paid. A detour then costs about twice its metres."""
    temperature_to_serve_more: Amounts = (0.35, 0.012)
    """In prizes."""
    penalty_decay: Amounts = (0.3, 0.1)
    """How fast a penalty falls while its limit is kept, against how fast it rises while it is broken."""
    penalty_span: Amount = 5.0
    """How many times its least a penalty may become."""
    strictness: Amounts = (0.15, 0.25, 0.8, 12.0, 200.0)
    """A factor on the least penalties. High penalties block most moves, so they come late."""
    price_bonus: Amounts = (3.0, 1.2, 0.3, 0.01)
    """The temperatures by which optional customers' prices are raised. Hot routes are long, and would else lose them all."""
    prize: Amount = 1000.0
    prize_to_serve_more: Amount = 3.0
    """What serving a stop is worth, in new vans. The second must still pay for a van that serves one far stop."""


class FleetSizeParams(NamedTuple):
    shortening: Share = 0.08
    """The share of the driving that cooling is expected to save, from its start until it is cold."""
    avoidable_waiting: Share = 0.6
    """Vans that have time to spare wait for windows where fuller ones would not."""
    fullest_shift: Share = 0.997
    fullest_packing: Share = 0.965
    """How full loads can be packed, and shifts on a day with windows."""
    leg_shortening: Share = 0.25
    """Optional customers are judged as if the hottest routes' legs were shorter by this share."""
    closed_at_once: Share = 0.2
    """The share of the vans that may be taken out between two epochs, where customers are optional."""
    rent_factors: Amounts = (0.2, 1.8)
    """The range from which later rounds draw their `Cooling.rent_factor`."""


class DistrictParams(NamedTuple):
    from_sites: Count = 450
    """A fleet with more is planned in districts, and its first plan takes its stops in their order across the map."""
    sites: Count = 700
    fewest_routes: Count = 6
    cuts_tried: Count = 6
    epochs: Count = 16
    """The fewest in a cooling. Between two, the districts are dealt again and the number of vans is reviewed."""
    epoch_steps_per_site: Count = 25
    epoch_seconds_per_site: Amount = 0.0007
    """An epoch of this length repays setting it up."""


class KeepingParams(NamedTuple):
    temperature: Amounts = (0.3, 0.06)
    strictness: Amounts = (10.0, 1000.0)
    """The whole fleet is one chain, which gains only while no van breaks a limit."""
    move_legs: Amount = 12.0
    """What moving a stop to another van costs, in typical legs."""
    store_move_legs: Amount = 120.0
    """A store's replenishment may be loaded already."""


ROUNDS, PHASES, COOLING = checked(RoundParams()), checked(Phases()), checked(CoolingParams())
FLEET_SIZE, DISTRICTS, KEEPING = (
    checked(FleetSizeParams()),
    checked(DistrictParams()),
    checked(KeepingParams()),
)
