"""Every number that tunes the search. Kernels compile them in."""

from typing import NamedTuple

from engine.jit import Amount, Amounts, Count, Share, checked


class RuinParams(NamedTuple):
    most_strings: Count = 3
    longest_string: Count = 10
    split_share: Share = 0.5
    """Of strings, those that spare a run in their middle."""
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
    opens_trip: Share = 0.5
    """How often a site that is to start a route may start a further trip of a van that is out."""


class MoveParams(NamedTuple):
    infeasible_seeds: Share = 0.15
    """Of moves, those that start at an unserved site or on a broken route."""
    store_seeds: Share = 0.05
    exchanges: Share = 0.4
    """Of moves, those that begin with an exchange of segments."""
    exchange_tries: Count = 8
    exchange_alone: Share = 0.7
    """Of exchanges, those that no ruin follows."""
    exchange_slack: Amount = 2.0
    """Temperatures of extra distance that an exchange may add, as a ruin may win them back."""
    splits: Share = 0.01
    """Of moves, those that split a route in two; as many again open a new one."""
    splits_within: Share = 0.5
    """Of splits, those that make a further trip of the same van, where it may."""
    store_lifts: Share = 0.03
    """Of moves that start at an order that is tied to a store, those that move the store with all its orders."""
    lifts_alone: Share = 0.5
    """Of those, the ones that give it a trip of its own."""
    trip_moves: Share = 0.05
    """Of moves, where vans reload, those that begin by giving a whole trip to another van."""
    trip_swaps: Share = 0.5
    """Of those, the ones that look for a trip to take back."""
    trips_to_idle: Share = 0.1
    """The ones that call out an idle van."""
    dissolutions: Share = 0.1
    """The ones that give away all of a van's trips."""
    type_changes: Share = 0.1
    """Of moves, where there are several types, those that begin by changing a van's."""
    type_change_alone: Share = 0.2
    partners: Count = 20
    """The nearest sites that an exchange may bring next to its seed."""
    reversals: Share = 0.5
    """Of exchanges within a route, those that are 2-opt; the others are or-opt."""
    whole_tails: Share = 0.4
    """Of exchanges between routes, those that take the other's whole tail (2-opt*)."""
    one_way: Share = 0.5
    """How often giving nothing back is considered."""
    trades: Share = 0.3
    """Where the number served is held, the moves that may serve an unserved stop in place of another."""
    tries_one_more: Share = 0.5
    """Of those, the ones that may serve it as well."""
    pool_margin: Share = 0.02
    """Routes are pooled from plans this close to the best."""
    packing_memory: Share = 0.01
    """The weight of the latest packing in the running share of those that fail."""


class ProductParams(NamedTuple):
    least_legs: Amount = 2.0
    """The typical legs that a short line costs, at least."""
    least_trips: Amount = 10.0
    """For an overload. Only moving a store mends one, and that is too dear once the run has cooled."""
    heat: Amounts = (7.0, 2.5)
    """Factors on the first and last temperature. Moving a store moves dozens of orders, so stores freeze early."""
    trial_share: Share = 0.13
    """Of the time, for each short run that settles the number of vans."""
    most_trials: Count = 3
    tight_load: Share = 0.9
    """Of the vans' space. From here a run that may take one more van mostly does."""
    scans_beyond: Amount = 1.0
    """An order tries every place if the best nearby costs so many times the way to its farthest neighbour."""
    weight_rise: Amount = 0.1
    """Of a short order's weight, each time that the penalties change."""
    weight_fall: Share = 0.002
    heaviest: Count = 150
    merging_progress: Amounts = (0.2, 0.42)
    merged_for: Share = 0.38
    shortening: Share = 0.135
    shortening_until: Share = 1.0
    """These four as for districts. The run is hotter, so its routes shorten by more, and for longer."""
    keeps_supplied_from: Share = 0.6
    """The progress from which a district hands on no short order. The next may hold none of its stores."""
    most_short: Count = 8
    """A move that leaves more orders short is hardly ever worth mending."""
    mends_all: Share = 0.05
    """How often it is mended all the same."""
    pushes_out: Share = 0.5
    """How often an order that wants the same product is loosened too."""
    rivals: Count = 4
    """From which that one is drawn."""
    brings_store: Share = 0.2
    """Of moves that start at a short order, those that bring it a store."""
    swaps_stores: Share = 0.35
    """Of moves that start at a store."""
    store_noise: Amount = 2.0
    """On the distances by which either store is chosen."""
    packing_steps: Count = 600


