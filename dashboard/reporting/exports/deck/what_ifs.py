"""The slides of the sweeps that have been run."""

from collections.abc import Sequence
from typing import Any

from dashboard.reporting import findings, wording
from dashboard.reporting.exports.deck import slides
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.sweeps import Chart, about_the_marks, sweep_charts
from engine.scenarios.sweeps.runs import MEETING_ANALYSES


def sharing_and_returns(presentation: Any, handout: Handout) -> None:
    for analysis in reversed(MEETING_ANALYSES):
        if analysis in findings.analyses_in(handout.points):
            _one_sweep(presentation, handout, analysis)


def _one_sweep(presentation: Any, handout: Handout, analysis: str) -> None:
    sentences = findings.about_sweep(analysis, handout.points) or [wording.name(analysis)]
    # Of returns, the whole span says more than its steps.
    title, *more = reversed(sentences) if analysis == "return-rate" else sentences
    charts = sweep_charts(analysis, handout.points)
    del charts[1:-1]  # three are too narrow to read, and unserved stops matter more than vans
    slide = slides.add_slide(presentation, title, _footnote(handout, charts, *more))
    for box, chart in zip(slides.columns(len(charts)), charts, strict=True):
        slides.add_chart(slide, box, chart)


def other_sweeps(presentation: Any, handout: Handout) -> None:
    """They share one slide, which keeps the deck short. The report has all their charts."""
    analyses = [each for each in findings.analyses_in(handout.points) if each not in MEETING_ANALYSES]
    if len(analyses) == 1:
        _one_sweep(presentation, handout, analyses[0])
    elif analyses:
        sentences = [findings.about_sweep(each, handout.points) or [wording.name(each)] for each in analyses]
        charts = [sweep_charts(each, handout.points)[0] for each in analyses]
        slide = slides.add_slide(presentation, sentences[0][0], _footnote(handout, charts))
        for (left, top, width, height), chart, own in zip(
            slides.columns(len(analyses)), charts, sentences, strict=True
        ):
            slides.add_chart(slide, (left, top, width, height - 1.3), chart)
            slides.add_text(slide, (left, top + height - 1.25, width, 1.25), [" ".join(own)], 12)


def _footnote(handout: Handout, charts: Sequence[Chart], *sentences: str) -> str:
    trust = findings.about_trust(handout.points, handout.scenario)
    return " ".join(filter(None, (*sentences, trust, about_the_marks(charts))))
