"""The deck for the meeting: the story in slides, each titled with its finding."""

import io

from dashboard.reporting.exports.deck import doubts, figures, opening, options, slides, typeface, what_ifs
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.places import caveats

CAUTION = "#B54708"
REPLACED_BY_THE_CASE = opening.three_systems, figures.cost_vans_and_distance, figures.fleet_use
"""The five options' slides say what a meeting needs of these."""


def deck(handout: Handout) -> bytes:
    presentation = slides.new_deck()
    story = (
        opening.recommendation,
        options.five_options,
        options.price_and_vans,
        options.risks,
        opening.three_systems,
        opening.maps,
        figures.cost_vans_and_distance,
        figures.waterfall,
        figures.fleet_use,
        what_ifs.sharing_and_returns,
        what_ifs.other_sweeps,
        doubts.service,
        doubts.how_sure,
        doubts.assumptions,
    )
    for add in story:
        if not (handout.case.best and add in REPLACED_BY_THE_CASE):
            add(presentation, handout)
    marks = " ".join(filter(None, (handout.caution, *caveats(handout.day, briefly=True))))
    for number, slide in enumerate(presentation.slides, 1):
        if marks:
            slides.add_text(slide, (slides.LEFT, 0.08, slides.WIDTH, 0.35), [marks], 12, colour=CAUTION)
        slides.add_text(
            slide,
            (slides.LEFT, 7.15, slides.WIDTH, 0.3),
            [f"{number} · {handout.stamp}"],
            9,
            colour=slides.GREY,
        )
    typeface.set_language(presentation)
    presentation.save(file := io.BytesIO())
    return file.getvalue()
