"""The first screen: the finding, the key figures, and the map beside the three systems."""

from collections.abc import Mapping

import streamlit as st

from dashboard.reporting import savings, tables, wording
from dashboard.reporting.figures.comparison import cost_chart, distance_chart, vans_chart
from dashboard.reporting.figures.route_map import route_map
from dashboard.reporting.language import _
from dashboard.reporting.origin import stock_dates
from dashboard.reporting.places import unplaced_rows
from dashboard.reporting.punctuality import is_timed
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import own_routes, parts, products, punctuality, quality, saving, session, status
from engine import Comparison, Plan
from engine.dispatch.own_routes import OwnRoutes
from engine.fleet.reasons import blames_call_limit, calls_to_try


def page(workspace: Workspace, request: Request) -> None:
    if (result := status.current_result(workspace, request)) is None:
        parts.text(_("One fleet for replenishment, online orders and returns"), "headline")
        parts.text(_("The map and the costs appear here as soon as the plan is ready."))
        return
    comparison = result.scenario.comparison
    parts.text(wording.headline(comparison), "headline")
    _key_figures(comparison)
    with st.container():
        _offer_more_calls(result)
        saving.offer_reloading(result)
        own = own_routes.priced(workspace, result)
    plans = {**comparison.plans, **({"own": own.plan} if own else {})}
    left, right = st.columns([5, 3])
    with left:
        plan, van = _map(result, own)
    with right, st.container(gap=None):
        parts.chart(cost_chart(plans), "cost_chart")
        parts.chart(vans_chart(plans), "vans_chart")
        parts.chart(distance_chart(plans), "distance_chart")
    about = (
        wording.size(comparison.day),
        stock_dates((request if request == result.request else result.request).dataset.origin),
        wording.assumptions(comparison.day),
    )
    parts.text(" · ".join(filter(None, about)), "small")
    own_routes.panel(workspace, result)
    _questions(workspace, result)
    if own and plan is own.plan:
        _details(result, plan, van, own.labels)
        return
    if comparison.day.by_product:
        products.panels(request, result)
    if comparison.day.names_windows:
        punctuality.cost_panel(request, result)
    if is_timed(comparison.day):
        punctuality.holding_panel(workspace, result, plan)
    quality.panel(workspace, result, plan)
    _details(result, plan, van)


def _key_figures(comparison: Comparison) -> None:
    plan, today = comparison.plans["integrated"], comparison.plans["three-stage"]
    share = comparison.saving("three-stage")

    about = "≈ " if comparison.day.estimated else ""

    def against(value: float) -> str:
        return _("three-stage: {value:,.0f}", value=value)

    parts.figures(
        [
            (
                _("Cost with one fleet"),
                about + wording.money(plan.cost),
                wording.quality(comparison.day, plan),
            ),
            (_("Vans"), f"{about}{plan.vans}", against(today.vans)),
            (_("Distance"), about + _("{km:,.0f} km", km=plan.distance_km), against(today.distance_km)),
            (_("Saving"), "–", _("different work is served"))
            if share is None
            else (_("Saving"), f"{about}{share:.1%}", _("of the three-stage cost")),
            (_("Unserved"), str(len(plan.unserved)), against(len(today.unserved))),
        ]
    )


def _offer_more_calls(result: Result) -> None:
    held_back = {
        item.key
        for plan in result.scenario.plans.values()
        for item in plan.unserved
        if blames_call_limit(item)
    }
    if held_back and (calls := calls_to_try(result.scenario.day)) > result.request.settings.store_calls:
        with st.container(horizontal=True, vertical_alignment="center"):
            parts.text(_("The limit on vans calling at a store leaves work unserved."), "warning")
            label = _("Let up to {count} vans call at a store", count=calls)
            st.button(label, type="primary", on_click=session.put, args=("store_calls", calls))


def choose_plan(result: Result, own: Plan | None = None) -> Plan:
    plans = {**result.scenario.plans, **({"own": own} if own else {})}
    systems = {system: wording.name(system) for system in plans}
    system = parts.choose(
        st.segmented_control, _("System"), "system", systems, required=True, label_visibility="collapsed"
    )
    return plans[system]


def van_names(plan: Plan, labels: Mapping[int, str] | None = None) -> dict[int, str]:
    return {
        number: wording.van_title(
            (labels or {}).get(number, number), trips, with_fleet=plan.system != "integrated"
        )
        for number, trips in plan.by_van.items()
    }


def _map(result: Result, own: OwnRoutes | None) -> tuple[Plan, int | None]:
    with st.container(horizontal=True):
        plan = choose_plan(result, own.plan if own else None)
        labels = own.labels if own and plan is own.plan else {}
        vans = {0: _("All vans")} | van_names(plan, labels)
        van = parts.choose(st.selectbox, _("Van"), "van", vans, label_visibility="collapsed") or None
    drawn = route_map(
        result.scenario.day,
        plan,
        van,
        streets=result.streets,
        labels=labels,
        tiles=parts.wants_tiles(),
    )
    parts.show_map(drawn, "routes", 545)
    return plan, van


def _questions(workspace: Workspace, result: Result) -> None:
    if (panel := st.expander(_("Why is it cheaper?"), key="why", on_change="rerun")).open:
        with panel:
            saving.why_cheaper(result)
    if (panel := st.expander(_("How sure is it?"), key="sure", on_change="rerun")).open:
        with panel:
            saving.wait_for_range(workspace, result)
            parts.text("\n".join(savings.about_the_range(result.scenario)))
            saving.case_table(result)


def _details(result: Result, plan: Plan, van: int | None, labels: Mapping[int, str] | None = None) -> None:
    day = result.scenario.day
    if plan.unserved:
        parts.text(_("Unserved: {count}", count=len(plan.unserved)), "heading")
        parts.table(tables.unserved_rows(day, plan))
    if day.unplaced:
        parts.text(_("Unplaced: {count}", count=len(day.unplaced)), "heading")
        parts.table(unplaced_rows(day))
    if day.left_out:
        parts.text(_("Bad rows left out"), "heading")
        parts.table(tables.finding_rows(day.left_out))
    if plan.routes:
        parts.text(_("Routes: {system}", system=wording.name("own" if labels else plan.system)), "heading")
        parts.table(tables.route_rows(day, plan, labels))
        parts.text(_("Stops"), "heading")
        shown = van or parts.choose(st.selectbox, _("Van"), "listed_van", van_names(plan, labels), width=300)
        parts.table(tables.van_rows(day, plan.by_van[shown]), height=600)
