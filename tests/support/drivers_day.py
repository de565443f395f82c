"""A van's day under traffic, parking, a break and pay, by trying every departure and every place for the break."""

import math
import random
from dataclasses import replace
from itertools import accumulate, pairwise

from engine.model.clock import minute_of, time_text
from engine.model.traffic import RushHour, Speed
from engine.model.travel import leg, service_minutes


def has_a_drivers_day(day):
    settings = day.settings
    rules = settings.parking_minutes, settings.last_start, day.speeds, day.is_time_dependent
    return any(rules) or any(van.cost_per_hour or van.overtime_minutes for van in day.warehouse_vans)


def driven_until(day, clock, minutes):
    """Drive up to each edge of a rush hour in turn."""
    rush_hours = day.traffic.rush_hours
    for edge in sorted(midnight + edge for midnight in (0, 1440) for each in rush_hours for edge in each[:2]):
        if edge > clock:
            factor = next((f for start, end, f in rush_hours if start <= clock % 1440 < end), 1)
            driven = min(minutes, (edge - clock) / factor)
            if driven == minutes:
                return clock + driven * factor
            clock, minutes = edge, minutes - driven
    return clock + minutes


def least_pay(day, calls, van):
    """For a van's calls from its base and back to it. Infinite if no timetable keeps the rules."""
    settings, base, legs = day.settings, calls[0], []
    for at, (a, b) in enumerate(pairwise(calls)):
        metres, driving = leg(day, a, b)
        before = service_minutes(day, a) + settings.reload_minutes * (at and a.kind == "warehouse")
        parking = settings.parking_minutes * (metres > 0 and b.kind in ("order", "return"))
        is_open = b.latest is None or (b is base and base.kind == "store")
        closing = math.inf if is_open else max(b.earliest or 0, b.latest - settings.safety_minutes)
        legs.append((before, driving, parking, b.earliest or 0, closing))
    opening = max(day.shift_start, base.earliest or 0)
    last = min(day.last_start, 24 * 60)
    starts = list(range(opening, int(last) + 1))
    if not day.is_time_dependent:
        used = accumulate(sum(each[:3]) for each in legs)
        latest = min(last, *(each[4] - so_far for each, so_far in zip(legs, used, strict=True)))
        starts = [latest] if latest >= opening - 1e-6 else []
    pauses = [None, *range(len(legs))] if settings.break_minutes else [None]
    minutes = min((_minutes(day, legs, s, pause) for s in starts for pause in pauses), default=math.inf)
    if minutes > van.shift_minutes + van.overtime_minutes - settings.safety_minutes + 1e-6:
        return math.inf
    overtime = max(0, minutes - van.shift_minutes)
    return ((minutes - overtime) * van.cost_per_hour + overtime * van.overtime_per_hour) / 60


def _minutes(day, legs, start, pause):
    settings, clock = day.settings, start
    earliest, latest = minute_of(settings.break_earliest), minute_of(settings.break_latest)
    for at, (before, driving, parking, opening, closing) in enumerate(legs):
        clock += before
        if at == pause:
            if clock > latest + 1e-6:
                return math.inf
            clock = max(clock, earliest) + settings.break_minutes
        clock = max(driven_until(day, clock, driving) + parking, opening)
        if clock > closing + 1e-6:
            return math.inf
    skips_lunch = settings.break_minutes and pause is None and start < earliest and clock > latest + 1e-6
    return math.inf if skips_lunch else clock - start


def with_random_streets(day, seed):
    """Some of the rules of a driver's day. Rush hours and lunch fall into the two hours that these days take."""
    draw = random.Random(f"streets {seed}")

    def perhaps(value, otherwise=0):
        return value if draw.random() < 0.6 else otherwise

    begin, lunch = draw.randint(470, 510), draw.randint(495, 540)
    end = begin + draw.randint(10, 40)
    rush_hours = (
        RushHour(begin, end, draw.choice([1.4, 2.5])),
        RushHour(end + 25, 600, draw.choice([0.7, 1.6])),
    )
    speeds = Speed(0, draw.choice([35, 90])), Speed(4, 60), Speed(9, draw.choice([45, 100]))
    stores = tuple(replace(store, service_minutes=draw.choice([None, None, 1, 18])) for store in day.stores)
    day = replace(day, stores=stores, rush_hours=perhaps(rush_hours, ()), speeds=perhaps(speeds, ()))
    return day.with_settings(
        parking_minutes=perhaps(3),
        break_minutes=perhaps(15),
        break_earliest=time_text(lunch),
        break_latest=time_text(lunch + draw.choice([5, 25])),
        last_start=perhaps("08:25", "09:00" if day.has_windows else ""),
        cost_per_hour=draw.choice([0, 0, 30]),
        overtime_minutes=perhaps(40),
        overtime_per_hour=draw.choice([0, 20, 90]),
        shift_minutes=draw.choice([70, 100, 150]),
    )
