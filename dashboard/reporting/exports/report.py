"""One HTML file with the live map and charts, which opens from disk with no network."""

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from dashboard.reporting import causes, findings, punctuality, savings, tables, wording
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.html import render
from dashboard.reporting.figures.comparison import cost_chart, distance_chart, vans_chart, waterfall_chart
from dashboard.reporting.figures.route_map import route_map
from dashboard.reporting.figures.style import CONFIG
from dashboard.reporting.figures.sweeps import sweep_charts, sweep_figure
from dashboard.reporting.language import _, say
from dashboard.reporting.places import caveats


def report(handout: Handout) -> bytes:
    scenario, day, plan, points = handout.scenario, handout.day, handout.plan, handout.points
    drawn = route_map(day, plan, streets=handout.streets, tiles=False)
    sweeps = [
        {
            "title": wording.name(analysis),
            "findings": findings.about_sweep(analysis, points),
            "charts": [_embedded(sweep_figure(chart)) for chart in sweep_charts(analysis, points)],
        }
        for analysis in findings.analyses_in(points)
    ]
    listed = {
        _("The three systems"): tables.system_rows(scenario.comparison),
        _("Routes: {system}", system=wording.name(plan.system)): tables.route_rows(day, plan),
        _("Unserved"): tables.unserved_rows(day, plan),
        _("Bad rows left out"): tables.finding_rows(day.left_out),
        _("Assumptions"): tables.input_rows(scenario.question),
    }
    title, *lead = savings.lead(scenario)
    notes = (
        handout.caution,
        *caveats(day),
        *lead,
        wording.guarantee(scenario.comparison),
        *findings.about_the_day(scenario, handout.working_days, handout.past_savings),
        *punctuality.for_the_meeting(scenario.comparison, handout.variation),
        wording.assumptions(day),
        handout.stamp,
    )
    return render(
        "report.html",
        title=title,
        name=scenario.name,
        notes=list(filter(None, notes)),
        plotly=get_plotlyjs(),
        map=drawn.get_root().render(),
        charts=[_embedded(chart(scenario.plans)) for chart in (cost_chart, vans_chart, distance_chart)],
        cases={"title": _("How sure is it?"), "rows": savings.case_rows(scenario)},
        causes={
            "title": _("Why is it cheaper?"),
            "finding": causes.about_the_causes(scenario.comparison),
            "chart": _embedded(waterfall_chart(scenario.comparison)),
            "rows": causes.fleet_rows(scenario.comparison),
            "note": say(causes.HOW_USE_IS_COUNTED),
        },
        sweeps=sweeps,
        noise=findings.about_noise(points),
        tables={title: rows for title, rows in listed.items() if rows},
    )


def _embedded(figure: go.Figure) -> str:
    return str(
        figure.to_html(
            config=CONFIG, include_plotlyjs=False, full_html=False, default_height=figure.layout.height
        )
    )
