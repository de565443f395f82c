"""Rush hours and breaks in the search.

Places are priced with segments, in which each leg keeps the slowdown that it last had, and the break stays on its leg.
That is an estimate. Before a step is accepted, each changed van is driven exactly; after it, its legs are brought up to date.
"""

from engine.fleet.cost import route_cost
from engine.fleet.network import Network, has_windows
from engine.fleet.rules import OVERTIME
from engine.fleet.timing import after_arriving, arrival, best_timetable, lay_leg, period_at
from engine.jit import Array, Record, kernel_inline, kernel_part
from engine.search.timetable import refresh_times
from engine.search.visits import bases_of


@kernel_inline
def _lay_legs(net: Network, visits: Array, legs: Array, number: int) -> int:
    count = 0
    for base in bases_of(net, number):
        here, is_done = base, visits[base].next == base
        while not is_done:
            visit = visits[here]
            lay_leg(net, legs[count], visit.site, visit.next_site, visit.leg)
            here, count, is_done = int(visit.next), count + 1, visit.next == base
    return count


@kernel_part
def drive_exactly(net: Network, visits: Array, legs: Array, van: Record, number: int) -> None:
    """Replace the estimates in a van's totals by its best timetable."""
    count = _lay_legs(net, visits, legs, number)
    if count:
        van_type = net.van_types[van.type]
        best = best_timetable(net, van_type, legs, count)
        van.start, van.break_leg, van.minutes = best.start, best.break_leg, best.minutes
        van.violations[OVERTIME] = max(best.warp, best.minutes - van_type.shift)
        van.cost = route_cost(van_type, van.metres, best.minutes) + van.moving


@kernel_part
def update_legs(net: Network, visits: Array, times: Array, legs: Array, van: Record, number: int) -> None:
    """Give each of a van's legs the minutes that it has in the van's timetable, and recompute the time segments."""
    hours, leg, count = net.hours, legs[0], 0
    clock = van.start + net.sites[net.van_types[van.type].depot].service
    for base in bases_of(net, number):
        visit, is_done = visits[base], visits[base].next == base
        visit.slowdown, visit.pause, visit.leg_minutes = 1.0, 0.0, 0.0
        while not is_done:
            lay_leg(net, leg, visit.site, visit.next_site, visit.leg)
            leaving = clock
            if count == van.break_leg:
                leaving = max(clock, hours.break_earliest) + hours.break_minutes
            ending = arrival(hours.periods, leaving, leg.driving)
            visit.pause, visit.leg_minutes = leaving - clock, ending + leg.parking - clock
            if leg.driving:
                visit.slowdown = (ending - leaving) / leg.driving
            else:
                visit.slowdown = hours.periods[period_at(hours.periods, leaving)[0]].factor
            clock, count, is_done = after_arriving(leg, ending, 0.0)[0], count + 1, visit.next == base
            if not is_done:
                visits[visit.next].head_minutes = visit.head_minutes + visit.leg_minutes + leg.service
                visit = visits[visit.next]
        if has_windows(net) and visits[base].next != base:
            refresh_times(net, visits, times, base, base)
