"""One HTML file with the live map and charts, which opens from disk with no network."""

from typing import Any

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from dashboard.reporting import (
    business_case,
    carrier,
    causes,
    day_facts,
    drivers_day,
    explanations,
    findings,
    punctuality,
    recommendations,
    savings,
    tables,
    verdicts,
    wording,
)
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.html import render
from dashboard.reporting.figures.base_map import base_map
from dashboard.reporting.figures.business_case import kept_vans_chart, price_charts, tornado
from dashboard.reporting.figures.comparison import cost_chart, effort_chart, waterfall_chart
from dashboard.reporting.figures.route_map import routes_drawing
from dashboard.reporting.figures.style import CONFIG
from dashboard.reporting.figures.sweeps import about_the_marks, sweep_charts, sweep_figure
from dashboard.reporting.language import _, say
from dashboard.reporting.places import caveats
from engine.model.plan import SYSTEMS


def report(handout: Handout) -> bytes:
    scenario, day, plan, points = handout.scenario, handout.day, handout.plan, handout.points
    drawn = base_map(
        routes_drawing(day, {handout.system: plan} | scenario.plans, streets=handout.streets),
        tiles=False,
        is_whole_page=True,
    )
    charted = {analysis: sweep_charts(analysis, points) for analysis in findings.analyses_in(points)}
    sweeps = [
        {
            "title": wording.name(analysis),
            "findings": findings.about_sweep(analysis, points),
            "charts": [_embedded(sweep_figure(chart).update_layout(height=250)) for chart in charts],
            "has_figures_on_bars": charts[0].bars,
            "marks": about_the_marks(charts),
        }
        for analysis, charts in charted.items()
    ]
    listed = {
        _("One, two and three fleets"): tables.system_rows(scenario.comparison),
        _("Routes: {system}", system=wording.name(plan.system)): tables.route_rows(day, plan),
        _("By carrier"): carrier.carried_rows(day, plan),
        _("Unserved"): tables.unserved_rows(day, plan),
        _("Bad rows left out"): tables.finding_rows(day.left_out),
        _("Assumptions"): tables.input_rows(scenario.question),
    }
    title = recommendations.recommendation(scenario, handout.case)
    notes = (
        handout.caution,
        *caveats(day),
        business_case.about_the_best(handout.case),
        *(sentence for sentence in savings.lead(scenario) if sentence != title),
        verdicts.guarantee(scenario.comparison),
        *findings.about_the_day(scenario, handout.working_days, handout.past_savings, not handout.case.years),
        *punctuality.for_the_meeting(scenario.comparison, handout.variation),
    )
    about_the_day = day_facts.assumptions(day), drivers_day.about_the_rules(day), handout.stamp
    small_print = *map(explanations.with_name, SYSTEMS), *about_the_day
    return render(
        "report.html",
        title=title,
        name=scenario.name,
        notes=list(filter(None, notes)),
        small_print=list(filter(None, small_print)),
        plotly=get_plotlyjs(),
        map=drawn.get_root().render(),
        charts=[_embedded(chart(scenario.plans, 250)) for chart in (cost_chart, effort_chart)],
        options=_options(handout),
        cases={"title": _("How sure is it?"), "rows": savings.case_rows(scenario)},
        causes={
            "title": _("Why is it cheaper?"),
            "finding": causes.about_the_causes(scenario.comparison),
            "chart": _embedded(waterfall_chart(causes.system_outlays(scenario.comparison))),
            "rows": causes.fleet_rows(scenario.comparison),
            "note": say(causes.HOW_USE_IS_COUNTED),
        },
        sweeps=sweeps,
        noise=findings.about_trust(points, scenario),
        tables={title: rows for title, rows in listed.items() if rows},
    )


def _options(handout: Handout) -> dict[str, Any]:
    """Return the section on the business case, or nothing until its options are known."""
    case, day = handout.case, handout.day
    if not case.best:
        return {}
    charts = [*price_charts(day, case), *filter(None, [kept_vans_chart(case)])]
    notes = (
        business_case.about_the_table(),
        case.years and business_case.about_the_year(case),
        carrier.about_the_prices(day),
    )
    return {
        "title": _("Vans or carrier?"),
        "rows": business_case.option_rows(day, case),
        "findings": business_case.findings(day, case),
        "charts": [_embedded(sweep_figure(chart).update_layout(height=270)) for chart in charts],
        "risks": business_case.about_the_risks(case),
        "tornado": _embedded(figure) if (figure := tornado(case)) else "",
        "note": " ".join(note for note in notes if note),
    }


def _embedded(figure: go.Figure) -> str:
    figure.update_layout(font_size=11)
    return str(
        figure.to_html(
            config=CONFIG, include_plotlyjs=False, full_html=False, default_height=figure.layout.height
        )
    )
