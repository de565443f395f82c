"""How fast a short and a long leg are driven, hour by hour."""

import plotly.graph_objects as go

from dashboard.reporting.figures.colours import INK, SYSTEM
from dashboard.reporting.figures.style import styled
from dashboard.reporting.language import _
from engine.model.traffic import Traffic

LEGS_KM = {20: SYSTEM["integrated"], 2: INK}
"""With their colours. A van's first and last legs are about as long as the one, and most others as short as the other."""


def speed_chart(traffic: Traffic) -> go.Figure:
    figure, periods = go.Figure(), traffic.periods
    for km, colour in LEGS_KM.items() if len(traffic.speeds) > 1 else list(LEGS_KM.items())[:1]:
        free_kmh = 60 * km / traffic.free_minutes(1000 * km)
        figure.add_scatter(
            x=[minute / 60 for period in periods for minute in (period.start, period.end)],
            y=[round(free_kmh / period.factor) for period in periods for _end in range(2)],
            mode="lines",
            line={"color": colour, "width": 2},
            name=_("{km} km leg", km=km),
            hovertemplate="%{y} km/h<extra></extra>",
        )
    figure = styled(figure, 150, legend=len(figure.data) > 1)
    figure.update_layout(font_size=11, margin={"l": 6, "r": 16, "t": 24, "b": 6})
    hours = range(0, 25, 6)
    figure.update_xaxes(tickvals=list(hours), ticktext=[f"{hour}:00" for hour in hours], range=[0, 24])
    return figure.update_yaxes(title={"text": _("km/h"), "standoff": 4}, rangemode="tozero")
