"""Days for the archive."""

from dataclasses import replace
from datetime import date
from functools import cache

from dashboard.reporting.origin import Origin
from dashboard.state.accepted import accept
from dashboard.state.archive import days
from engine import compare, read_day
from engine.scenarios.scenario import Question, Scenario
from sample_data import FOLDER

NAME, PHONE = "王小明", "13912345678"


@cache
def morning():
    day = read_day(FOLDER / "quick")
    day = replace(day, orders=tuple(replace(o, name=NAME, details={"phone": PHONE}) for o in day.orders))
    return Scenario("morning", Question(day, False), compare(day, iterations=2000, method="search"))


def store_day(archive, when="2026-12-20", is_sample=False):
    scenario = morning()
    accepted = accept(
        date.fromisoformat(when), Origin(is_sample=is_sample), scenario.day, scenario.plans["integrated"]
    )
    days.store(archive, accepted, scenario)
    return accepted


def next_version(accepted):
    return accept(accepted.date, accepted.origin, accepted.day, accepted.plan, accepted)
