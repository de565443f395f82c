"""Which column holds which field: by its header, its values, and what the user chose."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from itertools import permutations
from statistics import median
from typing import NamedTuple

from engine.geo.address import parse_address
from engine.intake.numbers import parse_decimal, parse_degrees
from engine.intake.sheet import Cell, text_of
from engine.intake.tables import looks
from engine.intake.tables.grid import PLACEHOLDERS, Grid
from engine.intake.tables.meanings import AMOUNTS, BY_PARTS, COORDINATES, Meaning, Rank, meanings
from engine.intake.tables.vocabulary import Vocabulary, built_in, normalise, without_units
from engine.model.vans import SETTING_OF

STATUSES = ("status", "line_status", "payment", "refund", "order_refund", "cancelled", "is_pickup", "method")
FLAGS = ("leave_if_yes", "leave_if_no", "waybill")
OF_PRODUCTS = ("product", "variant", "by_size")
SEVERAL = (*STATUSES, *FLAGS, *OF_PRODUCTS, "slot", "note", "deducted", "taken_off", "store", "date", "phone")
"""Fields that may have several columns, the best first."""
CHOSEN, CANONICAL, PART = -3, -2, 2
"""Drawbacks of a rank: for the user's choice, the contract's own headers, and one of a group's columns."""
OWN_ID_TIER = 1
CONTRACT = ({"lat", "lon", "quantity"}, {"lat", "lon", "replenishment", "stock"})


class Claim(NamedTuple):
    rank: Rank
    column: int
    is_weak: bool = False


class Rivals(NamedTuple):
    """Two columns with an equal claim to a field, and the first row on which they disagree."""

    field: str
    first: int
    second: int
    row: int


Columns = dict[str, tuple[int, ...]]


def choose_columns(
    grid: Grid, kind: str, vocabulary: Vocabulary, chosen: Mapping[str, str]
) -> tuple[Columns, list[Rivals]]:
    claims: dict[str, list[Claim]] = {}
    for column, meaning in _meanings(grid, kind, vocabulary, chosen).items():
        claims.setdefault(meaning.field, []).append(Claim(meaning.rank, column, meaning.is_weak))
    _split_pair(grid, claims)
    _check_values(grid, claims)
    _find_total(grid, claims)
    _settle_overlaps(grid, claims, vocabulary)
    columns, rivals = {}, []
    for field, (best, *others) in claims.items():
        equals = [other.column for other in others if other.rank == best.rank]
        if field in SEVERAL:
            columns[field] = (best.column, *(other.column for other in others))
        elif field in AMOUNTS and best.rank.drawback == PART:
            columns[field] = _parts_to_add(grid, [best.column, *equals], vocabulary)
        else:
            columns[field] = (best.column,)
            gives_the_place = field == "address" and not claims.keys() & COORDINATES
            if gives_the_place or field in ("id", *AMOUNTS, *COORDINATES, *SETTING_OF):
                rows = {other: _disagreement(grid, field, best.column, other) for other in equals}
                rivals += [Rivals(field, best.column, other, row) for other, row in rows.items() if row][:1]
    return columns, rivals


def _meanings(grid: Grid, kind: str, vocabulary: Vocabulary, chosen: Mapping[str, str]) -> dict[int, Meaning]:
    meaning_of, names = meanings(vocabulary, kind).of, list(map(normalise, grid.headers))
    chosen = {
        header: field for header, field in chosen.items() if header[:1] != "#" or header in grid.headers
    }
    exactly = {normalise(header): field for header, field in chosen.items()}
    # A remembered header may come back with other units in its brackets.
    loosely = {without_units(h): field for h, field in chosen.items() if field and normalise(h) not in names}
    usual = {
        header: field
        for sign, fields in built_in()["layouts"].items()
        if normalise(sign) in names and kind in ("orders", "items")
        for header, field in fields.items()
    }
    contract = next((headers for headers in CONTRACT if headers <= set(grid.headers)), ())
    found = {}
    for column, (header, name) in enumerate(zip(grid.headers, names, strict=True)):
        meaning = meaning_of(header)
        if (field := exactly.get(name, loosely.get(without_units(header)))) is not None:
            meaning = Meaning(field, Rank(CHOSEN))
        elif name in usual and not contract:
            meaning = Meaning(usual[name], Rank(tier=2))
        elif meaning and contract and header in (*contract, "phone"):
            meaning = Meaning(meaning.field, Rank(CANONICAL))
        elif meaning is None and column in grid.groups:
            meaning = _in_group(*grid.groups[column], meaning_of, vocabulary)
        if header and meaning and meaning.field and _is_borne_out(grid, column, meaning):
            found[column] = meaning
    return found


