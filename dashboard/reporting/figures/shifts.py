"""How the vans spend their shifts, and what one of them carries."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import plotly.graph_objects as go

from dashboard.reporting import wording
from dashboard.reporting.figures.colours import INK, OVERTIME, RUSH_HOURS, WINDOW, WORK
from dashboard.reporting.figures.style import literal, styled
from dashboard.reporting.language import _, _n
from engine import Day, Plan
from engine.model.clock import DAY_MINUTES
from engine.model.place import ANY_TIME
from engine.model.plan import Trips
from engine.model.schedule import Call, schedule
from engine.model.timeline import start_of, van_minutes


def timeline(day: Day, plan: Plan) -> go.Figure:
    spans: dict[str, list[tuple[int, float, float, str]]] = {kind: [] for kind in WORK}
    for row, trips in enumerate(plan.by_van.values()):
        for kind, begin, end, text in _spans(day, trips):
            spans[kind].append((row, round(begin, 1), round(end, 1), text))
    figure, row_height = go.Figure(), max(22, 90 // max(3, plan.vans))
    between_stops = {
        "driving": _("Driving"),
        "reloading": _("Reloading"),
        "waiting": _("Waiting"),
        "lunch": _("Lunch"),
    }
    for kind, own in spans.items():
        if own:
            # One filled outline with gaps, as two thousand bars take the browser half a second.
            figure.add_scatter(
                y=np.add.outer([row for row, *_span in own], (-0.35, 0.35, 0.35, -0.35, math.nan))
                .astype(np.float32)
                .ravel(),
                x=np.array(
                    [(begin, begin, end, end, math.nan) for _row, begin, end, _text in own], np.float32
                ).ravel(),
                hovertext=[each for *_span, text in own for each in (text, text, text, text, "")],
                hoverinfo="text",
                hoveron="points",
                mode="none",
                fill="toself",
                fillcolor=WORK[kind],
                name=between_stops.get(kind) or wording.name(kind),
            )
    last = max((end for _row, _begin, end, _text in spans["driving"]), default=day.shift_start)
    _mark_overtime(figure, day, plan)
    last = max([last, *_mark_ends_of_shifts(figure, day, plan, 2 * (last - day.shift_start))])
    _shade_rush_hours(figure, day, last)
    titles = [wording.van_title(number, trips) for number, trips in plan.by_van.items()]
    # Fixed margins, as fitting them draws it all a second time.
    left = 14 + 7 * max((len(title.encode("gbk", "replace")) for title in titles), default=0)
    figure = styled(figure, 70 + row_height * plan.vans).update_layout(
        margin={"l": left, "t": 40, "b": 30, "r": 20, "autoexpand": False}
    )
    return (
        _with_clock(figure, day.shift_start, last)
        .update_xaxes(automargin=False)
        .update_yaxes(
            tickvals=list(range(plan.vans)),
            ticktext=[f"{literal(title)} " for title in titles],
            range=[plan.vans - 0.5, -0.5],
            showgrid=False,
            automargin=False,
        )
    )


def _shade_rush_hours(figure: go.Figure, day: Day, last: float) -> None:
    midnights = range(0, int(last) + 1, DAY_MINUTES)
    hours = [
        (at + start, at + end)
        for at in midnights
        for start, end, factor in day.traffic.rush_hours
        if factor > 1
    ]
    for number, (start, end) in enumerate(
        each for each in hours if each[0] < last and each[1] > day.shift_start
    ):
        figure.add_shape(
            type="rect",
            **{"x0": start, "x1": end, "y0": 0, "y1": 1, "yref": "paper"},
            **{"fillcolor": RUSH_HOURS, "line_width": 0, "layer": "below"},
            name=_("Rush hours"),
            showlegend=number == 0,
        )


def _mark_overtime(figure: go.Figure, day: Day, plan: Plan) -> None:
    """Underline the part of each van's day that lies beyond its shift."""
    lines: list[tuple[float | None, float, str]] = []
    for row, trips in enumerate(plan.by_van.values()):
        minutes = van_minutes(day, trips)
        if (overtime := day.van(trips[0].van_type).overtime(minutes)) >= 0.5:
            back, text = (
                start_of(day, trips[0]) + minutes,
                _n(
                    "{minutes:.0f} minute of overtime",
                    "{minutes:.0f} minutes of overtime",
                    minutes=round(overtime),
                ),
            )
            lines += [(minute, row + 0.45, text) for minute in (back - overtime, back, None)]
    if lines:
        times, rows, texts = zip(*lines, strict=True)
        line = {"color": OVERTIME, "width": 3}
        figure.add_scatter(
            x=times, y=rows, mode="lines", line=line, name=_("Overtime"), hovertext=texts, hoverinfo="text"
        )


