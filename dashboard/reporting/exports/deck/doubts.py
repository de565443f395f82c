"""The last slides: service and punctuality, how sure the figures are, and what they rest on."""

from typing import Any

from dashboard.reporting import (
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
from dashboard.reporting.language import _


def service(presentation: Any, handout: Handout) -> None:
    comparison = handout.scenario.comparison
    results = punctuality.simulated(comparison, handout.variation)
    slide = slides.add_slide(
        presentation,
        recommendations.about_the_service(comparison),
        punctuality.about_the_simulation(handout.variation),
    )
    slides.add_table(slide, (LEFT, TOP, WIDTH, 2), punctuality.system_rows(comparison, results), 15)
    notes = [punctuality.about_punctuality(results), *findings.about_store_stock(handout.scenario)]
    slides.add_text(slide, (LEFT, TOP + 2.3, WIDTH, HEIGHT - 2.3), notes, 17)


def how_sure(presentation: Any, handout: Handout) -> None:
    scenario = handout.scenario
    title, *more = savings.about_the_range(scenario) or [
        _("The other fair assumptions give no range.")
        if scenario.cases
        else _("These figures hold for one set of assumptions: no others were tried.")
    ]
    quality = _(
        "The plan for one fleet: {quality}.",
        quality=verdicts.quality(handout.day, scenario.plans["integrated"]),
    )
    slide = slides.add_slide(presentation, title, findings.about_trust(handout.points, handout.scenario))
    notes = (*more, savings.about_reloading(scenario), quality, verdicts.guarantee(scenario.comparison))
    slides.add_text(slide, (LEFT, TOP - 0.1, WIDTH, 1.2), [" ".join(filter(None, notes))], 15)
    rows = savings.case_rows(scenario) or tables.system_rows(scenario.comparison)
    slides.add_table(slide, (LEFT, TOP + 1.15, WIDTH, HEIGHT - 1.3), rows, 11 if scenario.cases else 15)


def assumptions(presentation: Any, handout: Handout) -> None:
    slide = slides.add_slide(presentation, _("These figures rest on one day and on the assumptions below."))
    rows = tables.input_rows(handout.scenario.question)
    middle = (len(rows) + 1) // 2
    for box, half in zip(slides.columns(2), (rows[:middle], rows[middle:]), strict=True):
        slides.add_table(slide, box, half, 13 if middle < 12 else 11 if middle < 16 else 9)