class WindowParams(NamedTuple):
    least_metres: Amount = 1.0
    """What a minute too many costs at least, in the metres that are driven in one."""
    shortfall: Amount = 4.0
    """A factor on its least penalty. An order with an early window has few stores ahead of it, and would stay short."""
    heat: Amounts = (3.0, 1.5)
    """Factors on the first and last temperature, where vans pick up orders. Windows make stores hard to move."""
    strictness: Amounts = (1.0, 4.0, 200.0)
    """Factors on the least penalties at the start, middle and end. Among many vans, some would always be late."""
    shortening: Share = 0.04
    """As for districts. It is low, as windows keep shifts from being filled."""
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


class CoolingParams(NamedTuple):
    """Pairs are the values at the start and the end of a run."""

    hot: Amount = 2.0
    """Temperatures are in typical legs."""
    warm: Amount = 0.5
    """For a run that is to keep the outline of the plan that it starts from."""
    cold: Amount = 0.06
    penalty_decay: Amounts = (0.3, 0.1)
    """How fast a penalty falls while its limit is kept, against how fast it rises while it is broken."""
    penalty_span: Amounts = (4.0, 200.0)
    """Times its least. High penalties make the landscape rugged, so they are allowed only late."""
    span_delay: Amount = 3.0
    """The power of the progress by which the span grows."""
    tied_penalty: Amounts = (0.3, 1000.0)
    """A factor on the least, where orders are tied to stores. Else a store's overtime passes from van to van."""
    prize_trips: Amount = 1000.0
    """What serving a stop is worth where everything may be served."""
    partial_prize_trips: Amount = 3.0
    """The same where it may not. It must pay for a van that serves one far stop."""
    partial_heat: Amounts = (0.35, 0.012)
    """Temperatures there, in prizes."""


class AnnealerParams(NamedTuple):
    near_sites: Count = 64
    leg_neighbours: Count = 8
    """A typical leg is the mean distance to so many nearest sites."""
    leg_samples: Count = 200
    vans_called_out: Count = 8
    """Tries of a large fleet's last repair, each with one more van."""
    trip_margin: Amount = 1000.0
    """Metres added to a trip, which keep it above 0 where all stops are at the warehouse."""
    far_ahead: Share = 0.7
    """Of the best allowed plan's cost. Breaking limits alone does not save so much."""
    batch: Count = 400
    """Iterations between looks at the clock."""
    pool_routes: Count = 30_000
    pool_stops_per_route: Count = 40


class KeepingParams(NamedTuple):
    homing_share: Share = 0.25
    """Of the time, for bringing back the stops that a repair has taken off their vans."""
    hot: Amount = 0.3
    strictness: Amounts = (10.0, 1000.0)
    """Factors on the least penalties. The whole fleet is one chain, and gains only while no van breaks a limit."""
    binding_share: Share = 0.3
    """Of the time, for serving all with no move, where stops may move to make room."""
    pushing_share: Share = 0.2
    shares: Amounts = (0.5, 0.5, 1.0)
    """Of the time that is left: to serve all, more, and as many."""
    move_legs: Amount = 12.0
    """What moving a stop costs there, in typical legs."""
    store_move_legs: Amount = 120.0
    """A store's replenishment may be loaded already."""


class GenerationParams(NamedTuple):
    most: Count = 60
    """A tiny day has nothing more to gain after so many."""
    shortest_run: Count = 1500
    steps_factor: Amount = 150.0
    """A run has this many steps times its sites to the power 1.5."""
    owed_steps: Count = 4000
    """Made even if the time is gone."""
    owed_runs: Count = 4
    """While none has left the first plan behind. Each is twice as long as the last."""
    stub_share: Share = 0.04
    """Less than this of the budget, and `stub_seconds`, is too short to cool in."""
    stub_seconds: Amount = 0.1
    trial_share: Share = 0.3
    """Of the time, for a first run while it is open whether everything can be served."""
    first_share: Share = 0.75
    later_share: Share = 0.96
    pressing_share: Share = 0.8
    """Of the time that is left, the most for trying to serve more stops. The rest shortens the routes."""
    hopeful_every: Count = 6
    """While no plan is complete, one run in so many still tries for one."""
    other_mix_sites: Count = 40
    """From here a restart may go without some types. A smaller day meets every mix by restarting."""
    pooled: Count = 5000
    recombined: Count = 1500
    longest_recombined: Count = 14
    """Stops to a route. Longer routes from different plans hardly ever fit together."""
    recombining_share: Share = 0.3
    """Of the last run's time, plus `recombining_seconds`."""
    recombining_seconds: Amount = 0.02


