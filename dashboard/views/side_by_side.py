"""Two scenarios: what differs in their inputs, their figures and their maps."""

from functools import partial

import streamlit as st

from dashboard.reporting import effects, findings, wording
from dashboard.reporting.figures.route_map import legs_of, routes_drawing
from dashboard.reporting.language import _
from dashboard.state.workspace import Result, Workspace
from dashboard.views import inputs, parts
from engine.model.plan import SYSTEMS


def section(workspace: Workspace) -> None:
    parts.text(_("Side by side"), "heading")
    names, pair = list(workspace.scenarios), list[Result]()
    for column, label, options in zip(
        st.columns(2), (_("First"), _("Second")), (names, names[::-1]), strict=True
    ):
        with column:
            name = inputs.kept_choice(
                st.selectbox, label, f"compared_{len(pair)}", {name: name for name in options}
            )
            pair.append(workspace.scenarios[name])
    _figures(*pair)
    left, right = st.columns(2)
    with left:
        _inputs(*pair)
    with right:
        _systems(*pair)
    _maps(*pair)


def _figures(first: Result, second: Result) -> None:
    before, after = first.scenario.plans["integrated"], second.scenario.plans["integrated"]
    if {item.key for item in before.unserved} != {item.key for item in after.unserved}:
        parts.text(
            _("They leave different stops unserved, so the cheaper one is not always the better."), "warning"
        )
    if first.scenario.day.estimated or second.scenario.day.estimated:
        parts.text(_("One of the two is an estimate, and so is each difference."), "warning")
    if doubt := findings.about_rough_plans(before, after):
        parts.text(doubt, "warning")
    effect = effects.effect(before, after, findings.blur_of(first.points))
    parts.text(_("The second against the first, with one fleet: {effect}.", effect=effect), "strong")
    if parts.made_once(
        "only_search", partial(effects.is_only_the_search, first.scenario, second.scenario), first, second
    ):
        parts.text(
            _("The cheaper plan keeps the other's rules too, so only the search made this difference."),
            "info",
        )
    figures = {
        _("Cost (¥)"): (before.cost, after.cost),
        _("Vans"): (before.vans, after.vans),
        _("km"): (before.distance_km, after.distance_km),
        _("Unserved"): (len(before.unserved), len(after.unserved)),
    }
    parts.figures(
        [
            (label, f"{round(b) - round(a):+,}" if round(b) != round(a) else "0", f"{a:,.0f} → {b:,.0f}")
            for label, (a, b) in figures.items()
        ]
    )


def _inputs(first: Result, second: Result) -> None:
    differing = effects.differing_inputs(first.scenario.question, second.scenario.question)
    stops = effects.about_the_stops(first.scenario.day, second.scenario.day)
    if differing:
        parts.table(
            [{_("What differs"): label, _("First"): a, _("Second"): b} for label, (a, b) in differing.items()]
        )
    parts.text(stops or ("" if differing else _("Their inputs are the same.")), "small")


def _systems(first: Result, second: Result) -> None:
    pair = {_("First"): first.scenario.plans, _("Second"): second.scenario.plans}
    parts.table(
        [
            {_("Fleets"): wording.name(s)}
            | {label: wording.figures(plans[s]) for label, plans in pair.items()}
            for s in SYSTEMS
        ]
    )


def _maps(*pair: Result) -> None:
    plans = [result.scenario.plans["integrated"] for result in pair]
    common = legs_of(plans[0]) & legs_of(plans[1])
    parts.text(_("The drives that differ are drawn strongly, and those that both share are faint."), "small")
    for number, (column, result) in enumerate(zip(st.columns(2), pair, strict=True)):
        draw = partial(
            routes_drawing,
            result.scenario.day,
            {"integrated": plans[number]},
            streets=result.streets,
            faint_legs=common,
        )
        with column:
            parts.show_map(parts.made_once(f"compared_{number}", draw, *pair), f"compared_map_{number}", 440)
