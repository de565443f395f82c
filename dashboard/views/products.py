"""Two questions for a day with products: what does sharing buy, and where should stock be?"""

from dataclasses import replace

from dashboard.reporting import findings, sharing, stock_gaps
from dashboard.reporting.language import _, say
from dashboard.state.workspace import Request, Result
from dashboard.views import beside, parts
from engine import Day

SHOWN_DETOURS = 30


def panels(request: Request, result: Result) -> None:
    other = replace(request, sharing=not request.sharing)
    beside.panel(_("What does sharing buy?"), "sharing_buys", request, result, other, _sharing)
    if panel := parts.panel(_("Where should stock be?"), "stock_gaps"):
        with panel:
            _stock_gaps(result.scenario.day)


def _sharing(own: Result, other: Result) -> None:
    off, on = sorted(
        (each.scenario.plans["integrated"] for each in (own, other)), key=lambda plan: plan.sharing
    )
    parts.text(sharing.about_sharing(off, on, findings.blur_of(own.points)))
    parts.table(sharing.sharing_rows(off, on))


def _stock_gaps(day: Day) -> None:
    if shortages := stock_gaps.shortage_rows(day):
        parts.text(_("Out of stock"), "heading")
        parts.table(shortages)
    else:
        parts.text(_("The stores together hold enough of every product that is ordered."))
    if detours := stock_gaps.detour_rows(day):
        parts.text(_("Detours for stock"), "heading")
        parts.table(detours[:SHOWN_DETOURS])
        parts.text(" ".join((say(stock_gaps.ESTIMATES), _("The workbook lists them all."))), "small")
