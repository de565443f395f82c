"""How the vans spend their shifts, and what one of them carries."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import plotly.graph_objects as go

from dashboard.reporting import wording
from dashboard.reporting.figures.colours import INK, WORK
from dashboard.reporting.figures.style import literal, styled
from dashboard.reporting.language import _
from engine import Day, Plan
from engine.model.plan import Trips
from engine.model.schedule import schedule


def timeline(day: Day, plan: Plan, start: int) -> go.Figure:
    spans: dict[str, list[tuple[str, float, float, str]]] = {kind: [] for kind in WORK}
    for number, trips in plan.by_van.items():
        van = literal(wording.van_title(number, trips, with_fleet=False))
        for kind, begin, end, text in _spans(day, trips, start):
            spans[kind].append((van, begin, end - begin, text))
    figure = go.Figure()
    for kind, own in spans.items():
        if own:
            vans, begins, lengths, texts = zip(*own, strict=True)
            name = {"driving": _("Driving"), "reloading": _("Reloading")}.get(kind) or wording.name(kind)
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
    shifts = {day.van(route.van_type).shift_minutes for route in plan.routes}
    for shift in sorted(shift for shift in shifts if shift <= 2 * longest):
        longest = max(longest, shift)
        figure.add_vline(shift, line={"dash": "dot", "color": INK, "width": 1})
    figure = styled(
        figure.update_layout(barmode="overlay", bargap=0.3),
        110 + max(22, 90 // max(1, plan.vans)) * plan.vans,
    )
    return _with_clock(figure, start, longest).update_yaxes(
        autorange="reversed", showgrid=False, ticksuffix=" "
    )


def _spans(day: Day, trips: Trips, start: int) -> Iterator[tuple[str, float, float, str]]:
    schedules = [schedule(day, route) for route in trips]
    # One bar of driving lies beneath the whole shift, and shows between the stops.
    back = schedules[-1][-1].arrival
    yield "driving", schedules[0][0].arrival, back, _("Back at {time}", time=wording.clock(back, start))
    for earlier, later in pairwise(schedules):
        if (begin := earlier[-1].arrival) < later[0].arrival:
            yield "reloading", begin, later[0].arrival, f"{wording.clock(begin, start)} {_('Reloading')}"
    for call in (call for calls in schedules for call in calls[:-1] if call.place.kind != "warehouse"):
        text = f"{wording.clock(call.arrival, start)} {literal(wording.title(call.place))}"
        yield call.place.kind, call.arrival, call.departure, text


def load_chart(day: Day, trips: Trips, start: int) -> go.Figure:
    calls, figure = [], go.Figure()
    for route in trips:
        *own, home = schedule(day, route)
        calls += [*own, replace(home, returns=0)]  # they are unloaded there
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
    capacity = day.van(trips[0].van_type).capacity
    figure.add_hline(capacity, line={"dash": "dot", "color": INK}, annotation_text=_("Capacity"))
    figure = styled(figure, 280).update_yaxes(title=_("Pieces"), range=[0, 1.12 * capacity])
    return _with_clock(figure, start, calls[-1].arrival).update_layout(hovermode="x")


def _with_clock(figure: go.Figure, start: int, minutes: float) -> go.Figure:
    step = 30 if minutes < 240 else 60 * math.ceil(minutes / 900)
    ticks = list(range(-start % 30 if step == 30 else -start % 60, math.ceil(minutes) + 1, step))
    return figure.update_xaxes(
        tickvals=ticks, ticktext=[wording.clock(t, start) for t in ticks], range=[0, 1.01 * minutes + 1]
    )
