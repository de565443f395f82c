"""The daily plan as an Excel workbook."""

import io
import math
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter

from dashboard.reporting import (
    business_case,
    carrier,
    causes,
    day_facts,
    drivers_day,
    punctuality,
    savings,
    stock_gaps,
    tables,
    verdicts,
    wording,
)
from dashboard.reporting.exports.cell_text import width
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.language import _, say
from dashboard.reporting.picks import pick_rows
from dashboard.reporting.places import caveats, unplaced_rows
from dashboard.reporting.tables import Row

WIDEST_COLUMN = 60
"""In Latin letters. Longer text wraps."""


def workbook(handout: Handout) -> bytes:
    day, plan, scenario = handout.day, handout.plan, handout.scenario
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        marks = [handout.caution, handout.stamp]
        summary = [
            *(_about_the_saving(handout) if scenario.comparison.has_all_systems else [wording.figures(plan)]),
            day_facts.assumptions(day),
            drivers_day.about_the_rules(day),
            *marks,
            *caveats(day),
        ]
        _sheet(book, _("Summary"), summary, tables.system_rows(scenario.comparison, whole_from=math.inf))
        _sheet(
            book,
            _("Routes"),
            [wording.name(plan.system), *marks, *caveats(day)],
            tables.route_rows(day, plan),
        )
        if not day.estimated:
            _sheet(book, _("Pick lists"), marks, pick_rows(day, handout.real_vans(), handout.real_parcels()))
        _sheet(book, _("Unserved"), [], tables.unserved_rows(day, plan))
        if day.by_product:
            _sheet(book, _("Out of stock"), marks, stock_gaps.shortage_rows(day))
            _sheet(
                book, _("Detours for stock"), [say(stock_gaps.ESTIMATES), *marks], stock_gaps.detour_rows(day)
            )
        if punctuality.is_timed(day):
            _punctuality_sheets(book, handout)
        if day.unplaced:
            _sheet(book, _("Unplaced"), [], unplaced_rows(day))
        if day.left_out:
            _sheet(book, _("Bad rows left out"), [], tables.finding_rows(day.left_out))
        _sheet(book, _("Settings"), [], tables.input_rows(scenario.question))
        _sheet(book, _("Costs"), marks, causes.cost_rows(scenario.comparison))
        prices = carrier.about_the_prices(day)
        if plan.by_carrier:
            _sheet(book, _("By carrier"), [prices, *marks], carrier.carried_rows(day, plan))
        if handout.case.best:
            notes = [
                handout.proposal.title,
                *_key_figures(handout),
                *business_case.findings(day, handout.case),
                prices,
            ]
            _sheet(book, _("Options"), [*notes, *marks], business_case.option_rows(day, handout.case))
        for van, trips in () if day.estimated else plan.by_van.items():
            _sheet(
                book,
                _("Van {number}", number=van),
                [
                    trips[0].van_type or "",
                    handout.drivers[van].text if van in handout.drivers else "",
                    *marks,
                ],
                tables.van_rows(day, trips, every_column=True),
            )
    return file.getvalue()


def _about_the_saving(handout: Handout) -> list[str]:
    scenario = handout.scenario
    return [
        verdicts.headline(scenario.comparison),
        *(() if handout.case.best else _key_figures(handout)),
        carrier.about_the_systems(scenario.comparison),
        savings.about_reloading(scenario),
        *savings.about_the_range(scenario),
    ]


def _key_figures(handout: Handout) -> list[str]:
    return [
        _("{term}: {meaning}", term=label, meaning=_(", ").join(filter(None, (value, note))))
        for label, value, note in handout.proposal.key_figures()
    ]


def _punctuality_sheets(book: Any, handout: Handout) -> None:
    comparison, plan = handout.scenario.comparison, handout.plan
    results = punctuality.simulated(comparison, handout.variation)
    notes = [punctuality.about_the_simulation(handout.variation), handout.caution, handout.stamp]
    _sheet(book, _("Punctuality"), notes, punctuality.system_rows(comparison, results))
    _sheet(book, _("Vans that may overrun"), notes, punctuality.van_rows(plan, results[plan.system]))
    _sheet(book, _("Riskiest stops"), notes, punctuality.stop_rows(handout.day, plan, results[plan.system]))


def _sheet(book: Any, title: str, notes: Sequence[str], rows: Sequence[Row]) -> None:
    sheet, notes = book.add_worksheet(title), [note for note in notes if note]
    top = len(notes) + bool(notes)
    heading = book.add_format({"bold": True, "bg_color": "#E8F2FA"})
    over_figures = book.add_format({"bold": True, "bg_color": "#E8F2FA", "align": "right"})
    text = book.add_format({"num_format": "@"})
    long_text = book.add_format({"num_format": "@", "text_wrap": True})
    for column, header in enumerate(rows[0] if rows else [_("None")]):
        is_figure = bool(rows) and not isinstance(rows[0][header], str)
        sheet.write_string(top, column, header, over_figures if is_figure else heading)
    for number, row in enumerate(rows, top + 1):
        for column, value in enumerate(row.values()):
            # Written as a string outright, so that no id turns into a number and no name into a formula.
            if isinstance(value, str):
                sheet.write_string(number, column, value, long_text if width(value) > WIDEST_COLUMN else text)
            else:
                sheet.write_number(number, column, value)
    # XlsxWriter's own autofit takes every Chinese character for a narrow one.
    for column, cells in enumerate(zip(*rows[:1], *(row.values() for row in rows), strict=True)):
        sheet.set_column(column, column, _column_width(cells))
    for number, note in enumerate(notes):
        sheet.write_string(number, 0, note)
    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(top)
    sheet.set_landscape()
    sheet.set_paper(9)  # A4
    sheet.fit_to_pages(1, 0)


def _column_width(cells: Iterable[str | float]) -> float:
    """Return a column's width, with a tenth more for capitals, and a margin."""
    texts = (cell if isinstance(cell, str) else f"{cell:.10g}" for cell in set(cells))
    return 1.1 * min(max(map(width, texts)), WIDEST_COLUMN) + 2