def _mark_ends_of_shifts(figure: go.Figure, day: Day, plan: Plan, longest: float) -> list[float]:
    """Mark in each van's row where its shift ends, and return those times. Shifts over `longest` are not marked."""
    ends = {
        row: start_of(day, trips[0]) + shift
        for row, trips in enumerate(plan.by_van.values())
        if (shift := day.van(trips[0].van_type).shift_minutes) <= longest
    }
    if ends:
        marker = {"symbol": "line-ns", "size": 14, "line": {"color": INK, "width": 1.5}}
        figure.add_scatter(
            x=list(ends.values()),
            y=list(ends),
            mode="markers",
            marker=marker,
            name=_("End of shift"),
            hoverinfo="name",
        )
    return list(ends.values())


def _spans(day: Day, trips: Trips) -> Iterator[tuple[str, float, float, str]]:
    schedules = [schedule(day, route) for route in trips]
    # One bar of driving lies beneath the whole shift, and shows between the stops.
    back = schedules[-1][-1].arrival
    yield "driving", schedules[0][0].arrival, back, _("Back at {time}", time=wording.clock(back))
    for earlier, later in pairwise(schedules):
        if (begin := earlier[-1].arrival) < later[0].arrival:
            yield "reloading", begin, later[0].arrival, f"{wording.clock(begin)} {_('Reloading')}"
    for lunch in (call.lunch for calls in schedules for call in calls if call.lunch):
        yield "lunch", lunch.start, lunch.end, f"{wording.clock(lunch.start)} {_('Lunch')}"
    for call in (call for calls in schedules for call in calls[:-1] if call.place.kind != "warehouse"):
        if call.start > call.arrival:
            yield "waiting", call.arrival, call.start, _about(day, call)
        yield call.place.kind, call.start, call.departure, _about(day, call)


def _about(day: Day, call: Call) -> str:
    window = wording.window(day, call.place)
    text = f"{wording.clock(call.arrival)} {literal(wording.title(call.place))}"
    return f"{text}<br>{_('Window: {window}', window=window)}" if window else text


def window_chart(day: Day, trips: Trips) -> go.Figure | None:
    """Chart a van's stops that have a window, one to a row. Return None if it has none."""
    calls = [call for route in trips for call in schedule(day, route)]
    if not (own := [call for call in calls if call.stop and day.hours(call.place) != ANY_TIME]):
        return None
    rows, figure = list(range(len(own))), go.Figure()
    hours, texts = [day.hours(call.place) for call in own], [_about(day, call) for call in own]
    first, last = day.shift_start, max(calls[-1].arrival, *(end for _start, end in hours if end < math.inf))
    bars = {
        _("Window"): ([(opening, min(closing, last)) for opening, closing in hours], WINDOW),
        _("Waiting"): ([(call.arrival, call.start) for call in own], WORK["waiting"]),
    }
    for name, (ends, colour) in bars.items():
        begins, lengths = zip(*((begin, end - begin) for begin, end in ends), strict=True)
        figure.add_bar(
            y=rows, base=begins, x=lengths, orientation="h", name=name, marker_color=colour, hoverinfo="skip"
        )
    figure.add_scatter(
        x=[call.arrival for call in own],
        y=rows,
        mode="markers",
        marker={"color": INK, "size": 8},
        name=_("Arrival"),
        hovertext=texts,
        hoverinfo="text",
    )
    figure = styled(figure.update_layout(barmode="overlay", bargap=0.3), 110 + 22 * len(rows))
    titles = [literal(wording.title(call.place)) for call in own]
    return _with_clock(figure, first, last).update_yaxes(
        tickvals=rows, ticktext=titles, autorange="reversed", showgrid=False
    )


def load_chart(day: Day, trips: Trips) -> go.Figure:
    calls, figure = [], go.Figure()
    for route in trips:
        *own, home = schedule(day, route)
        calls += [*own, home._replace(returns=0)]  # they are unloaded there
    for part, kind in (("replenishment", "store"), ("orders", "order"), ("returns", "return")):
        figure.add_scatter(
            x=[call.start for call in calls],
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
    return _with_clock(figure, day.shift_start, calls[-1].arrival).update_layout(hovermode="x")


def _with_clock(figure: go.Figure, first: int, last: float) -> go.Figure:
    minutes = last - first
    step = 30 if minutes < 240 else 60 * math.ceil(minutes / 900)
    ticks = list(range(first + -first % min(step, 60), math.ceil(last) + 1, step))
    return figure.update_xaxes(
        tickvals=ticks, ticktext=list(map(wording.clock, ticks)), range=[first, first + 1.01 * minutes + 1]
    )
