"""The last slides of the story: what could reverse the advice, and what to do next."""

from typing import Any

from dashboard.reporting import business_case, savings, story
from dashboard.reporting.exports.deck import slides
from dashboard.reporting.exports.deck.slide_map import SlideMap
from dashboard.reporting.exports.deck.slides import HEIGHT, LEFT, PALE_GREY, TOP, WIDTH
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.business_case import sensitivity_chart
from dashboard.reporting.figures.colours import SYSTEM
from dashboard.reporting.language import _

MAP_WIDTH = 4.8


def risks(presentation: Any, handout: Handout) -> None:
    if not (title := story.about_the_risks(handout.proposal)):
        return
    if not (chart := sensitivity_chart(handout.case)):
        slides.add_table(
            slides.add_slide(presentation, title),
            (LEFT, TOP, WIDTH, HEIGHT),
            savings.case_rows(handout.scenario),
            14,
        )
        return
    slide = slides.add_slide(presentation, title, _("Each change is tried alone, on one day."))
    reversals = business_case.about_the_reversals(handout.case)
    room = 0.6 * len(reversals)
    slides.add_chart(slide, (LEFT, TOP, WIDTH, HEIGHT - room), chart)
    if reversals:
        slides.add_note(
            slide, (LEFT, TOP + HEIGHT - room, WIDTH, room), " ".join(reversals), 14, slides.PALE_BLUE
        )


def next_steps(presentation: Any, handout: Handout) -> None:
    proposal = handout.proposal
    slide, steps = slides.add_slide(presentation, story.decision(proposal)), story.next_steps(proposal)
    width, height = WIDTH - MAP_WIDTH - 0.3, HEIGHT / len(steps)
    for number, step in enumerate(steps):
        top = TOP + number * height
        slides.add_box(
            slide,
            (LEFT, top, 1.9, height - 0.12),
            f"{number + 1}  {step.heading}",
            15,
            SYSTEM["integrated"],
            "#FFFFFF",
        )
        slides.add_note(slide, (LEFT + 1.9, top, width - 1.9, height - 0.12), step.text, 17, PALE_GREY)
    is_open = proposal.is_advised and handout.scenario.question.pilot.is_whole_day
    box = LEFT + WIDTH - MAP_WIDTH, TOP, MAP_WIDTH, HEIGHT - 0.12
    SlideMap(slide, box, handout).draw_stores(story.pilot_district(handout.day) if is_open else None)
