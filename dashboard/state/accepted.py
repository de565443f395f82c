"""A plan that the manager has accepted for a date, and its later versions."""

from collections.abc import Collection
from dataclasses import asdict, dataclass
from datetime import date, datetime
from typing import Any

from dashboard.reporting.edition import Edition, Version, next_edition
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.origin import Origin
from engine import Comparison, Day, Plan, check_plan
from engine.geo.roads.table import thinned
from engine.model.checker import checked_plan
from engine.model.vans import VanOut
from engine.scenarios.saved_forms import day_from_json, day_to_json, whole_plan_from_json, whole_plan_to_json
from engine.scenarios.scenario import Question, Scenario


@dataclass(frozen=True)
class Accepted:
    date: date
    origin: Origin
    day: Day
    plan: Plan
    edition: Edition
    out: tuple[VanOut, ...] = ()
    not_before: int | None = None
    """The minute from which its unlocked vans could leave. A later version begins with the same."""

    @property
    def number(self) -> int:
        return self.edition.version.number

    @property
    def handout(self) -> Handout:
        question, plans = Question(self.day, self.plan.sharing), {self.plan.system: self.plan}
        scenario = Scenario(self.date.isoformat(), question, Comparison(self.day, plans))
        return Handout(
            scenario, self.plan.system, origin=self.origin.driven_on(self.date), edition=self.edition
        )


def accept(
    when: date,
    origin: Origin,
    day: Day,
    plan: Plan,
    after: Accepted | None = None,
    out: Collection[VanOut] = (),
    not_before: int | None = None,
) -> Accepted:
    earlier = (after.day, after.plan, after.edition) if after else None
    edition = next_edition(day, checked_plan(day, plan, out), datetime.now(), earlier)
    return Accepted(when, origin, day, plan, edition, tuple(out), not_before)


def accepted_to_json(accepted: Accepted) -> dict[str, Any]:
    edition = accepted.edition
    return day_to_json(thinned(accepted.day, [accepted.plan])) | {
        "date": accepted.date.isoformat(),
        "origin": asdict(accepted.origin),
        "plan": whole_plan_to_json(accepted.plan),
        "edition": [edition.version, list(edition.vans.items()), list(edition.stores.items())],
        "out": accepted.out,
        "not_before": accepted.not_before,
    }


def accepted_from_json(data: Any) -> Accepted:
    """Read an accepted plan and check it again. Raises one of `UNREADABLE`."""
    day, plan = day_from_json(data), whole_plan_from_json(data["plan"])
    if check_plan(day, plan):
        raise ValueError("the plan breaks the rules")
    version, *sheets = data["edition"]
    vans, stores = ({key: Version(*own) for key, own in each} for each in sheets)
    about: dict[str, Any] = {k: tuple(v) if isinstance(v, list) else v for k, v in data["origin"].items()}
    out = tuple(VanOut(*van) for van in data["out"])
    edition = Edition(Version(*version), vans, stores)
    return Accepted(
        date.fromisoformat(data["date"]), Origin(**about), day, plan, edition, out, data["not_before"]
    )
