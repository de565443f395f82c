"""How the vans spend their shifts, and what one of them carries."""

import math

import plotly.graph_objects as go

from dashboard.reporting import wording
from dashboard.reporting.figures.colours import INK, WORK
from dashboard.reporting.figures.style import literal, styled
from dashboard.reporting.language import _
from engine import Day, Plan
from engine.model.plan import Route
from engine.model.schedule import schedule


def timeline(day: Day, plan: Plan, start: int) -> go.Figure:
    spans: dict[str, list[tuple[str, float, float, str]]] = {kind: [] for kind in WORK}
    for number, route in enumerate(plan.routes, 1):
        van, calls = _("Van {number}", number=number), schedule(day, route)
        # One bar of driving lies beneath the whole shift, and shows between the stops.
        spans["driving"].append(
            (van, 0, calls[-1].arrival, _("Back at {time}", time=wording.clock(calls[-1].arrival, start)))
        )
        for call in calls[:-1]:
            if call.place.kind in spans:
                text = f"{wording.clock(call.arrival, start)} {literal(wording.title(call.place))}"
                spans[call.place.kind].append((van, call.arrival, call.departure - call.arrival, text))
    figure = go.Figure()
    for kind, own in spans.items():
        if own:
            vans, begins, lengths, texts = zip(*own, strict=True)
            name = _("Driving") if kind == "driving" else wording.name(kind)
            marker = {"color": WORK[kind], "line": {"width": 0}}
            figure.add_bar(
                y=vans,
                base=begins,
                x=lengths,
                orientation="h",
                name=name,
                marker=marker,
                hovertext=texts,
                hoverinfo="text",
            )
    longest = max((length for _van, _begin, length, _text in spans["driving"]), default=0)
    if day.settings.shift_minutes <= 2 * longest:
        longest = day.settings.shift_minutes
        figure.add_vline(longest, line={"dash": "dot", "color": INK, "width": 1})
    figure = styled(
        figure.update_layout(barmode="overlay", bargap=0.3),
        110 + max(22, 90 // max(1, plan.vans)) * plan.vans,
    )
    return _with_clock(figure, start, longest).update_yaxes(
        autorange="reversed", showgrid=False, ticksuffix=" "
    )


def load_chart(day: Day, route: Route, start: int) -> go.Figure:
    calls, figure = schedule(day, route), go.Figure()
    for part, kind in (("replenishment", "store"), ("orders", "order"), ("returns", "return")):
        figure.add_scatter(
            x=[call.arrival for call in calls],
            y=[getattr(call, part) for call in calls],
            name=wording.name(part),
            stackgroup="load",
            line={"shape": "hv", "width": 0},
            fillcolor=WORK[kind],
            hoverinfo="y+name",
        )
    capacity = day.settings.van_capacity
    figure.add_hline(capacity, line={"dash": "dot", "color": INK}, annotation_text=_("Capacity"))
    figure = styled(figure, 280).update_yaxes(title=_("Pieces"), range=[0, 1.12 * capacity])
    return _with_clock(figure, start, calls[-1].arrival).update_layout(hovermode="x")


def _with_clock(figure: go.Figure, start: int, minutes: float) -> go.Figure:
    step = 30 if minutes < 240 else 60 * math.ceil(minutes / 900)
    ticks = list(range(-start % 30 if step == 30 else -start % 60, math.ceil(minutes) + 1, step))
    return figure.update_xaxes(
        tickvals=ticks, ticktext=[wording.clock(t, start) for t in ticks], range=[0, 1.01 * minutes + 1]
    )