def _is_borne_out(grid: Grid, column: int, meaning: Meaning) -> bool:
    if meaning.rank == BY_PARTS and meaning.field in WINDOW_FITS:
        times = [cell for cell in grid.sample(column) if looks.CLOCK_WORDS.search(text_of(cell))]
        return bool(times) and all(map(WINDOW_FITS[meaning.field], times[:50]))
    if meaning.field == "leave_if_yes" and meaning.rank.drawback >= 0:  # 残次品 may count pieces too
        return not any(map(looks.is_count, grid.sample(column)))
    return True


def _in_group(
    group: str, own: str, meaning_of: Callable[[str], Meaning | None], vocabulary: Vocabulary
) -> Meaning | None:
    if (whole := meaning_of(group)) and whole.field in AMOUNTS:
        return (
            None
            if vocabulary.qualifies("money", own)
            else Meaning(whole.field, Rank(PART, tier=whole.rank.tier))
        )
    return None if vocabulary.qualifies("not_the_customers", group) and not whole else meaning_of(own)


def _parts_to_add(grid: Grid, columns: list[int], vocabulary: Vocabulary) -> tuple[int, ...]:
    totals = [column for column in columns if grid.groups[column][1] in vocabulary.values["total"]]
    return tuple(totals[:1] or columns)


FITS: dict[str, Callable[[Cell], bool]] = {
    "lat": looks.is_degrees,
    "lon": looks.is_degrees,
    "lat_lon": looks.is_pair_of_degrees,
    "date": looks.is_date,
    "created": looks.is_date,
    "address": looks.is_address,
    **dict.fromkeys((*AMOUNTS, "taken_off"), looks.is_count),
}
OTHERWISE = {"date": "slot", "lat_lon": "address", "address": "district"}
"""What a column may hold whose values do not fit its header."""
WINDOW_FITS = {
    "earliest": looks.is_promised_time,
    "latest": looks.is_promised_time,
    "slot": looks.is_range_of_hours,
}
"""For a header that is understood only by its parts, and may as well say when something happened."""


def fits(grid: Grid, field: str, column: int) -> bool:
    sample = grid.sample(column)[:50]
    return bool(sample) and 2 * sum(map(FITS.get(field, bool), sample)) >= len(sample)


def _check_values(grid: Grid, claims: dict[str, list[Claim]]) -> None:
    """Drop claims that the values speak against. A field's only good header stays, for its rows' errors."""
    for field in [field for field in claims if field not in SEVERAL or field in FITS]:
        ranked = sorted(claims[field])
        kept = [c for c in ranked if c.rank.drawback < 0 or field == "id" or fits(grid, field, c.column)]
        if field == "id":
            kept = _best_ids(grid, ranked)
        elif not kept and field not in ("date", "created", "order_total", "kinds"):
            kept = [c for c in ranked if not c.is_weak or (field != "lat_lon" and not grid.lines)]
        claims[field] = kept
        if other := OTHERWISE.get(field):
            moved = [c for c in ranked if c not in kept and fits(grid, other, c.column)]
            claims[other] = claims.get(other, []) + [Claim(Rank(PART + 1), c.column, True) for c in moved]
    for field in list(claims):
        claims[field].sort()
        if not claims[field]:
            del claims[field]


def _split_pair(grid: Grid, claims: dict[str, list[Claim]]) -> None:
    """Read two columns under 经纬度 as latitude and longitude. In China only a longitude is above 90."""
    halves = [claim for claim in claims.get("lat_lon", ()) if fits(grid, "lat", claim.column)]
    if len(halves) == 1 and grid.headers[halves[0].column + 1 :][:1] == ("",):
        halves += [halves[0]._replace(column=halves[0].column + 1)]
    by_field = {}
    for half in halves:
        if degrees := [
            parse_degrees(cell, "") for cell in grid.sample(half.column) if looks.is_degrees(cell)
        ]:
            by_field["lon" if abs(median(degrees)) > 90 else "lat"] = [half]
    if len(halves) == len(by_field) == 2 and not claims.keys() & by_field:
        del claims["lat_lon"]
        claims |= by_field


def _find_total(grid: Grid, claims: dict[str, list[Claim]]) -> None:
    """Find which of two columns that are called a quantity is the other's sum over each order, if either is."""
    if "id" not in claims or "order_total" in claims:
        return
    for total, own in permutations(claims.get("quantity", ())[:2], 2):
        if total.rank.drawback < 0 or not _disagreement(grid, "quantity", total.column, own.column):
            continue
        sums: Counter[str] = Counter()
        totals: dict[str, float] = {}
        id_ = ""
        for line in grid.lines:
            id_ = line.texts[claims["id"][0].column] or id_
            sums[id_] += round(parse_decimal(line.cells[own.column]) or 0)
            totals.setdefault(id_, parse_decimal(line.cells[total.column]) or 0)
        if totals == dict(sums) and _is_same_on_each_line(grid, claims, total.column):
            claims["quantity"].remove(total)
            claims["order_total"] = [total]
            return


