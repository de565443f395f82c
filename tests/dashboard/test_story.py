"""The story for the board: its slides, and the same figures wherever they are given."""

import io
import re
import sys
from dataclasses import replace
from html import unescape

import openpyxl
import pptx
import pytest
from streamlit.testing.v1 import AppTest

from dashboard.reporting import story
from dashboard.reporting.exports.catalogue import EXPORTS
from dashboard.reporting.exports.deck import slides
from dashboard.reporting.exports.handout import Handout
from dashboard.state import first_result
from tests.dashboard.test_findings import scenario
from tests.support.days import two_stores


@pytest.fixture(scope="module")
def handout():
    stored = first_result.answering(first_result.first_request())
    return Handout(stored.scenario, points=stored.points, origin=stored.request.dataset.origin)


def slide_texts(handout):
    slides = pptx.Presentation(io.BytesIO(EXPORTS["deck.pptx"](handout))).slides
    return [[shape.text for shape in slide.shapes if shape.has_text_frame and shape.text] for slide in slides]


def test_seven_slides_ask_for_a_decision_and_say_nothing_twice(handout):
    slides = slide_texts(handout)
    main = [texts for texts in slides if not texts[-1].endswith("Appendix")]
    assert len(main) == 7 and main == slides[:7] and len(slides) > 7
    assert main[-1][0].startswith("We ask you to approve a pilot in ")
    assert all(texts[0].endswith(".") for texts in slides)
    figures = re.findall(
        r"¥[\d,]+(?:\.\d+)?|\d+\.\d%", " ".join(text for texts in main for text in texts).replace("¥7.50", "")
    )
    assert len(figures) == len(set(figures)) > 5
    assert not re.search(r"\.csv|typical|\b[SC]\d\d", str(slides))


def test_the_page_the_slides_the_report_and_the_workbook_give_the_same_figures(handout, monkeypatch):
    # Streamlit leaves its page as the main module, which later tests' child processes would run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])

    def page():
        from dashboard.state.first_result import first_request
        from dashboard.views import meeting, session

        meeting.page(session.open_session(), first_request())

    app = AppTest.from_function(page, default_timeout=60).run()
    assert not app.exception
    book = openpyxl.load_workbook(io.BytesIO(EXPORTS["plan.xlsx"](handout)))
    texts = (
        unescape(" ".join(each.proto.body for each in app.get("html"))),
        str(slide_texts(handout)[0]),
        unescape(EXPORTS["report.html"](handout).decode()),
        str(list(book["Options"].values)),
    )
    figures = [figure.value for figure in handout.proposal.key_figures()]
    assert all(words in text for text in texts for words in (handout.proposal.title, *figures))
    # The figures are the differences of the table of options, which the workbook has too.
    three, *others = story.option_rows(handout.proposal)
    (best,) = (row for row in others if row["Option"].endswith("✓"))
    year, order, vans = (three[column] - best[column] for column in ("¥ a year", "¥ an order", "Vans"))
    assert figures == [f"¥{year:,} less", f"¥{order:.2f} less", f"{vans} fewer"]
    assert tuple(best.values()) in list(book["Options"].values)


def test_no_saving_and_no_pilot_is_claimed_where_the_work_differs():
    proposal = Handout(scenario(two_stores(online_base="stores"))).proposal
    assert [figure.label for figure in proposal.key_figures()] == ["Cost with one fleet", "Vans", "Unserved"]
    assert story.decision(proposal) == "We ask for a further check before any change."
    assert "Pilot" not in [step.heading for step in story.next_steps(proposal)]


def test_real_days_give_the_year_until_the_case_has_one(handout):
    year = replace(handout, points=(), past_savings=(1000, 2002), working_days=10).proposal.key_figures()[0]
    assert year == ("Cost a year", "¥15,010 less", "from 2 stored days")


def test_one_fleets_lead_is_claimed_only_where_every_return_rate_bears_it_out():
    points = first_result.answering(first_result.first_request()).points
    claim = "One fleet costs less than three at every return rate."
    assert story.about_sharing_and_returns(points) == claim
    at = next(n for n, p in enumerate(points) if (p.analysis, p.system) == ("return-rate", "integrated"))
    for change in ({"cost": 1e6}, {"unserved": 1}):
        changed = [*points[:at], replace(points[at], **change), *points[at + 1 :]]
        assert story.about_sharing_and_returns(changed) != claim


def test_a_row_whose_text_wraps_is_higher_and_the_table_stays_in_its_box():
    slide = slides.add_slide(slides.new_deck(), "Assumptions")
    rows = [{"Setting": "Vans", "Value": "45"}, {"Setting": "车型", "Value": "每公里费用" * 8}]
    slides.add_table(slide, (1, 2, 6, 1), rows, 9)
    table = next(shape.table for shape in slide.shapes if shape.has_table)
    header, short, wrapped = (row.height.inches for row in table.rows)
    assert header == short and wrapped > 1.5 * short
    assert header + short + wrapped <= 1
