"""What is said of stops that have no true place on the map."""

from collections import Counter
from typing import Any

from dashboard.reporting import wording
from dashboard.reporting.language import _, _n, say
from engine import Day
from engine.model.message import Message

NO_DRIVER_SHEETS = Message("No driver sheet is made from an estimate.")
STATES = {
    "door": Message("placed"),
    "rough": Message("placed only roughly"),
    "waiting": Message("not looked up yet"),
    "other-district": Message("found in another district"),
    "area": Message("only its town or district was found"),
    "whole-area": Message("its stored point was for the whole sub-district"),
    "not-found": Message("not found"),
    "masked": Message("masked with ****"),
    "vague": Message("names no road or estate"),
}


def state_name(state: str) -> str:
    return say(STATES[state]) if state in STATES else state


def accuracy() -> str:
    """Say how far off an estimate by district may be. The figures are those of `python -m benchmarks.estimate`."""
    return _(
        "In trials on two city days, such an estimate missed the cost by up to some 19%, or 26% with the stores unplaced too. The saving may be off by some 5 points."
    )


def caveats(day: Day, briefly: bool = False) -> list[str]:
    """Return the caveats that go with a day's figures. There are none if every row is planned at its true place."""
    sentences = []
    if day.estimated:
        sentences.append(
            _(
                "All figures are estimates. Stops put at made-up points in their districts: {count:,}.",
                count=len(day.estimated),
            )
        )
        sentences += [] if briefly else [accuracy()]
    if day.unplaced:
        kinds = Counter(each.kind for each in day.unplaced)
        counts = wording.counts(orders=kinds["order"], returns=kinds["return"])
        sentences.append(_("Not planned, as their addresses have no place: {counts}.", counts=counts))
    if day.left_out:
        files = ", ".join(dict.fromkeys(finding.file for finding in day.left_out))
        sentences.append(
            _n(
                "Planned without {count:,} row with errors.",
                "Planned without {count:,} rows with errors.",
                count=day.skipped_rows,
            )
            if briefly
            else _n(
                "Planned without {count:,} row with errors, in {files}.",
                "Planned without {count:,} rows with errors, in {files}.",
                count=day.skipped_rows,
                files=files,
            )
        )
    return sentences


def unplaced_rows(day: Day) -> list[dict[str, Any]]:
    return [
        {
            _("Type"): wording.name(each.kind),
            _("Id"): each.id,
            _("Pieces"): each.quantity,
            _("Name"): each.name,
            _("Phone"): each.phone,
            _("Address"): each.address,
            _("Reason"): state_name(each.reason),
        }
        for each in day.unplaced
    ]
