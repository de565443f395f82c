"""Tell which file, or which sheet of a workbook, is which table."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import PurePath

from engine.intake.choices import Choices
from engine.intake.formats import read_sheets
from engine.intake.headers import TABLES, table_named
from engine.intake.sheet import Sheet, Source, text_of
from engine.intake.tables import TABLE_NAMES, Table, find_table, kind_by_content
from engine.model.errors import Finding, InputError
from engine.model.message import Message

NAME_IT = Message("Put “stores”, “customers” or “returns” in its name, or give it in its own place.")


@dataclass
class Sorted:
    tables: dict[str, Table] = field(default_factory=dict)
    matrices: dict[str, Sheet] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)


def sort_sources(sources: Iterable[Source], choices: Choices) -> Sorted:
    result = Sorted()
    unnamed: list[Sheet] = []
    for source in sources:
        try:
            sheets = read_sheets(source)
        except InputError as error:
            result.findings += error.findings
            continue
        for sheet in sheets:
            if kind := _kind(sheet, source, sheets, choices):
                _file(result, sheet, kind, choices)
            elif len(sheets) == 1 or _is_complete(sheet, choices):
                unnamed.append(sheet)
            else:
                result.findings.append(
                    Finding("note", Message("This sheet holds no table of the day."), file=sheet.name)
                )
    for sheet in unnamed:
        if len(unnamed) == 1 and "orders" not in result.tables and _is_complete(sheet, choices):
            result.findings.append(
                Finding("note", Message("This was taken to be the orders."), file=sheet.name)
            )
            _file(result, sheet, "orders", choices)
        else:
            cause = Message("It is not clear whether this lists stores, orders or returns.")
            result.findings.append(Finding("error", cause, NAME_IT, sheet.name))
    return result


def _is_complete(sheet: Sheet, choices: Choices) -> bool:
    return any((table := find_table(sheet, kind, choices)) and not table.missing for kind in TABLES)


def _kind(sheet: Sheet, source: Source, siblings: list[Sheet], choices: Choices) -> str | None:
    by_file = source.table or table_named(PurePath(source.name).stem)
    if len(siblings) == 1:
        if source.table or by_file in ("distances", "durations"):
            return by_file
        return kind_by_content(sheet, choices) or by_file or table_named(sheet.title)
    # In a workbook, a sheet called "Order notes" must also look like a table of places.
    by_title = table_named(sheet.title)
    if by_title in ("distances", "durations"):
        return by_title if any(":" in text_of(row[0]) for row in sheet.rows[:5] if row) else None
    table = find_table(sheet, by_title or "orders", choices)
    if _is_complete(sheet, choices):
        return kind_by_content(sheet, choices) or by_title or by_file
    return (
        by_title
        if table and ({"lat", "lon", "lat_lon", "address"} & table.columns.keys() or len(table.columns) > 2)
        else None
    )


def _file(result: Sorted, sheet: Sheet, kind: str, choices: Choices) -> None:
    if kind not in TABLES:
        rival = result.matrices.setdefault(kind, sheet)
    elif (table := find_table(sheet, kind, choices)) is None:
        cause = Message("No header row was found near the top.")
        result.findings.append(
            Finding("error", cause, Message("Delete the empty rows above it."), sheet.name, 1)
        )
        return
    elif kind != "stores" and (seen := kind_by_content(sheet, choices)) not in (None, kind):
        cause = Message(
            "This looks like the {seen}, but was given as the {kind}.",
            seen=TABLE_NAMES[seen or kind],
            kind=TABLE_NAMES[kind],
        )
        remedy = Message("Give each file in its own place.")
        result.findings.append(Finding("error", cause, remedy, sheet.name, table.header_row))
        return
    else:
        rival = result.tables.setdefault(kind, table).sheet
    if rival is not sheet:
        cause = Message("This and “{other}” seem to be the same table.", other=rival.name)
        result.findings.append(
            Finding("error", cause, Message("Keep one of them, or join their rows."), sheet.name)
        )
