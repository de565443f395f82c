"""Every number that tunes branch-and-price. None can make a bound invalid."""

from typing import Annotated, NamedTuple

from engine.jit import Amount, Amounts, Count, Counts, Share, checked


class PricingParams(NamedTuple):
    short_route: Count = 8
    """Stops to a van up to which pricing pays in a fleet that does not replenish."""
    fewest_vans: Count = 3
    """With fewer, branching on arcs alone ends sooner than pricing converges."""
    quick_widths: Counts = (6, 14)
    """Heuristic pricing, at each effort in turn, tries so many of each site's cheapest arcs."""
    quick_drop_levels: Counts = (12, 34)
    quick_need_levels: Counts = (20, 51)
    quick_time_levels: Counts = (32, 64)
    narrow_width: Count = 5
    """Then the exact passes are run on so many."""
    quick_labels: Count = 300_000
    drop_levels: Count = 128
    """The most that the relaxed passes tell apart. They are halved, down to the fewest, when labels overflow."""
    fewest_drop_levels: Count = 12
    need_levels: Count = 128
    time_levels: Count = 128
    most_cells: Count = 640
    """Levels of need times levels of time."""
    completion_cells: Count = 8_000_000
    """Those, times the levels of replenishment and the sites."""
    most_store_sets: Count = 200
    """With more sets of stores that fit a van, pricing does not follow which of them can supply an order."""
    relaxed_labels: Count = 5_000_000
    most_memories: Count = 400_000
    table_cells: Count = 12_000_000
    cycles_noted: Count = 200
    exact_labels: Count = 400_000
    front_labels: Count = 4000
    """At one site. Each new label is compared with them all."""
    hasty_labels: Count = 40_000
    hasty_front_labels: Count = 1000
    """The same for a heuristic, and for a large root. While the duals are far off, more would only hold up the next round."""
    limit_shares: Amounts = (0.9, 0.7, 0.4)
    """Of the way from the best known route down to the relaxed optimum: the limits that the exact pass tries first."""
    slack: Amount = 0.1
    """The exact pass is spared if the relaxed optimum is only this share below a route that keeps every rule."""
    quick_slack: Amount = 3.0
    labels_between_looks: Count = 5000
    """At the clock."""
    first_neighbours: Count = 7
    """Of an ng-set, which grows up to `grown_neighbours` where the master exploits it."""
    grown_neighbours: Count = 10
    most_neighbours: Annotated[int, 2, 16] = 16
    """The rest is for the cycles that spoil a relaxed pass: those that use up nothing, and those of hopeless routes."""
    hopeless_routes: Count = 10
    """With windows, the ng-sets grow by a cycle of so many of the relaxed pass's best routes, if all break some rule.

    Without windows, such routes are only just too full, and larger sets slow the exact pass by more than they gain.
    """
    relaxed_passes: Count = 6
    """The relaxed pass is repeated while such routes make the ng-sets grow, up to this many passes in a round."""
    tracked_rows: Count = 4
    """Subset rows that the relaxed pass charges at one site. Each may double its labels there."""
    cycle_margin: Amount = 0.02
    """What a cycle that full ng-sets cannot forbid is made to cost."""
    remembered_idle_stores: Count = 5
    """Up to so many are in every ng-set from the start."""
    smoothing: Share = 0.7
    """The weight of the earlier duals."""
    exact_steps: Amounts = (0.6, 0.25)
    """Exact pricing looks so far from the duals of the best bound towards the master's, one step on each core."""
    bound_every: Share = 0.1
    """Of the time, between two exact rounds."""
    telling_loss: Share = 0.4
    """Of the gap. While heuristic routes could close more, an exact round would be slow and its bound weak."""
    quick_tail: Share = 0.03
    """Heuristic pricing ends once its best route could close no more than this share of the gap."""
    exact_tails: Amounts = (0.15, 0.6)
    """The same for exact pricing: without loose arcs in the solution, and with them."""
    fixing_gap: Share = 0.025
    """Arcs are fixed by pricing once the gap is below this share of the cutoff."""
    fixing_progress: Share = 0.85
    """And again whenever it has shrunk to this share."""


class Batch(NamedTuple):
    """How many routes one pass of pricing hands to the master."""

    routes_looked_at: Count = 120
    relaxed_routes_looked_at: Count = 400
    most_routes: Count = 50
    least_differences: Amounts = (0.3,)
    """Between the stops of two of them. Each later one fills what room the earlier ones have left."""


