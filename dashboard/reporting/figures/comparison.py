"""The three systems side by side."""

from collections.abc import Mapping, Sequence
from operator import add
from typing import NamedTuple

import plotly.graph_objects as go

from dashboard.reporting import wording
from dashboard.reporting.amounts import money, money_beside
from dashboard.reporting.causes import Step, waterfall
from dashboard.reporting.figures.colours import BY_CARRIER, INK, OPTION, SYSTEM, shade
from dashboard.reporting.figures.style import styled
from dashboard.reporting.language import _
from dashboard.reporting.outlays import Outlay
from engine import Plan
from engine.model.plan import FLEETS

Plans = Mapping[str, Plan]
"""By system, and the company's routes as “own”."""
LABEL_HEIGHT, LABEL_WIDTH = 24, 84
"""Margins that hold the systems' names, in pixels. Plotly widens a smaller one by drawing the chart twice."""


def fleet_cost(plan: Plan, fleet: str) -> float:
    return sum(route.cost for route in plan.routes_of(fleet))


def _label(name: str, plan: Plan) -> str:
    note = "<br>" + _("{count} unserved", count=len(plan.unserved)) if plan.unserved else ""
    return wording.name(name) + note


def cost_chart(plans: Plans, height: int = 330) -> go.Figure:
    figure = go.Figure()
    dearest = max(plan.cost for plan in plans.values()) or 1
    for name, plan in plans.items():
        fleets = FLEETS[plan.system]
        costs = [fleet_cost(plan, fleet) for fleet in fleets]
        names = [wording.fleet_name(fleet) for fleet in fleets]
        colours = [shade(SYSTEM[name], step) for step in range(len(fleets))]
        if plan.by_carrier:
            costs, names, colours = (
                [*costs, plan.carrier_cost],
                [*names, _("Carrier")],
                [*colours, BY_CARRIER],
            )
        figure.add_bar(
            x=[_label(name, plan)] * len(costs),
            y=costs,
            name=wording.name(name),
            marker={
                "color": colours,
                "line": {"color": "white", "width": 1},
            },
            text=[text.replace(" + ", "<br>+ ") for text in names],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": "white" if name == "integrated" else INK, "size": 12},
            hovertext=[f"{text}: {money(cost)}" for text, cost in zip(names, costs, strict=True)],
            hoverinfo="text",
        )
        figure.add_annotation(
            x=_label(name, plan),
            y=plan.cost,
            text=f"<b>{money(plan.cost)}</b>",
            showarrow=False,
            yshift=11,
        )
    figure.update_layout(barmode="stack", bargap=0.14, title=_title(_("Cost a day, by fleet")))
    figure = styled(figure, height, legend=False).update_xaxes(showgrid=False, tickangle=0)
    figure.update_layout(margin_b=LABEL_HEIGHT * (1 + any(plan.unserved for plan in plans.values())))
    return figure.update_yaxes(range=[0, dearest * 1.12], visible=False)


class Bar(NamedTuple):
    bottom: float
    height: float
    colour: str
    text: str


def waterfall_bars(steps: Sequence[Step]) -> list[Bar]:
    bars, level = [], 0.0
    for step in steps:
        before = 0.0 if step.is_total else level
        level, sign = before + step.amount, "+" if not step.is_total and round(step.amount, 2) > 0 else ""
        colour = shade(OPTION[step.option], 0 if step.is_total else 2)
        text = sign + money_beside(step.amount, steps[0].amount)
        bars.append(Bar(min(before, level), abs(step.amount), colour, text))
    return bars


def waterfall_chart(outlays: Sequence[Outlay], height: int = 320) -> go.Figure:
    steps = waterfall(outlays)
    bottoms, heights, colours, texts = zip(*waterfall_bars(steps), strict=True)
    places = list(range(len(steps)))
    bars = go.Bar(
        x=places,
        base=bottoms,
        y=heights,
        marker_color=colours,
        text=texts,
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    figure = styled(go.Figure(bars, {"title": _title(_("Cost a day"))}), height, False)
    figure.update_xaxes(tickvals=places, ticktext=[step.label for step in steps], showgrid=False)
    return figure.update_yaxes(range=[0, 1.12 * max(1, *map(add, bottoms, heights))], visible=False)


def effort_chart(plans: Plans, height: int = 140) -> go.Figure:
    """Chart vans and kilometres in one figure, which is drawn sooner than two."""
    figure, names = styled(go.Figure(), height, legend=False), list(map(wording.name, plans))
    halves = (
        ("", _("Vans"), [plan.vans for plan in plans.values()], [0, 0.44]),
        ("2", _("Distance (km)"), [round(plan.distance_km) for plan in plans.values()], [0.48, 1]),
    )
    for axis, title, values, domain in halves:
        figure.add_bar(
            y=names,
            x=values,
            xaxis=f"x{axis}",
            orientation="h",
            marker_color=[SYSTEM[name] for name in plans],
            text=[f"{value:,}" for value in values],
            textposition="outside",
            cliponaxis=False,
            hoverinfo="skip",
        )
        figure.update_layout(
            {f"xaxis{axis}": {"domain": domain, "range": [0, 1.45 * max(*values, 1)], "visible": False}}
        )
        corner = {
            "x": domain[0],
            "y": 1,
            "xref": "paper",
            "yref": "paper",
            "xanchor": "left",
            "yanchor": "bottom",
        }
        figure.add_annotation(text=f"<b>{title}</b>", showarrow=False, font_size=14, **corner)
    figure.update_layout(margin_l=LABEL_WIDTH)
    return figure.update_yaxes(autorange="reversed", showgrid=False, ticksuffix=" ")


def _title(text: str) -> dict[str, object]:
    return {"text": f"<b>{text}</b>", "x": 0.01, "font": {"size": 14}}
