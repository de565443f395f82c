"""The slides of the business case: the five options, the price and the vans to keep, and what could reverse it."""

from typing import Any

from dashboard.reporting import business_case, carrier
from dashboard.reporting.exports.deck import slides
from dashboard.reporting.exports.deck.slides import HEIGHT, LEFT, TOP, WIDTH
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.business_case import kept_vans_chart, price_charts
from dashboard.reporting.language import _


def five_options(presentation: Any, handout: Handout) -> None:
    case, day = handout.case, handout.day
    if not case.best:
        return
    title = _("The cheapest of five options is “{option}”.", option=business_case.option_name(case.best))
    slide = slides.add_slide(
        presentation, title, f"{business_case.about_the_table()} {carrier.about_the_prices(day)}"
    )
    slides.add_table(slide, (LEFT, TOP, WIDTH, 3), business_case.option_rows(day, case), 15)
    notes = (
        business_case.about_the_doors(case),
        business_case.about_the_payback(case),
        case.years and business_case.about_the_year(case),
    )
    slides.add_text(slide, (LEFT, TOP + 3.3, WIDTH, HEIGHT - 3.3), [note for note in notes if note], 17)


def price_and_vans(presentation: Any, handout: Handout) -> None:
    case, day = handout.case, handout.day
    if charts := [*price_charts(day, case)[:1], *filter(None, [kept_vans_chart(case)])]:
        title = business_case.about_the_break_even(day, case) or business_case.about_the_doors(case)
        slide = slides.add_slide(presentation, title, carrier.about_the_prices(day))
        for box, chart in zip(slides.columns(len(charts)), charts, strict=True):
            slides.add_chart(slide, box, chart)


def risks(presentation: Any, handout: Handout) -> None:
    if sentences := business_case.about_the_risks(handout.case):
        slide = slides.add_slide(presentation, sentences[0], carrier.about_the_prices(handout.day))
        slides.add_text(slide, (LEFT, TOP - 0.1, WIDTH, 0.7), [" ".join(sentences[1:])], 15)
        slides.add_table(
            slide, (LEFT, TOP + 0.6, WIDTH, HEIGHT - 0.7), business_case.sensitivity_rows(handout.case), 11
        )