class EnumerationParams(NamedTuple):
    widest_gap: Share = 0.025
    retry_gap: Share = 0.6
    """Of the gap at which it last failed."""
    retry_labels: Amount = 4.0
    labels_per_second: Count = 30_000
    """That may wait at once, for each second so far. A failure then costs a small share of the time."""
    fewest_labels: Count = 100_000
    most_labels: Count = 3_000_000
    paths_per_waiting: Count = 4
    """How many are made in all, at most."""
    most_routes: Count = 5_000_000
    packing_steps: Count = 1_000_000
    first_columns: Count = 600
    core_routes: Count = 20_000
    """The cheapest of the list, which are priced to the end between two passes over all of it."""
    traced_at_once: Count = 50_000
    columns_per_round: Count = 150
    cuts_per_round: Count = 40
    patience: Count = 4
    """Rounds of cuts that may close less of the gap than `progress`."""
    progress: Share = 0.04
    few_routes: Count = 300
    """With no more, the integer master takes over at once. Once cuts tail off, it does with `integer_routes`."""
    integer_routes: Count = 6000
    integer_share: Share = 0.5
    """Of the time that is left."""
    probes: Count = 16
    """Candidates for strong branching, where more routes than that are left."""


class MasterParams(NamedTuple):
    """The master problem's parameters. Pairs are for the root and for other nodes."""

    first_arcs: Count = 8
    """The cheapest out of each site."""
    first_surcharge: Share = 0.14
    """Of the root's bound for each site."""
    highest_surcharge: Amount = 2.5
    """Of the cutoff for each site."""
    surcharge_growth: Amount = 2.5
    fallback_cost: Amount = 1.5
    """Times the ceiling, for the column that meets every row."""
    columns_per_site: Count = 10
    spare_columns: Count = 600
    arcs_per_site: Count = 9
    kept_columns: Share = 0.75
    """Of the most, after tidying."""
    slack_rounds: Counts = (3, 1)
    """After which a slack cut is dropped."""
    pricing_patience: Counts = (4, 1)
    """Rounds that may close less of the gap than `pricing_progress`."""
    patience_with_orders: Counts = (12, 1)
    """The same where vans pick up orders. Their pricing is so dear that few nodes are solved, so branching gains little."""
    pricing_progress: Amounts = (0.07, 0.3)
    patience_after_surcharge: Counts = (3, 1)
    cutting_span: Counts = (12, 2)
    """Cutting ends once so many rounds close less of the gap than `cutting_progress`."""
    cutting_progress: Amounts = (0.005, 0.15)
    cutting_attempts: Counts = (4, 1)


class RootParams(NamedTuple):
    fewest_sites: Count = 60
    """With fewer, the simplex method converges as soon."""
    first_rounds: Share = 0.18
    """For each site: rounds with loose arcs, before the box takes their place."""
    first_box_width: Amount = 2.0
    box_width: Share = 0.08
    """Of the cutoff for each site, to either side of the centre: in those rounds, and after them."""
    box_step: Share = 0.3
    """Of the way from the centre to each round's duals."""
    smoothing: Share = 0.75
    """The weight of the earlier duals, in exact pricing."""
    duality_gap: Share = 0.035
    """Of the loss, which is what the last round's routes could take off the master's value."""
    losses: Amounts = (0.4, 8.0)
    """The least and the most that are reckoned with, in gaps."""
    telling_loss: Share = 1.0
    """Of the gap. While heuristic routes could close more, exact pricing would be slow and its bound weak."""
    first_slack_rounds: Count = 3
    slack_rounds: Count = 6
    """After which a slack cut is dropped: with loose arcs, and without."""
    settled_violation: Share = 0.02
    """For each site. With more visits amiss, the solution is not worth cutting off."""
    least_weight: Share = 0.06
    least_flow: Share = 0.002
    """An interior point gives every route and arc some weight. Only those with more count as used."""
    tail: Share = 0.15
    """The simplex method takes over once further pricing could close no more than this share of the gap."""
    last_gap: Share = 0.005
    """Or once the gap is below this share of the cutoff."""
    last_surcharge: Amount = 0.9
    """Of the cutoff for each site, with which it takes over."""


