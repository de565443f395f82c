"""Every number that tunes branch-and-price. None can make a bound invalid."""

from typing import NamedTuple

from engine.jit import Amount, Amounts, Count, Counts, Share, checked


class PricingParams(NamedTuple):
    short_route: Count = 8
    """Stops to a van up to which pricing pays. On longer routes, branching on arcs is far quicker."""
    short_delivery_route: Count = 20
    """The same where every stop takes goods, so that completion bounds prune."""
    quick_widths: Counts = (5, 12)
    """Heuristic pricing tries so many of each site's cheapest arcs."""
    quick_labels: Count = 100_000
    most_labels: Count = 4_000_000
    labels_between_looks: Count = 2000
    """At the clock."""
    most_routes: Count = 60
    """From one pass."""
    drop_levels: Count = 256
    first_neighbours: Count = 7
    """Of an ng-set, which grows up to `most_neighbours`."""
    most_neighbours: Count = 16
    remembered_idle_stores: Count = 5
    """Up to so many are in every ng-set from the start."""
    fixing_gap: Share = 0.05
    """Arcs are fixed by pricing once the gap is below this share of the cutoff."""


class MasterParams(NamedTuple):
    """Pairs are for the root and for other nodes."""

    first_arcs: Count = 8
    """The cheapest out of each site."""
    first_surcharge: Share = 0.02
    """Of the root's bound for each site."""
    surcharge_growth: Amount = 3.0
    fallback_cost: Amount = 1.5
    """Times the ceiling, for the column that meets every row."""
    columns_per_site: Count = 12
    spare_columns: Count = 200
    arcs_per_site: Count = 9
    kept_columns: Share = 0.75
    """Of the most, after tidying."""
    slack_rounds: Counts = (3, 1)
    """After which a slack cut is dropped."""
    pricing_patience: Counts = (4, 1)
    """Rounds that may close less of the gap than `pricing_progress`."""
    pricing_progress: Amounts = (0.07, 0.3)
    patience_after_surcharge: Counts = (3, 1)
    cutting_span: Counts = (12, 2)
    """Cutting ends once so many rounds close less of the gap than `cutting_progress`."""
    cutting_progress: Amounts = (0.005, 0.15)
    cutting_attempts: Counts = (4, 1)


class CutParams(NamedTuple):
    least_violation: Share = 0.02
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
    per_round: Count = 20
    per_stop: Count = 2
    tried_per_stop: Count = 3
    spread_legs: Amount = 20.0
    """Stops that are so many mean legs apart count as a whole unit less violated."""
    most_sites: Count = 150
    """Trying every three stops cannot be interrupted, and beyond this takes too long."""


class TreeParams(NamedTuple):
    probes: Counts = (30, 8)
    """Candidates for strong branching: down to the depth `top_depth`, and below it."""
    top_depth: Count = 3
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
