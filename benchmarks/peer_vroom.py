"""VROOM, for fleets without orders that make one trip. It models breaks, parking and the pay for driving.

Every van may work from the start of the shift for as long as it lasts. VROOM's routes then get our own best
timetable, and are priced and checked as ours are.
"""

import math
from datetime import timedelta

import numpy as np
import vroom

from benchmarks.trial import Outcome, Trial
from engine.fleet.legs import minutes_by_pace
from engine.fleet.network import has_windows
from engine.fleet.routes import routes_of
from engine.model.checker import van_faults
from engine.model.plan import by_van

TICKS, CENTS = 600, 100
"""In a minute, and in a yuan. It counts in whole numbers."""
MOST_THOROUGH = 5


def run(trial: Trial) -> Outcome:
    problem, day = trial.problem(), trial.day
    net, van, sites = problem.net, problem.vans[0], problem.net.sites
    if (
        sites["order"].any()
        or not net.is_plain
        or has_windows(net)
        or day.traffic.rush_hours
        or van.overtime_minutes
    ):
        raise SystemExit(
            "The model for vroom knows no orders, trips, types, windows, rush hours or overtime."
        )
    minutes = net.minutes if len(net.minutes) else minutes_by_pace(net, net.metres)
    yuan = net.metres / 1000 * van.cost_per_km + minutes / 60 * van.cost_per_hour
    model = vroom.Input()
    model.set_durations_matrix("car", np.ceil(minutes * TICKS).astype(np.uint32))
    model.set_costs_matrix("car", np.rint(yuan * CENTS).astype(np.uint32))
    lunch, (earliest, latest) = day.settings.break_minutes, day.break_window
    for number in range(net.vans):
        pause = vroom.Break(number, [vroom.TimeWindow(_ticks(earliest), _ticks(latest))], _ticks(lunch))
        vehicle = vroom.Vehicle(
            number,
            start=0,
            end=0,
            capacity=[van.capacity],
            time_window=vroom.TimeWindow(
                _ticks(day.shift_start), _ticks(day.shift_start + van.shift_minutes)
            ),
            breaks=[pause] if lunch else [],
            costs=vroom.VehicleCosts(
                fixed=round(CENTS * (van.cost_per_van + lunch / 60 * van.cost_per_hour))
            ),
        )
        model.add_vehicle(vehicle)
    for site in sorted(problem.required):
        job = vroom.Job(
            site,
            site,
            default_setup=_ticks(net.parking * (site > net.last_store)),
            default_service=_ticks(sites["service"][site]),
            delivery=[int(sites["drop"][site])],
            pickup=[int(sites["pickup"][site])],
        )
        model.add_job(job)
    steps = model.solve(MOST_THOROUGH, trial.cores, timeout=timedelta(seconds=trial.seconds)).routes
    tours = [(0, *map(int, own["id"])) for _van, own in steps[steps["type"] == "job"].groupby("vehicle_id")]
    vans = by_van(routes_of(problem, tours))
    if problem.missing(tours) or any(any(van_faults(day, trips, False)) for trips in vans.values()):
        return Outcome()
    return Outcome(sum(route.cost for trips in vans.values() for route in trips), len(vans))


def _ticks(minutes: float) -> int:
    return math.ceil(minutes * TICKS)