class InteriorPointParams(NamedTuple):
    first_gap: Amount = 100.0
    """Times the duality gap that is wanted. A start that is closer to the boundary makes for short steps."""
    first_margin: Amount = 3.0
    """On every reduced cost, in shares of that gap for each column."""
    step_share: Share = 0.97
    tolerance: Share = 0.005
    """On a row. On a reduced cost, it is a share of the duality gap."""
    regularisation: Share = 1e-10
    most_steps: Count = 80


class CutParams(NamedTuple):
    least_violation: Share = 0.02
    late_paths_per_stop: Count = 200
    """Paths from each stop that are tried for a missed window."""
    least_overtime: Share = 0.005
    """In shifts."""
    per_round: Count = 20
    """Plus one for every two sites."""
    few: Count = 4
    """With fewer cuts in a round, chain cuts are looked for too."""
    seeds: Count = 50
    """Neighbouring seeds mostly grow into the same set, so a large day tries only about so many."""
    weak_pull: Share = 0.1
    """How much a growing set prefers loaded sites in its cautious searches; `half_pull` and 1 in the others."""
    half_pull: Share = 0.5
    noise: Amounts = (0.05, 0.15)
    """On the pull: in the first attempt, and more for each further one."""
    cut_bonus: Amount = 3.0
    """For a site that makes a better cut at once."""
    size_weight: Share = 0.25
    """Among cuts that are violated alike, small sets make sparse rows."""
    least_difference: Share = 0.15
    """Between the sets of two cuts of a round."""
    packing_steps: Count = 3000
    chain_packing_steps: Count = 100_000
    largest_room_table: Count = 20_000
    smoothed_from_sites: Count = 70
    latest_flow: Share = 0.3
    """Its weight in the smoothed flow, from which arcs under `least_flow` are dropped."""
    least_flow: Share = 0.01


class SubsetRowParams(NamedTuple):
    least_violation: Share = 0.08
    per_round: Count = 40
    per_stop: Counts = (3, 5)
    """In a round: with pricing, and with listed routes."""
    most_rows: Count = 200
    """With pricing. More would slow the master by more than they gain."""
    tried_per_stop: Count = 3
    kept_after_overflow: Share = 0.6
    spread_legs: Amount = 20.0
    """Stops that are so many mean legs apart count as a whole unit less violated."""
    most_sites: Count = 150
    """Trying every three stops cannot be interrupted, and beyond this takes too long."""


class SparseParams(NamedTuple):
    first_edges: Count = 6
    rings: Count = 30
    thresholds: Amounts = (1e-6, 0.34, 0.51)
    """Stops that hang together by edges with more flow are tried as a set."""
    way_quantiles: Amounts = (0.1, 0.5)
    """Of the stops' minutes out and back: what is taken off a shift, in guessing which sets lack vans."""
    overdraw: Amount = 1.02
    """Sets that only just have their vans are found too, as the number is then rounded up."""


class TreeParams(NamedTuple):
    probes: Counts = (30, 8)
    """Candidates for strong branching: down to the depth `top_depth`, and below it."""
    top_depth: Count = 3
    extra_vans: Counts = (1, 2, 3, 5, 8)
    """Beyond the root's: the counts that are tried, to find one that no better plan reaches."""
    probe_iterations: Count = 60
    candidates_per_family: Count = 25
    set_sizes: Counts = (3, 4, 6, 8, 12, 16, 24)
    entries_weight: Share = 0.1
    """Sets that are entered less often are branched on first."""
    van_fraction: Share = 0.05
    """A number of vans at least this far from a whole one is branched on at once."""
    packing_steps: Count = 100_000
    assignment_share: Share = 0.05
    """Of the time, for the study's first routes; `assignment_seconds` at most."""
    assignment_seconds: Amount = 0.5
    assignment_gap: Share = 0.02
    integer_share: Share = 0.1
    """Of the time so far, for the integer master, plus `integer_seconds`."""
    integer_seconds: Amount = 0.05
    integer_nodes: Count = 300


PRICING, MASTER, CUTS = checked(PricingParams()), checked(MasterParams()), checked(CutParams())
SUBSET_ROWS, TREE = checked(SubsetRowParams()), checked(TreeParams())
SIMPLEX_BATCH, CENTRAL_BATCH = checked(Batch()), checked(Batch(600, 2000, 150, (0.2, 0.0)))
"""Each new column costs the simplex method pivots, and an interior-point method next to nothing."""
ROOT, INTERIOR_POINT = checked(RootParams()), checked(InteriorPointParams())
ENUMERATION, SPARSE = checked(EnumerationParams()), checked(SparseParams())
