"""The appendix: service and punctuality, the range of the saving, and the assumptions."""

from typing import Any

from dashboard.reporting import (
    business_case,
    findings,
    punctuality,
    recommendations,
    savings,
    tables,
    verdicts,
)
from dashboard.reporting.exports.deck import slides
from dashboard.reporting.exports.deck.slides import HEIGHT, LEFT, TOP, WIDTH
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.business_case import kept_vans_chart, price_charts
from dashboard.reporting.language import _


def service(presentation: Any, handout: Handout) -> None:
    comparison = handout.scenario.comparison
    results = punctuality.simulated(comparison, handout.variation)
    title, note = (
        recommendations.about_the_service(comparison),
        punctuality.about_the_simulation(handout.variation),
    )
    slide, notes = (
        slides.add_slide(presentation, title, note),
        list(findings.about_store_stock(handout.scenario)),
    )
    slides.add_table(
        slide,
        (LEFT, TOP, WIDTH, HEIGHT - 0.6 * len(notes) - 0.4),
        punctuality.system_rows(comparison, results),
        20,
    )
    slides.add_text(slide, (LEFT, TOP + HEIGHT - 0.6 * len(notes) - 0.2, WIDTH, 0.6 * len(notes)), notes, 16)


def price_and_vans(presentation: Any, handout: Handout) -> None:
    case = handout.case
    if charts := [*price_charts(handout.day, case)[:1], *filter(None, [kept_vans_chart(case)])]:
        slide = slides.add_slide(
            presentation, _("The cost depends on the price of a parcel and on the vans that are kept.")
        )
        for box, chart in zip(slides.columns(len(charts)), charts, strict=True):
            slides.add_chart(slide, box, chart)


def range_of_the_saving(presentation: Any, handout: Handout) -> None:
    """Add the other ways to run three fleets, unless the slide on the risks has shown them."""
    scenario = handout.scenario
    if business_case.sensitivity_rows(handout.case) and (sentences := savings.about_the_range(scenario)):
        note = " ".join(filter(None, (*sentences[1:], verdicts.guarantee(scenario.comparison))))
        slide = slides.add_slide(presentation, sentences[0], note)
        slides.add_table(slide, (LEFT, TOP, WIDTH, HEIGHT - 0.5), savings.case_rows(scenario), 14)


def assumptions(presentation: Any, handout: Handout) -> None:
    scenario = handout.scenario
    notes = (
        _(
            "The plan for one fleet: {quality}.",
            quality=verdicts.quality(handout.day, scenario.plans["integrated"]),
        ),
        findings.about_trust(handout.points, scenario),
        business_case.about_the_year(handout.case) if handout.case.years else "",
        "" if scenario.cases else _("These figures hold for one set of assumptions: no others were tried."),
    )
    title = _("These figures rest on one day and on the assumptions below.")
    slide = slides.add_slide(presentation, title, " ".join(filter(None, notes)))
    rows = tables.input_rows(scenario.question)
    middle = (len(rows) + 1) // 2
    for box, half in zip(slides.columns(2), (rows[:middle], rows[middle:]), strict=True):
        slides.add_table(
            slide, (*box[:3], HEIGHT - 0.4), half, 13 if middle < 12 else 11 if middle < 16 else 9
        )
