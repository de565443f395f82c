"""The first screen: the finding, the key figures, and the map beside the three systems."""

from collections.abc import Mapping

import plotly.graph_objects as go
import streamlit as st

from dashboard.reporting import (
    carrier,
    day_facts,
    drivers_day,
    explanations,
    savings,
    tables,
    verdicts,
    wording,
)
from dashboard.reporting.amounts import money
from dashboard.reporting.figures.base_map import Drawing
from dashboard.reporting.figures.comparison import cost_chart, effort_chart
from dashboard.reporting.figures.route_map import points_drawing, routes_drawing
from dashboard.reporting.language import _
from dashboard.reporting.origin import stock_dates
from dashboard.reporting.places import unplaced_rows
from dashboard.reporting.punctuality import is_timed
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import inputs, own_routes, parts, products, punctuality, quality, saving, session, status
from engine import Day, Plan
from engine.dispatch.own_routes import OwnRoutes
from engine.fleet.reasons import blames_call_limit, calls_to_try
from engine.model.plan import SYSTEMS

MAP_HEIGHT = 545
"""Until page.css fits it to the window."""


def page(workspace: Workspace, request: Request) -> None:
    if (result := status.current_result(workspace, request, glimpses=True)) is None:
        _before_any_plan(request)
        return
    comparison = result.scenario.comparison
    parts.text(_headline(result), "headline")
    _key_figures(result)
    with st.container():
        own = None if result.is_provisional else _offers(workspace, result)
    _map_and_charts(result, own)
    if result.is_provisional:
        return
    about = day_facts.size(comparison.day), stock_dates(result.origin_under(request))
    parts.text(" · ".join(filter(None, about)), "small")
    _questions(workspace, result)
    own_routes.panel(workspace, result)
    if comparison.day.by_product:
        products.panels(request, result)
    if comparison.day.names_windows:
        punctuality.cost_panel(request, result)
    _one_plan(workspace, result, own)


def _headline(result: Result) -> str:
    comparison = result.scenario.comparison
    if not result.is_provisional:
        return verdicts.headline(comparison)
    if not comparison.serves_alike("three-stage"):
        return _("Provisional: these first plans do not serve the same stops yet.")
    return _("Provisional: {finding}", finding=verdicts.bare_headline(comparison))


def _before_any_plan(request: Request) -> None:
    day = request.dataset.day
    parts.text(_("{size}. The routes and costs follow in a moment.", size=day_facts.size(day)), "headline")
    with st.container(key="stage_alone"):
        parts.show_map(
            parts.made_once("points", lambda: points_drawing(day.places.values()), day), "stops", MAP_HEIGHT
        )


def _offers(workspace: Workspace, result: Result) -> OwnRoutes | None:
    if sentence := carrier.about_the_systems(result.scenario.comparison):
        parts.text(sentence, "info")
    _offer_more_calls(result)
    saving.offer_reloading(result)
    return own_routes.priced(workspace, result)


def _plans(result: Result, own: OwnRoutes | None) -> dict[str, Plan]:
    return result.scenario.plans | ({"own": own.plan} if own else {})


def _map_and_charts(result: Result, own: OwnRoutes | None) -> None:
    def draw() -> tuple[Drawing, go.Figure, go.Figure]:
        plans, labels = _plans(result, own), own.labels if own else None
        drawing = routes_drawing(
            result.scenario.day, plans, streets=result.streets, own_labels=labels, finds_phones=True
        )
        return drawing, cost_chart(plans).update_layout(height=None), effort_chart(plans)

    drawing, costs, effort = parts.made_once("stage", draw, result.scenario.comparison, result.streets, own)
    with st.container(key="stage"):
        left, right = st.columns([2, 1])
    with left:
        parts.show_map(drawing, "routes", MAP_HEIGHT)
    with right, st.container(gap=None):
        parts.chart(costs, "cost_chart", "stretch")
        parts.chart(effort, "effort_chart")


def _how_good(result: Result) -> str:
    if result.is_provisional:
        return _("provisional")
    if result.is_stored:
        return _("stored result")
    return verdicts.quality(result.scenario.day, result.scenario.plans["integrated"])


