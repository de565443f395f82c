"""Past days' figures over time."""

import math
from collections.abc import Sequence
from datetime import date

import plotly.graph_objects as go

from dashboard.reporting.figures.colours import SYSTEM
from dashboard.reporting.figures.style import styled
from dashboard.reporting.history import PastDay
from dashboard.reporting.language import _

MOST_MARKERS = 62
MOST_DATES = 6
"""That fit side by side under one chart."""


def trend_charts(days: Sequence[PastDay]) -> go.Figure:
    """Chart the stored days' six trends in one figure, which is drawn much sooner than six."""
    trends: dict[str, Sequence[float | None]] = {
        _("Cost (¥)"): [day.cost for day in days],
        _("Cost an order (¥)"): [day.cost_an_order for day in days],
        _("Saving (¥)"): [day.saved for day in days],
        _("Vans"): [day.vans for day in days],
        _("Distance (km)"): [day.km for day in days],
        _("Unserved"): [day.unserved for day in days],
    }
    figure = styled(go.Figure(), 430, legend=False)
    dates, layout = [day.date for day in days], {}
    labelled = _spaced_out(dates)
    for at, (title, values) in enumerate(trends.items()):
        suffix, left, top = str(at + 1) if at else "", at % 3 / 3, 1 - at // 3 * 0.56
        highest = max((abs(value) for value in values if value), default=0)
        figure.add_scatter(
            x=dates,
            y=values,
            xaxis=f"x{suffix}",
            yaxis=f"y{suffix}",
            mode="lines+markers" if len(days) <= MOST_MARKERS else "lines",
            line={"color": SYSTEM["integrated"], "width": 1.5},
            hovertemplate="%{x|%Y-%m-%d}: %{y:,.2~f}<extra></extra>",
        )
        layout[f"xaxis{suffix}"] = {
            "domain": [left + 0.04, left + 0.31],
            "anchor": f"y{suffix}",
            "tickformat": "%m-%d",
            "tickvals": labelled,
            "tickangle": 0,
            "showgrid": False,
        }
        scale = {"tickformat": ",", "rangemode": "tozero", "dtick": 1 if highest < 5 else None}
        layout[f"yaxis{suffix}"] = {
            "domain": [top - 0.44 + 0.04, top],
            "anchor": f"x{suffix}",
            "zeroline": False,
        } | scale
        figure.add_annotation(
            text=f"<b>{title}</b>",
            x=left,
            y=top,
            xref="paper",
            yref="paper",
            xanchor="left",
            yanchor="bottom",
            showarrow=False,
        )
    return figure.update_layout(layout)


def _spaced_out(dates: Sequence[str]) -> list[str]:
    """Return dates at even steps from the first to the last, as the days' own dates may crowd together."""
    first, last = (date.fromisoformat(each).toordinal() for each in (min(dates), max(dates)))
    step = max(1, math.ceil((last - first) / (MOST_DATES - 1)))
    return [date.fromordinal(day).isoformat() for day in range(first, last + 1, step)]
