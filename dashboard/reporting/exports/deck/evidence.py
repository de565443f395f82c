"""The slides of the options, the map, and where the money comes from."""

from typing import Any

from pptx.enum.chart import XL_LABEL_POSITION

from dashboard.reporting import business_case, carrier, causes, day_facts, story, wording
from dashboard.reporting.exports.deck import slides
from dashboard.reporting.exports.deck.slide_map import SlideMap, legend
from dashboard.reporting.exports.deck.slides import HEIGHT, LEFT, TOP, WIDTH
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.colours import INK
from dashboard.reporting.figures.comparison import waterfall_bars
from dashboard.reporting.figures.sweeps import Chart, Series
from dashboard.reporting.language import _

THIN_BAR = 0.06
"""Of the highest. It would strike its label through, so that goes beneath it."""


def options(presentation: Any, handout: Handout) -> None:
    proposal, case, day = handout.proposal, handout.case, handout.day
    rows, comparison = story.option_rows(proposal), handout.scenario.comparison
    note = (
        business_case.about_the_table()
        if case.best
        else f"{day_facts.assumptions(day)} {carrier.about_the_systems(comparison)}"
    )
    slide = slides.add_slide(presentation, story.about_the_options(proposal), note.strip())
    if case.best:
        slides.add_table(slide, (LEFT, TOP, WIDTH, 3.6), rows, 15)
        sentences = [
            *filter(
                None, (business_case.about_the_break_even(day, case), business_case.about_the_doors(case))
            )
        ]
        for (left, _top, width, _height), text in zip(slides.columns(len(sentences)), sentences, strict=True):
            slides.add_note(slide, (left, TOP + 3.95, width, 1), text, 16, slides.PALE_BLUE)
        return
    slides.add_table(slide, (LEFT, TOP, WIDTH, 1.7), rows, 16)
    if fleets := causes.fleet_rows(comparison):
        slides.add_table(slide, (LEFT, TOP + 2, WIDTH, HEIGHT - 2.3), fleets, 12)


def maps(presentation: Any, handout: Handout) -> None:
    plans = [handout.scenario.plans[system] for system in ("three-stage", "integrated")]
    slide = slides.add_slide(presentation, story.about_the_routes(handout.proposal), legend(handout, plans))
    for (left, top, width, height), plan in zip(slides.columns(2), plans, strict=True):
        slides.add_text(slide, (left - 0.1, top - 0.15, width, 0.4), [wording.name(plan.system)], 17)
        SlideMap(slide, (left, top + 0.3, width, height - 0.3), handout).draw_plan(plan)


def money(presentation: Any, handout: Handout) -> None:
    slide = slides.add_slide(presentation, story.about_the_money(handout.proposal))
    steps = causes.waterfall(handout.proposal.outlays)
    bars, labels = waterfall_bars(steps), [step.label for step in steps]
    series = [
        Series(" ", INK, {label: bar.bottom for label, bar in zip(labels, bars, strict=True)}),
        Series(_("Cost (¥)"), INK, {label: bar.height for label, bar in zip(labels, bars, strict=True)}),
    ]
    chart = Chart(_("Cost a day"), "", labels, series, bars=True)
    beneath, drawn = slides.add_chart(slide, slides.columns(1)[0], chart, stacked=True).series
    beneath.format.fill.background()
    beneath.data_labels.show_value = drawn.data_labels.show_value = False
    thin = THIN_BAR * max(bar.height for bar in bars)
    for point, below, step, bar in zip(drawn.points, beneath.points, steps, bars, strict=True):
        slides.fill(point.format, bar.colour)
        if bar.height < thin < bar.bottom:
            slides.write(below.data_label.text_frame, [bar.text], 16, True)
            below.data_label.position = XL_LABEL_POSITION.INSIDE_END
            continue
        is_dark = step.is_total and step.option in ("integrated", "mixed")
        slides.write(point.data_label.text_frame, [bar.text], 16, True, "#FFFFFF" if is_dark else INK)
