"""The slides of the sweeps that have been run."""

from collections.abc import Sequence
from typing import Any

from dashboard.reporting import findings, story, wording
from dashboard.reporting.exports.deck import slides
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.sweeps import about_the_marks, sweep_charts
from dashboard.reporting.language import _
from engine.scenarios.sweeps.runs import MEETING_ANALYSES


def sharing_and_returns(presentation: Any, handout: Handout) -> None:
    analyses = [each for each in reversed(MEETING_ANALYSES) if each in findings.analyses_in(handout.points)]
    _add_sweeps(presentation, handout, story.about_sharing_and_returns(handout.points), analyses)


def other_sweeps(presentation: Any, handout: Handout) -> None:
    """Add the sweeps that the user ran besides, two to a slide."""
    analyses = [each for each in findings.analyses_in(handout.points) if each not in MEETING_ANALYSES]
    for first in range(0, len(analyses), 2):
        pair = analyses[first : first + 2]
        title = _("What else was tried: {names}.", names=_(", ").join(map(wording.name, pair)))
        _add_sweeps(presentation, handout, title, pair)


def _add_sweeps(presentation: Any, handout: Handout, title: str, analyses: Sequence[str]) -> None:
    if not analyses:
        return
    charts = [sweep_charts(each, handout.points)[0] for each in analyses]
    haste = findings.about_haste(handout.points, handout.scenario.plans["integrated"])
    slide = slides.add_slide(presentation, title, f"{haste} {about_the_marks(charts)}".strip())
    for (left, top, width, height), analysis, chart in zip(
        slides.columns(len(charts)), analyses, charts, strict=True
    ):
        slides.add_note(
            slide,
            (left, top, width, 0.85),
            findings.main_finding(analysis, handout.points),
            16,
            slides.PALE_BLUE,
        )
        slides.add_chart(slide, (left, top + 0.95, width, height - 0.95), chart)
