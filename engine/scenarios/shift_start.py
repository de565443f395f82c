"""The same plans at another time of day, which needs no new solve unless the hour matters."""

from dataclasses import replace

from engine.model.checker import checked_plan
from engine.model.comparison import Comparison
from engine.model.day import Day
from engine.model.errors import input_error
from engine.model.measuring import driven_by
from engine.model.message import Message
from engine.model.plan import Plan
from engine.scenarios.scenario import Scenario


def is_tied_to_the_clock(day: Day) -> bool:
    return day.has_windows or day.is_time_dependent


def started_at(scenario: Scenario, shift_start: str) -> Scenario:
    """Move a scenario to another start of the shift.

    Raises `InputError` where windows, rush hours or lunch tie the plans to their time.
    """
    day = scenario.day.with_settings(shift_start=shift_start)
    if day.settings == scenario.day.settings:
        return scenario
    if is_tied_to_the_clock(day):
        raise input_error(
            Message(
                "These plans depend on the time of day, and were made for a shift from {time}.",
                time=scenario.day.settings.shift_start,
            ),
            Message("Plan the day again to start at another time."),
        )
    uploaded = scenario.question.uploaded.with_settings(shift_start=shift_start)
    question = replace(scenario.question, uploaded=uploaded).with_day(day)
    plans = {system: _moved(day, plan) for system, plan in scenario.plans.items()}
    return replace(scenario, question=question, comparison=Comparison(day, plans))


def _moved(day: Day, plan: Plan) -> Plan:
    if all(route.start_minute is None for route in plan.routes):
        return plan
    routes = (route for number, trips in plan.by_van.items() for route in driven_by(day, number, trips))
    return checked_plan(day, replace(plan, routes=tuple(routes)))