class DistrictParams(NamedTuple):
    """Progress is the share of the budget that is gone."""

    from_sites: Count = 450
    """A fleet with more is planned in districts, and its first plan takes them in their order across the map."""
    sites: Count = 700
    fewest_routes: Count = 5
    spare_vans: Count = 5
    """Idle vans that a district may have beyond one for each route."""
    epoch_seconds_per_site: Amount = 0.00045
    epoch_progress: Amounts = (0.01, 0.08)
    """An epoch is long enough to repay setting it up, and there are enough of them to mix the districts."""
    hurried_epoch: Share = 0.3
    """Of its usual seconds, the least. Setting up would take all of a shorter one."""
    border_noise: Share = 1 / 3
    """A route is placed this far from its middle towards one of its stops, so that borders move."""
    settled_from: Share = 0.3
    """The progress at which a plan that is not complete, or the number of vans, is taken as it is."""
    holds_count_from: Share = 0.6
    """From here a plan that is not complete is only made cheaper."""
    mendable: Count = 100
    """A first plan that leaves out more stops gets no second pass, if there was no time to search."""
    repair_every: Share = 0.1
    saved_with_a_van: Share = 0.15
    """Shifts of driving that go with a van: its way out and back."""
    merging_progress: Amounts = (0.2, 0.55)
    """While a van may be given up."""
    merged_for: Share = 0.3
    """The progress during which no idle van may take a merged route's work back."""
    evens_out_until: Share = 0.78
    """Nor until here, while the work only just fits the vans that are out."""
    shortening: Share = 0.08
    """Of the driving, by each unit of progress until `shortening_until`."""
    shortening_until: Share = 0.7
    fullest: Share = 0.9
    """Of the remaining vans' space."""


class ReheatingParams(NamedTuple):
    long_route: Count = 20
    """Stops. Shorter routes go on trading stops to the end of a cooling, so a slower one pays."""
    cooling_seconds_per_site: Amount = 0.018
    """The longest cooling that pays otherwise."""
    least_share: Share = 0.2
    """Of the time. Less is left to the cooling."""
    sites: Amounts = (125.0, 250.0, 500.0, 500.0)
    hot: Amounts = (0.8, 0.8, 2.0)
    """Each deal draws its districts' size and its first temperature from these."""
    fewest_routes: Count = 3
    steps_per_site: Count = 160


class ReloadingParams(NamedTuple):
    """A hot run opens further trips for next to nothing, and they freeze in. So some runs go without."""

    leg_per_stop: Share = 0.5
    """Of a typical leg, in the estimate of a fleet's work. A good route joins each stop to its very nearest."""
    late_from: Amount = 1.0
    """The shifts of work to a load from which a large fleet may reload only at the end of its search."""
    late_share: Share = 0.08
    late_hot: Amount = 0.15
    """In typical legs."""
    doubtful_from: Amount = 0.7
    """Those from which every other run of a smaller fleet, if from scratch, goes without."""


class RivalParams(NamedTuple):
    most_routes: Count = 12
    """In the first plan. Districts would have too few to trade among."""
    seconds_per_site: Amount = 0.003
    """The least that one cooling is given, if there are to be several in turn."""
    most_rounds: Count = 3


RUIN, RECREATE, MOVES = checked(RuinParams()), checked(RecreateParams()), checked(MoveParams())
PENALTIES, COOLING, ANNEALER = checked(PenaltyParams()), checked(CoolingParams()), checked(AnnealerParams())
GENERATIONS = checked(GenerationParams())
DISTRICTS = checked(DistrictParams())
PRODUCTS = checked(ProductParams())
WINDOWS, KEEPING, RIVALS = checked(WindowParams()), checked(KeepingParams()), checked(RivalParams())
RELOADING, REHEATING = checked(ReloadingParams()), checked(ReheatingParams())
