"""A sweep's charts as plain series, which the page draws with plotly and the deck natively."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import plotly.graph_objects as go

from dashboard.reporting import wording
from dashboard.reporting.figures.colours import SYSTEM, shade, van_colour
from dashboard.reporting.figures.style import literal, styled
from dashboard.reporting.findings import by_van_type, saving_by_size
from dashboard.reporting.language import _
from engine.model.plan import SYSTEMS
from engine.scenarios.stock_levels import STOCK_LEVELS
from engine.scenarios.sweeps.runs import Point

MOST_LABELS = 8
"""Side by side on half of an A4 page."""


@dataclass(frozen=True)
class Series:
    name: str
    colour: str
    values: dict[str, float]
    """By category."""
    partial: frozenset[str] = frozenset()
    """The categories in which stops are unserved, so that the value is not comparable."""


@dataclass(frozen=True)
class Chart:
    title: str
    axis: str
    categories: list[str]
    series: list[Series] = field(default_factory=list)
    bars: bool = False
    from_zero: bool = True


def sweep_charts(analysis: str, points: Sequence[Point]) -> list[Chart]:
    own = [point for point in points if point.analysis == analysis]
    if analysis == "network-size":
        return [_saving_chart(own)]
    is_stock = analysis == "stock"
    own.sort(key=lambda point: STOCK_LEVELS.index(point.value) if is_stock else point.run.number)
    if is_stock:
        groups = [
            (label, shade(SYSTEM["integrated"], 0 if on else 2), [p for p in own if p.sharing == on])
            for label, on in ((_("Sharing off"), False), (_("Sharing on"), True))
        ]
    elif analysis == "fleet-size":
        groups = [
            (name or _("Vans"), van_colour(number), group)
            for number, (name, group) in enumerate(by_van_type(own).items(), 1)
        ]
    else:
        groups = [(wording.name(s), SYSTEM[s], [p for p in own if p.system == s]) for s in SYSTEMS]

    def category(point: Point) -> str:
        if is_stock:
            return wording.name(point.value)
        return f"{point.run.number}" + ("" if analysis in ("capacity", "fleet-size") else "%")

    def chart(title: str, figure_of: Callable[[Point], float]) -> Chart:
        series = [
            Series(
                name,
                colour,
                {category(p): figure_of(p) for p in group},
                frozenset(category(p) for p in group if p.unserved),
            )
            for name, colour, group in groups
            if group
        ]
        return Chart(title, wording.name(analysis), list(dict.fromkeys(map(category, own))), series, is_stock)

    charts = [chart(_("Cost (¥)"), lambda point: point.cost), chart(_("Vans"), lambda point: point.vans)]
    if any(point.unserved for point in own):
        return [*charts, chart(_("Unserved"), lambda point: point.unserved)]
    return charts + (
        [chart(_("By carrier"), lambda p: p.by_carrier)] if any(p.by_carrier for p in own) else []
    )


def about_the_marks(charts: Iterable[Chart]) -> str:
    """Explain the marks for unserved stops, or return "" if the charts have none."""
    is_marked = any(series.partial for chart in charts for series in chart.series)
    return _("Crosses and hatching mark plans with unserved stops.") if is_marked else ""


def _saving_chart(points: Sequence[Point]) -> Chart:
    series = [
        Series(
            wording.name(system),
            SYSTEM[system],
            {str(n): 100 * s for n, s in saving_by_size(points, system).items()},
        )
        for system in SYSTEMS[1:]
    ]
    sizes = [str(size) for size in sorted({point.stores for point in points})]
    return Chart(_("Saved, in % of its cost"), _("Stores"), sizes, series)


def sweep_figure(chart: Chart) -> go.Figure:
    figure = go.Figure()
    for series in chart.series:
        where, values = list(series.values), list(series.values.values())
        partial = [category in series.partial for category in where]
        shared = {"x": where, "y": values, "name": literal(series.name), "yhoverformat": ",.1f"}
        if chart.bars:
            marker: dict[str, object] = {
                "color": series.colour,
                "pattern": {"shape": ["/" if flag else "" for flag in partial]},
            }
            labels = [f"{value:,.0f}" for value in values]
            figure.add_bar(
                **shared,
                marker=marker,
                text=labels,
                textposition="outside",
                textfont_size=11,
                cliponaxis=False,
            )
        else:
            marker = {"size": 9, "symbol": ["x-open" if flag else "circle" for flag in partial]}
            figure.add_scatter(**shared, mode="lines+markers", line_color=series.colour, marker=marker)
    figure = styled(figure, 300).update_yaxes(
        title=chart.title, rangemode="tozero" if chart.from_zero else "normal", tickformat=",~f"
    )
    if all(value < 8 for series in chart.series for value in map(abs, series.values.values())):
        figure.update_yaxes(dtick=1)
    if len(chart.categories) > MOST_LABELS and not chart.bars:
        figure.update_xaxes(dtick=2, tickangle=0)
    return figure.update_xaxes(
        title=chart.axis, type="category", categoryarray=chart.categories, showgrid=False
    )
