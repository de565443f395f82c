"""Rows that share an id."""

from dataclasses import replace

from engine.intake.numbers import WHOLE_PIECES
from engine.intake.rows import Entry
from engine.model.errors import Finding
from engine.model.message import Message
from engine.model.settings import MAX_QUANTITY
from engine.model.travel import great_circle_metres

SAME_ADDRESS_METRES = 1


def merge_lines(entries: list[Entry]) -> tuple[list[Entry], list[Finding]]:
    """Add up the lines of one order or return. Any other repeated id is an error on each of its rows."""
    groups: dict[tuple[str, str], list[Entry]] = {}
    for entry in entries:
        groups.setdefault((entry.table.kind, entry.place.id), []).append(entry)
    merged, findings = [], []
    for (kind, id_), lines in groups.items():
        first = lines[0]
        if len(lines) == 1:
            merged.append(first)
            continue
        rows, total = (
            ", ".join(str(line.row) for line in lines[:12]),
            sum(line.place.quantity for line in lines),
        )
        apart = max(
            great_circle_metres(first.place.lat, first.place.lon, x.place.lat, x.place.lon) for x in lines
        )
        remedy = Message("Give each its own id.")
        if kind == "stores":
            cause = Message("The id {id} is on several rows: {rows}.", id=id_, rows=rows)
        elif apart > SAME_ADDRESS_METRES:
            cause = Message("The id {id} is at different addresses, on rows {rows}.", id=id_, rows=rows)
        elif total > MAX_QUANTITY:
            cause = Message(
                "{column} is {value}, above the limit of {limit:,}.",
                column=id_,
                value=total,
                limit=MAX_QUANTITY,
            )
            remedy = WHOLE_PIECES
        else:
            note = Message(
                "The lines of {id} on rows {rows} were added up to {total} pieces.",
                id=id_,
                rows=rows,
                total=total,
            )
            findings.append(first.finding("note", note, value=id_))
            merged.append(replace(first, place=replace(first.place, quantity=total, details=_details(lines))))
            continue
        findings += [line.finding("error", cause, remedy, id_) for line in lines]
    return merged, findings


def _details(lines: list[Entry]) -> dict[str, str]:
    values: dict[str, dict[str, None]] = {}
    for line in lines:
        for header, value in line.place.details.items():
            values.setdefault(header, {})[value] = None
    return {header: "; ".join(distinct) for header, distinct in values.items()}
