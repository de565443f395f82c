"""A fleet's best cost and lower bound over the time of its solve."""

import plotly.graph_objects as go

from dashboard.reporting.figures.style import styled
from dashboard.reporting.language import _
from engine.model.plan import Effort


def progress_chart(effort: Effort, colour: str) -> go.Figure:
    figure, shown = go.Figure(), []
    for column, label, dash in ((1, _("Best plan"), "solid"), (2, _("No plan can cost less"), "dot")):
        steps = [(entry[0], value) for entry in effort.history if (value := entry[column])]
        if steps:
            seconds, costs = zip(*steps, (effort.seconds, steps[-1][1]), strict=True)
            figure.add_scatter(
                x=seconds,
                y=costs,
                name=label,
                mode="lines",
                line={"shape": "hv", "color": colour, "dash": dash},
            )
            shown.append(costs[-1])
    figure = styled(figure, 260).update_xaxes(title=_("Seconds"))
    # The first plans cost several times the last, and would flatten the part that matters.
    return figure.update_yaxes(
        title=_("Cost (¥)"), range=[0.9 * min(shown), 1.2 * max(shown)] if shown else None
    )