def _best_ids(grid: Grid, ranked: list[Claim]) -> list[Claim]:
    # An order's own number may be blank on its further lines. Another system's is blank on whole orders.
    counts = {claim: len(grid.sample(claim.column)) for claim in ranked if not _is_constant(grid, claim)}
    filled = [
        claim
        for claim, count in counts.items()
        if claim.rank.drawback < 0
        or count == max(counts.values())
        or (count and claim.rank.tier <= OWN_ID_TIER)
    ]
    # The contract's own column names the orders, unless it numbers their lines.
    plain = [c for c in filled[1:] if grid.headers[c.column] == "id" and filled[0].rank.drawback >= 0]
    return plain if plain and not _disagreement(grid, "id", filled[0].column, plain[0].column) else filled


def _is_constant(grid: Grid, claim: Claim) -> bool:
    """Whether a column has one word on all of several places' rows, under a header that is not surely an id's."""
    is_unsure = claim.is_weak or normalise(grid.headers[claim.column]) in ("order", "订单")
    points = {tuple(text for text in line.texts if "." in text) for line in grid.lines[:50]}
    return is_unsure and len(set(grid.sample(claim.column))) == 1 and len(points) > 1


def _settle_overlaps(grid: Grid, claims: dict[str, list[Claim]], vocabulary: Vocabulary) -> None:
    """Choose between fields that do the same job."""
    if {"lat", "lon", "lat_lon"} <= claims.keys():
        is_better = claims["lat_lon"][0].rank.drawback == CHOSEN or not grid.sample(claims["lat"][0].column)
        for field in ("lat", "lon") if is_better else ("lat_lon",):
            del claims[field]
    if "order_total" in claims:
        total = claims["order_total"][0]
        if total.rank.drawback >= 0 and not _is_same_on_each_line(grid, claims, total.column):
            claims.setdefault("quantity", [total])
            del claims["order_total"]
        elif "quantity" in claims and total.rank.drawback >= 0:
            own = claims["quantity"][0]
            is_of_the_file = (
                len(set(grid.sample(total.column))) == 1 and len(set(grid.sample(own.column))) > 1
            )
            if (
                own.rank.drawback < 0
                or own.is_weak
                or (is_of_the_file and _has_several_ids(grid, claims))
                or vocabulary.qualifies("net", grid.headers[own.column])
            ):
                del claims["order_total"]  # it is no check on these lines
    if "quantity" not in claims and (received := claims.get("taken_off")) and received[0].rank.drawback >= 0:
        claims["quantity"] = claims.pop("taken_off")
    if claims.keys() & {"quantity", "order_total"}:
        claims.pop("kinds", None)


def _has_several_ids(grid: Grid, claims: dict[str, list[Claim]]) -> bool:
    return "id" not in claims or len(set(grid.sample(claims["id"][0].column))) > 1


def _is_same_on_each_line(grid: Grid, claims: dict[str, list[Claim]], column: int) -> bool:
    if "id" not in claims:
        return True
    values: dict[str, set[str]] = {}
    for line in grid.lines:
        if (id_ := line.texts[claims["id"][0].column]) and line.texts[column]:
            values.setdefault(id_, set()).add(line.texts[column])
    return all(len(distinct) == 1 for distinct in values.values())


def _disagreement(grid: Grid, field: str, first: int, second: int) -> int | None:
    """Return the first row on which it matters which of two columns is taken."""
    lines = (line for line in grid.lines if line.texts[first] != grid.headers[first])
    pairs = ((line.number, line.texts[first], line.texts[second]) for line in lines)
    if field == "id":
        return _other_grouping(pairs)
    alike = _same_compound if field == "address" else _same_number
    return next((number for number, a, b in pairs if a != b and not alike(a, b)), None)


def _other_grouping(pairs: Iterable[tuple[int, str, str]]) -> int | None:
    forwards: dict[str, str] = {}
    backwards: dict[str, str] = {}
    for number, a, b in pairs:
        if a and b and (forwards.setdefault(a, b) != b or backwards.setdefault(b, a) != a):
            return number
    return None


def _same_compound(a: str, b: str) -> bool:
    return b in PLACEHOLDERS or parse_address(a).compound == parse_address(b).compound


def _same_number(a: str, b: str) -> bool:
    return (
        looks.parses(parse_degrees, a)
        and looks.parses(parse_degrees, b)
        and parse_degrees(a, "") == parse_degrees(b, "")
    )
