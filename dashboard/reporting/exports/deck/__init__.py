"""The deck for the board: about seven slides that ask for a decision, and an appendix."""

import io
from typing import Any

from dashboard.reporting.exports.cell_text import for_xml
from dashboard.reporting.exports.deck import appendix, closing, evidence, opening, slides, typeface, what_ifs
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.language import _
from dashboard.reporting.origin import about_the_date
from dashboard.reporting.places import caveats

CAUTION = "#B54708"
STORY = (
    opening.recommendation,
    evidence.options,
    evidence.maps,
    evidence.money,
    what_ifs.sharing_and_returns,
    closing.risks,
    closing.next_steps,
)
APPENDIX = (
    appendix.price_and_vans,
    what_ifs.other_sweeps,
    appendix.service,
    appendix.range_of_the_saving,
    appendix.assumptions,
)


def deck(handout: Handout) -> bytes:
    presentation = slides.new_deck()
    for add in STORY:
        add(presentation, handout)
    story_length = len(presentation.slides)
    for add in APPENDIX:
        add(presentation, handout)
    for number, slide in enumerate(presentation.slides, 1):
        _add_margins(slide, handout, str(number), is_appendix=number > story_length)
    presentation.slides[0].notes_slide.notes_text_frame.text = for_xml(
        " ".join((handout.stamp, *caveats(handout.day)))
    )
    typeface.set_language(presentation)
    presentation.save(file := io.BytesIO())
    return file.getvalue()


def _add_margins(slide: Any, handout: Handout, number: str, is_appendix: bool) -> None:
    """Mark a slide with its number and its day, and with any caution, as it may be shown alone."""
    if marks := " ".join(filter(None, (handout.caution, *caveats(handout.day, briefly=True)))):
        slides.add_text(slide, (slides.LEFT, 0.08, slides.WIDTH, 0.35), [marks], 11, colour=CAUTION)
    date = about_the_date(handout.origin) if handout.origin.day[:1].isdigit() else ""
    footer = " · ".join(filter(None, (number, _("Appendix") if is_appendix else "", date)))
    slides.add_text(slide, (slides.LEFT, 7.15, slides.WIDTH, 0.3), [footer], 10, colour=slides.GREY)
