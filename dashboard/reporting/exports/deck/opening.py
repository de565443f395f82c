"""The first slide: the recommendation in three figures, and a picture of what would change."""

from collections.abc import Collection
from typing import Any

from pptx.enum.shapes import MSO_SHAPE

from dashboard.reporting import business_case, day_facts, story
from dashboard.reporting.exports.deck import slides
from dashboard.reporting.exports.deck.slides import GREY, PALE_BLUE, PALE_GREY, TOP
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.colours import BY_CARRIER, INK, OPTION, SYSTEM, WORK
from dashboard.reporting.language import _
from dashboard.reporting.proposal import KeyFigure
from engine.model.plan import DUTIES, FLEETS

CARD_HEIGHT, PICTURE_HEIGHT = 1.7, 3.1
CUSTOMERS = ("order", "return")


def recommendation(presentation: Any, handout: Handout) -> None:
    proposal = handout.proposal
    size = _("The day: {size}.", size=day_facts.size(handout.day))
    slide = slides.add_slide(presentation, proposal.title, " ".join((size, *story.qualifiers(proposal))))
    figures = proposal.key_figures()
    for (left, top, width, _height), figure in zip(slides.columns(len(figures)), figures, strict=True):
        _card(slide, (left, top, width, CARD_HEIGHT), figure)
    headings = {
        "three-stage": _("At present"),
        proposal.option: _("Proposed") if proposal.is_advised else _("Compared"),
    }
    for (left, _top, width, _height), (option, heading) in zip(
        slides.columns(2), headings.items(), strict=True
    ):
        _picture(slide, (left, TOP + CARD_HEIGHT + 0.2, width, PICTURE_HEIGHT), heading, option)


def _card(slide: Any, box: slides.Box, figure: KeyFigure) -> None:
    left, top, width, height = box
    slides.add_box(slide, box, figure.value, 27, PALE_BLUE, SYSTEM["integrated"])
    slides.add_box(slide, (left, top + 0.08, width, 0.4), figure.label, 16, PALE_BLUE, GREY)
    if figure.note:
        slides.add_box(slide, (left, top + height - 0.45, width, 0.4), figure.note, 12, PALE_BLUE, GREY)


def _picture(slide: Any, box: slides.Box, heading: str, option: str) -> None:
    """Draw a row for each fleet of an option, and for its carrier, with the work that it does."""
    left, top, width, height = box
    slides.add_box(slide, box, "", 0, PALE_GREY)
    title = _("{term}: {meaning}", term=heading, meaning=business_case.option_name(option))
    is_dark = option in ("integrated", "mixed")
    slides.add_box(slide, (left, top, width, 0.5), title, 15, OPTION[option], "#FFFFFF" if is_dark else INK)
    rows = _who_does_what(option)
    first = top + 0.5 + (height - 0.5 - 0.82 * len(rows)) / 2 + 0.08
    steps = {"store": _("Replenish stores"), "order": _("Deliver orders"), "return": _("Collect returns")}
    step_width = (width - 1.25) / len(steps)
    for number, (name, kinds) in enumerate(rows.items()):
        row_top, is_carrier = first + 0.82 * number, name == _("Carrier")
        slides.add_box(slide, (left + 0.05, row_top, 1.05, 0.66), name, 13, PALE_GREY)
        for place, (kind, text) in enumerate(steps.items()):
            if kind in kinds:
                step = (left + 1.15 + place * step_width, row_top, step_width - 0.04, 0.66)
                colours = (BY_CARRIER, INK) if is_carrier else (WORK[kind], "#FFFFFF")
                slides.add_box(slide, step, text, 13, *colours, MSO_SHAPE.PENTAGON)


def _who_does_what(option: str) -> dict[str, Collection[str]]:
    if option not in FLEETS:
        return {
            _("Own vans"): DUTIES["integrated" if option == "mixed" else "replenishment"],
            _("Carrier"): CUSTOMERS,
        }
    if option == "integrated":
        return {_("Own vans"): DUTIES[option]}
    return {
        _("Fleet {number}", number=number): DUTIES[fleet] for number, fleet in enumerate(FLEETS[option], 1)
    }
