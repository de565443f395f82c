"""What all charts share."""

import re

import plotly.graph_objects as go

from dashboard.reporting.figures.colours import GRID, INK

CONFIG = {"displayModeBar": False, "responsive": True}


def literal(text: str) -> str:
    """Escape text for Plotly, which reads tags, entities, formulas and templates in its labels."""
    return re.sub(r"[&<>$%{}\\]", lambda found: f"&#{ord(found[0])};", text)


def styled(figure: go.Figure, height: int, legend: bool = True) -> go.Figure:
    figure.update_layout(
        template="none",
        height=height,
        margin={"l": 10, "r": 10, "t": 32, "b": 10},
        font={"color": INK, "size": 13, "family": "Source Sans, Segoe UI, PingFang SC, sans-serif"},
        showlegend=legend,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        dragmode=False,
        paper_bgcolor="white",
        plot_bgcolor="white",
    )
    figure.update_xaxes(gridcolor=GRID, zeroline=False, automargin=True)
    return figure.update_yaxes(gridcolor=GRID, zeroline=False, automargin=True)
