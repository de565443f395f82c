"""How sure the saving is: with reloading, under each fair assumption, and over a year."""

import statistics
from collections.abc import Sequence

from dashboard.reporting import verdicts, wording
from dashboard.reporting.amounts import as_shown, money, money_between
from dashboard.reporting.carrier import about_the_systems
from dashboard.reporting.language import _, _n
from dashboard.reporting.tables import Row
from engine.scenarios.assumptions import Case
from engine.scenarios.scenario import Scenario

TODAY = "three-stage"
DAYS_FOR_DECILES = 20


def about_reloading(scenario: Scenario) -> str:
    """Say what reloading would do to the saving, or return "" unless it would spare idle vans."""
    if scenario.comparison.saving(TODAY) is None or (case := scenario.reloading) is None:
        return ""
    if (saving := case.savings[TODAY]) is None:
        return _(
            "Some vans stand idle for much of the shift. If they could reload, other work would be served."
        )
    return _(
        "Some vans stand idle for much of the shift. If they could reload, one fleet would {effect}.",
        effect=_effect(case, saving),
    )


def _effect(case: Case, saving: float) -> str:
    values = {
        "amount": money_between(case.costs["integrated"], case.costs[TODAY]),
        "share": abs(saving),
        "base": money(case.costs[TODAY]),
    }
    if saving < 0:
        return _("cost {amount} a day more: {share:.1%} above {base}", **values)
    return _("save {amount} a day: {share:.1%} of {base}", **values)


def _ranked(scenario: Scenario, system: str) -> list[tuple[float, Case]]:
    """Return the cases that can be compared with their savings, the least favourable first."""
    pairs = ((case.savings[system], case) for case in scenario.cases)
    return sorted(((saving, case) for saving, case in pairs if saving is not None), key=lambda pair: pair[0])


def lead(scenario: Scenario) -> list[str]:
    """Return what a meeting should hear first: the cautious figure, where it is known."""
    own, cautious = verdicts.headline(scenario.comparison), about_the_range(scenario)
    own = _("With the settings in use: {finding}", finding=own) if cautious else own
    return list(
        filter(None, (*cautious, own, about_the_systems(scenario.comparison), about_reloading(scenario)))
    )


def least_saving(scenario: Scenario) -> float | None:
    """Return the saving under the least favourable of the fair assumptions, if two can be compared."""
    return case.savings[TODAY] if (case := least_favourable(scenario)) else None


def least_favourable(scenario: Scenario) -> Case | None:
    """Return the fair assumptions under which one fleet saves least, if two sets can be compared."""
    return ranked[0][1] if len(ranked := _ranked(scenario, TODAY)) > 1 else None


def about_the_range(scenario: Scenario) -> list[str]:
    """State the range of the saving, if at least two cases can be compared."""
    if len(ranked := _ranked(scenario, TODAY)) < 2:
        return []
    least, worst = ranked[0]
    effect = _span(ranked, _("the cost of three"))
    first = _("Under {count} fair sets of assumptions, one fleet {effect}.", effect=effect, count=len(ranked))
    if unserved := max(case.unserved["integrated"] for _saving, case in ranked):
        first += _(" Stops that both leave unserved: up to {count:,}.", count=unserved)
    sentences = [
        _("Estimate: {finding}", finding=first) if scenario.day.estimated else first,
        _(
            "Least favourable: {case}. One fleet would then {effect}.",
            case=case_name(worst),
            effect=_effect(worst, least),
        ),
    ]
    if len(two_stage := _ranked(scenario, "two-stage")) > 1:
        effect = _span(two_stage, _("the cost of two"))
        sentences.append(_("In the same cases it {effect}.", effect=effect))
    if left_out := len(scenario.cases) - len(ranked):
        sentences.append(
            _("Cases left out, as the systems serve different stops in them: {count}.", count=left_out)
        )
    return sentences


def _span(ranked: list[tuple[float, Case]], base: str) -> str:
    low, high = ranked[0][0], ranked[-1][0]
    if low >= 0:
        return _("saves at least {low:.1%} of {base}", low=low, base=base)
    if high <= 0:
        return _("adds {low:.1%} to {high:.1%} to {base}", low=abs(high), high=-low, base=base)
    return _(
        "saves at best {high:.1%} of {base}, and at worst adds {low:.1%}", low=-low, high=high, base=base
    )


def case_name(case: Case) -> str:
    return _(
        "online vans start from {base}, {matching}, {trips}",
        base=_("the warehouse") if case.online_base == "warehouse" else _("the stores"),
        matching=_("best store") if case.online_matching == "optimised" else _("nearest store"),
        trips=_("up to {count} trips a van", count=case.trips) if case.trips > 1 else _("one trip a van"),
    )


def case_rows(scenario: Scenario) -> list[Row]:
    def share(saving: float | None) -> str:
        return _("not comparable") if saving is None else f"{saving:.1%}"

    ranked = [case for _saving, case in _ranked(scenario, TODAY)]
    return [
        {
            _("Online vans from"): wording.name(case.online_base),
            _("Choice of store"): _("best store")
            if case.online_matching == "optimised"
            else _("nearest store"),
            _("Trips"): case.trips,
            **{wording.name(system): money(cost) for system, cost in case.costs.items()},
            _("Saved against two"): share(case.savings["two-stage"]),
            _("Saved against three"): share(case.savings[TODAY]),
            _("In use"): "✓" if case is scenario.cases[0] else "",
        }
        for case in (*ranked, *(case for case in scenario.cases if case not in ranked))
    ]


def about_real_days(daily: Sequence[float], working_days: int) -> str:
    """State the yearly saving from stored days. `daily` is what one fleet saved against three on each."""
    mean = as_shown(statistics.fmean(daily))
    text = _n(
        "Real days in the history: {count:,}. On average one fleet saves {mean} a day, which is {amount} in {days} working day.",
        "Real days in the history: {count:,}. On average one fleet saves {mean} a day, which is {amount} in {days} working days.",
        days=working_days,
        count=len(daily),
        mean=money(mean),
        amount=money(mean * working_days),
    )
    if len(daily) == 1:
        return text + _(" Other days will differ.")
    if len(daily) < DAYS_FOR_DECILES:
        return text + _(
            " The days range from {low} to {high}.",
            low=money(min(daily)),
            high=money(max(daily)),
        )
    low, *_middle, high = map(money, statistics.quantiles(daily, n=10, method="inclusive"))
    return text + _(" Eight days in ten lie between {low} and {high}.", low=low, high=high)
