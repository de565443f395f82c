"""The slides' story as one HTML file, with a live map and charts. It opens from disk with no network."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from dashboard.reporting import (
    business_case,
    carrier,
    day_facts,
    explanations,
    findings,
    punctuality,
    recommendations,
    savings,
    story,
    tables,
    verdicts,
    wording,
)
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.html import render
from dashboard.reporting.figures.base_map import base_map
from dashboard.reporting.figures.business_case import price_charts
from dashboard.reporting.figures.comparison import cost_chart, waterfall_chart
from dashboard.reporting.figures.route_map import routes_drawing
from dashboard.reporting.figures.style import CONFIG
from dashboard.reporting.figures.sweeps import about_the_marks, sweep_charts, sweep_figure
from dashboard.reporting.language import _
from dashboard.reporting.places import caveats
from dashboard.reporting.tables import Row
from engine.model.plan import SYSTEMS
from engine.scenarios.sweeps.runs import ANALYSES, MEETING_ANALYSES


class Section(NamedTuple):
    title: str
    sentences: Sequence[str] = ()
    rows: Sequence[Row] = ()
    charts: Sequence[go.Figure] = ()
    map: str = ""
    note: str = ""
    steps: Sequence[story.NextStep] = ()


def report(handout: Handout) -> bytes:
    proposal, day = handout.proposal, handout.day
    return render(
        "report.html",
        title=proposal.title,
        cautions=" ".join(filter(None, (handout.caution, *caveats(day)))),
        figures=proposal.key_figures(),
        qualifiers=" ".join((_("The day: {size}.", size=day_facts.size(day)), *story.qualifiers(proposal))),
        story=[section for section in _story(handout) if section.title],
        appendix_title=_("Appendix"),
        appendix=[section for section in _appendix(handout) if section.rows or section.charts],
        stamp=handout.stamp,
        plotly=get_plotlyjs(),
        embedded=_embedded,
    )


def _story(handout: Handout) -> list[Section]:
    """Return the sections that follow the slides."""
    proposal, case, day, scenario = handout.proposal, handout.case, handout.day, handout.scenario
    drawing = routes_drawing(day, {handout.system: handout.plan} | scenario.plans, streets=handout.streets)
    return [
        Section(
            story.about_the_options(proposal),
            [business_case.about_the_break_even(day, case), business_case.about_the_doors(case)],
            story.option_rows(proposal),
            [sweep_figure(chart) for chart in price_charts(day, case)[:1]] or [cost_chart(scenario.plans)],
            note=business_case.about_the_table()
            if case.best
            else carrier.about_the_systems(scenario.comparison),
        ),
        Section(
            story.about_the_routes(proposal),
            map=base_map(drawing, tiles=False, is_whole_page=True).get_root().render(),
        ),
        Section(story.about_the_money(proposal), charts=[waterfall_chart(proposal.outlays)]),
        *_sweeps(handout, MEETING_ANALYSES[::-1]),
        Section(story.about_the_risks(proposal), rows=story.risk_rows(proposal)),
        Section(story.decision(proposal), steps=story.next_steps(proposal)),
    ]


def _sweeps(handout: Handout, analyses: Sequence[str]) -> Iterator[Section]:
    for analysis in (each for each in analyses if each in findings.analyses_in(handout.points)):
        charts = sweep_charts(analysis, handout.points)[:1]
        note = " ".join((*findings.further_findings(analysis, handout.points), about_the_marks(charts)))
        yield Section(
            findings.main_finding(analysis, handout.points), charts=list(map(sweep_figure, charts)), note=note
        )


def _appendix(handout: Handout) -> list[Section]:
    scenario, day, plan, case = handout.scenario, handout.day, handout.plan, handout.case
    comparison, simulated = scenario.comparison, punctuality.simulated(scenario.comparison, handout.variation)
    assumptions = (
        *map(explanations.with_name, SYSTEMS),
        day_facts.assumptions(day),
        business_case.about_the_year(case) if case.years else "",
        findings.about_trust(handout.points, scenario),
    )
    return [
        *_sweeps(handout, [each for each in ANALYSES if each not in MEETING_ANALYSES]),
        Section(
            recommendations.about_the_service(comparison),
            list(findings.about_store_stock(scenario)),
            punctuality.system_rows(comparison, simulated),
            note=punctuality.about_the_simulation(handout.variation),
        ),
        Section(
            _("How sure is it?"),
            savings.about_the_range(scenario),
            savings.case_rows(scenario) if business_case.sensitivity_rows(case) else (),
        ),
        Section(
            _("One, two and three fleets"), [verdicts.guarantee(comparison)], tables.system_rows(comparison)
        ),
        Section(_("Routes: {system}", system=wording.name(plan.system)), rows=tables.route_rows(day, plan)),
        Section(_("By carrier"), rows=carrier.carried_rows(day, plan)),
        Section(_("Unserved"), rows=tables.unserved_rows(day, plan)),
        Section(_("Bad rows left out"), rows=tables.finding_rows(day.left_out)),
        Section(
            _("Assumptions"),
            rows=tables.input_rows(scenario.question),
            note=" ".join(filter(None, assumptions)),
        ),
    ]


def _embedded(figure: go.Figure) -> str:
    figure.update_layout(font_size=11, height=240)
    return str(
        figure.to_html(
            config=CONFIG, include_plotlyjs=False, full_html=False, default_height=figure.layout.height
        )
    )
