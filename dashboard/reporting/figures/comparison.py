"""The three systems side by side."""

from collections.abc import Callable

import plotly.graph_objects as go

from dashboard.reporting import wording
from dashboard.reporting.figures.colours import INK, SYSTEM, shade
from dashboard.reporting.figures.style import styled
from dashboard.reporting.language import _
from engine import Comparison, Plan
from engine.model.plan import FLEETS


def fleet_cost(plan: Plan, fleet: str) -> float:
    return sum(route.cost for route in plan.routes if route.fleet == fleet)


def fleet_name(fleet: str) -> str:
    return _("All work") if fleet == "integrated" else wording.name(fleet)


def _label(plan: Plan) -> str:
    note = "<br>" + _("{count} unserved", count=len(plan.unserved)) if plan.unserved else ""
    return wording.name(plan.system) + note


def cost_chart(comparison: Comparison, height: int = 330) -> go.Figure:
    figure = go.Figure()
    plans = comparison.plans.values()
    dearest = max(plan.cost for plan in plans) or 1
    for plan in plans:
        fleets = FLEETS[plan.system]
        costs = [fleet_cost(plan, fleet) for fleet in fleets]
        names = [fleet_name(fleet) for fleet in fleets]
        figure.add_bar(
            x=[_label(plan)] * len(fleets),
            y=costs,
            name=wording.name(plan.system),
            marker={
                "color": [shade(SYSTEM[plan.system], step) for step in range(len(fleets))],
                "line": {"color": "white", "width": 1},
            },
            text=[text.replace(" + ", "<br>+ ") for text in names],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": "white" if plan.system == "integrated" else INK, "size": 12},
            hovertext=[f"{text}: {wording.money(cost)}" for text, cost in zip(names, costs, strict=True)],
            hoverinfo="text",
        )
        figure.add_annotation(
            x=_label(plan), y=plan.cost, text=f"<b>{wording.money(plan.cost)}</b>", showarrow=False, yshift=11
        )
    figure.update_layout(barmode="stack", bargap=0.22, title=_title(_("Cost a day, by fleet")))
    figure = styled(figure, height, legend=False).update_xaxes(showgrid=False)
    return figure.update_yaxes(range=[0, dearest * 1.12], visible=False)


def vans_chart(comparison: Comparison, height: int = 135) -> go.Figure:
    return _bars(comparison, _("Vans"), lambda plan: plan.vans, height)


def distance_chart(comparison: Comparison, height: int = 135) -> go.Figure:
    return _bars(comparison, _("Distance (km)"), lambda plan: plan.distance_km, height)


def _bars(comparison: Comparison, title: str, figure_of: Callable[[Plan], float], height: int) -> go.Figure:
    values = [figure_of(plan) for plan in comparison.plans.values()]
    bars = go.Bar(
        y=[wording.name(system) for system in comparison.plans],
        x=values,
        orientation="h",
        marker_color=[SYSTEM[system] for system in comparison.plans],
        text=[f"{value:,.0f}" for value in values],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    figure = styled(go.Figure(bars, {"title": _title(title)}), height, legend=False)
    figure.update_xaxes(range=[0, 1.18 * max(*values, 1)], visible=False)
    return figure.update_yaxes(autorange="reversed", showgrid=False, ticksuffix=" ")


def _title(text: str) -> dict[str, object]:
    return {"text": f"<b>{text}</b>", "x": 0.01, "font": {"size": 14}}