def _key_figures(result: Result) -> None:
    comparison = result.scenario.comparison
    plan, today = comparison.plans["integrated"], comparison.plans["three-stage"]
    share, about = comparison.saving("three-stage"), "≈ " if comparison.day.estimated else ""

    def against(value: float) -> str:
        return _("three fleets: {value}", value=f"{value:,.0f}")

    saved = ("–", _("different work is served")) if share is None else (f"{about}{share:.1%}", "")
    cards = {
        "cost": (_("Cost with one fleet"), about + money(plan.cost), _how_good(result)),
        "vans_used": (_("Vans"), f"{about}{plan.vans}", against(today.vans)),
        "distance": (
            _("Distance"),
            about + _("{km:,.0f} km", km=plan.distance_km),
            against(today.distance_km),
        ),
        "saving": (_("Saving"), *saved),
        "unserved": (
            _("Unserved"),
            f"{len(plan.unserved):,}",
            against(len(today.unserved)) if today.unserved or plan.unserved else "",
        ),
    }
    parts.figures((*card, explanations.of(term)) for term, card in cards.items())


def _offer_more_calls(result: Result) -> None:
    held_back = {
        item.key
        for plan in result.scenario.plans.values()
        for item in plan.off_the_vans
        if blames_call_limit(item)
    }
    if held_back and (calls := calls_to_try(result.scenario.day)) > result.request.settings.store_calls:
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(_("The limit on vans calling at a store keeps them from some of the work."), "warning")
            label = _("Let up to {count} vans call at a store", count=calls)
            st.button(label, type="primary", on_click=session.put, args=("store_calls", calls))


def choose_plan(result: Result, own: OwnRoutes | None = None) -> Plan:
    plans = _plans(result, own)
    systems = {system: wording.name(system) for system in plans}
    system = inputs.kept_choice(
        st.segmented_control, _("Fleets"), "system", systems, required=True, label_visibility="collapsed"
    )
    return plans[system]


def van_names(plan: Plan, labels: Mapping[int, str] | None = None) -> dict[int, str]:
    return {
        number: wording.van_title((labels or {}).get(number, number), trips)
        for number, trips in plan.by_van.items()
    }


def _questions(workspace: Workspace, result: Result) -> None:
    if panel := parts.panel(_("Why is it cheaper?"), "why"):
        with panel:
            saving.why_cheaper(result)
    if panel := parts.panel(_("How sure is it?"), "sure"):
        with panel:
            saving.wait_for_range(workspace, result)
            parts.text("\n".join(savings.about_the_range(result.scenario)))
            saving.case_table(result)
    if panel := parts.panel(_("What is assumed?"), "assumed"):
        with panel:
            day = result.scenario.day
            lines = (
                *map(explanations.with_name, SYSTEMS),
                drivers_day.about_the_rules(day),
                day_facts.assumptions(day),
            )
            parts.text("\n".join(filter(None, lines)))


def _one_plan(workspace: Workspace, result: Result, own: OwnRoutes | None) -> None:
    day = result.scenario.day
    plan = choose_plan(result, own)
    labels = own.labels if own and plan is own.plan else None
    routes_and_stops(day, plan, labels)
    if is_timed(day) and labels is None:
        punctuality.holding_panel(workspace, result.request, result.scenario.comparison, plan)
    if labels is None:
        quality.panel(workspace, result, plan)
    lists = {
        _("Unserved: {count}", count=len(plan.unserved)): tables.unserved_rows(day, plan),
        carrier.heading(plan): carrier.carried_rows(day, plan),
        _("Unplaced: {count}", count=len(day.unplaced)): unplaced_rows(day),
        _("Bad rows left out"): tables.finding_rows(day.left_out),
    }
    for heading, rows in lists.items():
        if rows:
            parts.text(heading, "heading")
            parts.table(rows)


def routes_and_stops(day: Day, plan: Plan, labels: Mapping[int, str] | None = None) -> None:
    if plan.routes and (panel := parts.panel(_("Routes and stops"), "routes_and_stops")):
        with panel:
            parts.table(tables.route_rows(day, plan, labels))
            van = inputs.kept_choice(st.selectbox, _("Van"), "listed_van", van_names(plan, labels), width=300)
            parts.listing(tables.van_rows(day, plan.by_van[van]), 600)
