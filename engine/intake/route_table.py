"""The table in a file of routes: which column holds what, and its rows in driving order."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from engine.intake.hunches.hunch import Heading, Hunch, examples
from engine.intake.numbers import parse_decimal
from engine.intake.record_table import HEADER_WITHIN, Record, RecordTable
from engine.intake.sheet import Sheet, texts_of
from engine.intake.tables.header_parts import field_of, parts_of
from engine.intake.tables.looks import times_in
from engine.intake.tables.vocabulary import normalise, vocabulary
from engine.model.errors import input_error
from engine.model.message import Message

TABLE = "routes"
"""As `Choices.columns` calls it."""
HEADERS = {
    "van": ("van", "vehicle", "plate", "车辆", "车号", "车牌", "车牌号", "车辆编号"),
    "kind": ("kind", "type", "类型", "站点类型"),
    "id": ("id", "编号", "单号", "站点编号"),
    "fleet": ("fleet", "车队"),
    "van_type": ("van_type", "车型"),
    "drop": ("drop",),
    "from": ("from",),
    "lines": ("lines",),
    "trip": ("trip", "趟次", "趟"),
    "sequence": (
        "sequence",
        "seq",
        "stop no",
        "stop sequence",
        "顺序",
        "配送顺序",
        "送货顺序",
        "访问顺序",
        "站序",
    ),
}
OTHER_IDS = (
    "return id",
    "退货单号",
    "售后单号",
    "order id",
    "order no",
    "订单号",
    "订单编号",
    "客户编号",
    "stop id",
)
"""Where there is no plain id, a row's stop is in the first of these that it fills, or else in a store's column."""
OWN_EXPORT = {"van", "fleet", "stop"}
"""Headers of routes.csv, whose rows may have been moved about and whose order alone counts."""


class RouteTable(RecordTable):
    def hunches(self, records: Sequence[Record], decided: Mapping[str, str]) -> Iterator[Hunch]:
        """Yield questions about unused columns that would change how the vans drive."""
        used = {column for columns in self.columns.values() for column in columns}
        for column, header in enumerate(self.headers if not set(self.headers) >= OWN_EXPORT else ()):
            is_aside = not parts_of(vocabulary(), header).isdisjoint(("aside", "event")) and header != "序号"
            if column in used or header in decided or is_aside or vocabulary().qualifies("money", header):
                continue
            if field := self._looks_like([(each.cells["van"], each.texts[column]) for each in records]):
                name = header or f"#{column + 1}"
                cause = {
                    "sequence": Message("“{column}” looks like the order of driving. Use it?", column=name),
                    "trip": Message("“{column}” may number each van's trips. Use it?", column=name),
                }[field]
                shown = examples(each.texts[column] for each in records)
                yield Hunch(
                    (Heading(TABLE, header),), cause, (field,), self.sheet.name, self.header_row, shown
                )

    def _looks_like(self, cells: Sequence[tuple[str, str]]) -> str | None:
        by_van: dict[str, list[float]] = {}
        for van, text in cells:
            if (position := position_in(text)) is None:
                return None
            by_van.setdefault(van, []).append(position)
        runs = by_van.values()
        are_times = times_in(cells[0][1]).is_point
        is_in_order = all(a <= b for run in runs for a, b in pairwise(run))
        is_dense = all(max(run) - min(run) < len(set(run)) for run in runs)
        if all(len(set(run)) == len(run) for run in runs):
            is_new = "sequence" not in self.columns and not is_in_order
            return "sequence" if is_new and (are_times or is_dense) else None
        has_trips = is_in_order and is_dense and {run[0] for run in runs} == {1} and max(map(max, runs)) > 1
        return "trip" if has_trips and "trip" not in self.columns else None


def position_in(text: str) -> float | None:
    """Read a stop's number, or the time at which it is reached."""
    times = times_in(text)
    return times.latest if times.is_point else parse_decimal(text.removeprefix("第").rstrip("站趟"))


def find_route_table(sheets: Sequence[Sheet], name: str, chosen: Mapping[str, str]) -> RouteTable:
    """Find the table of routes among the sheets. Raises `InputError`."""
    nearest: tuple[str, str, int] | None = None
    for sheet in sheets:
        for number, cells in enumerate(sheet.rows[:HEADER_WITHIN], 1):
            headers = texts_of(cells)
            columns = _columns(headers, chosen)
            if len(missing := [field for field in ("van", "id") if field not in columns]) == 1:
                nearest = nearest or (missing[0], ", ".join(filter(None, headers))[:300], number)
            if missing:
                continue
            for field, own in columns.items():
                if sum(_field_of(headers[column], chosen) == field for column in own) > 1:
                    cause = Message("Two columns could be “{field}”.", field=field)
                    raise input_error(cause, Message("Keep one of them."), sheet.name, number)
            return RouteTable(sheet, number, headers, columns)
    remedy = Message("It needs van, kind and id, with a row for each stop in driving order.")
    if nearest is None:
        raise input_error(Message("The file has no columns “van” and “id”."), remedy, name, 1)
    cause = Message(
        "The column “{field}” is missing. The columns are: {headers}.", field=nearest[0], headers=nearest[1]
    )
    raise input_error(cause, remedy, name, nearest[2])


def _field_of(header: str, chosen: Mapping[str, str]) -> str | None:
    usual = (field for field, words in HEADERS.items() if normalise(header) in map(normalise, words))
    return chosen.get(header, next(usual, None))


def _columns(headers: Sequence[str], chosen: Mapping[str, str]) -> dict[str, list[int]]:
    columns: dict[str, list[int]] = {}
    for column, header in enumerate(headers):
        if field := _field_of(header, chosen):
            columns.setdefault(field, []).append(column)
    if set(headers) >= OWN_EXPORT:
        columns.pop("trip", None)
    if "id" not in columns:
        names = list(map(normalise, headers))
        ids = [names.index(word) for word in map(normalise, OTHER_IDS) if word in names]
        ids += [at for at, header in enumerate(headers) if field_of(vocabulary(), "stores", header) == "id"]
        columns |= {"id": ids} if ids else {}
    return columns
