"""What a header says that its column holds."""

from functools import lru_cache
from typing import NamedTuple

from engine.intake.tables import header_parts
from engine.intake.tables.vocabulary import Vocabulary, Words, fields_of, normalise, without_units

COORDINATES = ("lat", "lon", "lat_lon")
ADDRESS_PARTS = ("province", "city", "district", "town")
WHEREABOUTS = (*COORDINATES, "address", "address_2", "new_address", *ADDRESS_PARTS)
OWNED = (*WHEREABOUTS, "name", "first_name", "last_name", "phone")
"""Fields whose header may say whose they are."""
AMOUNTS = ("quantity", "order_total", "kinds", "replenishment", "stock")
DATUMS = ("wgs84", "gcj02", "bd09")
NEEDS_AN_OWNER = ("人", "信息", "地点")


class Rank(NamedTuple):
    """The lowest wins."""

    drawback: int = 0
    """Below 0 if the user said so; above 0 for cartons, a courier's own position, or a part of a two-row header."""
    owner: int = 0
    tier: int = 0
    datum: int = 0


class Meaning(NamedTuple):
    field: str
    rank: Rank
    is_weak: bool = False
    """It holds only if the values bear it out."""


BY_PARTS = Rank(tier=20)
"""After every header that is spelled out."""


class Meanings:
    """The headers of one kind of table."""

    def __init__(self, vocabulary: Vocabulary, table: str) -> None:
        self._vocabulary, self._table = vocabulary, table
        self._exact: dict[str, Meaning] = {}
        self._patterns: list[tuple[Words, Meaning]] = []
        tiers = {field: vocabulary.headers(table, field) for field in fields_of(table)}
        for field, (own, _) in tiers.items():
            for number, tier in enumerate(own):
                self._learn(tier, Meaning(field, Rank(-1, tier=number)))
        for field, (_, usual) in tiers.items():
            for number, tier in enumerate(usual):
                self._learn(tier, Meaning(field, Rank(tier=number), 0 < number == len(usual) - 1))
        owners = vocabulary.tiers("owners", table)
        self._owners = {normalise(word): number for number, tier in enumerate(owners) for word in tier}
        self._unowned = self._owners.pop("", 0)
        self.of = lru_cache(maxsize=1 << 14)(self._meaning)

    def spellings(self, field: str) -> list[str]:
        return [word for word, meaning in self._exact.items() if meaning.field == field]

    def _learn(self, tier: list[str], meaning: Meaning) -> None:
        words = Words(tier)
        self._exact = dict.fromkeys(words.exact, meaning) | self._exact
        if any("*" in word for word in tier):
            self._patterns.append((words, meaning))

    def _meaning(self, header: str) -> Meaning | None:
        if (meaning := self._by_words(header)) is None or meaning.rank.drawback < 0:
            return meaning
        says, rank = self._vocabulary.qualifies, meaning.rank
        if meaning.field in AMOUNTS:
            if says("money", header):
                return None
            rank = rank._replace(drawback=int(says("cartons", header)))
        elif (
            meaning.field in OWNED
            and self._table in ("orders", "returns")
            and says("not_the_customers", header)
        ):
            return None
        elif meaning.field in COORDINATES:
            datum = datum_named(self._vocabulary, header)
            is_recorded = int(says("recorded", header))
            rank = rank._replace(drawback=is_recorded, datum=DATUMS.index(datum) if datum else 0)
        return meaning._replace(rank=rank)

    def _by_words(self, header: str) -> Meaning | None:
        for spelling in (normalise(header), without_units(header)):
            if meaning := self._spelled(spelling):
                return meaning
        # As in 收货人/提货人. But "qty/box" is no quantity.
        first = without_units(header.split("/")[0])
        if (meaning := self._spelled(first)) and meaning.field not in (*AMOUNTS, *COORDINATES):
            return meaning
        # Before the patterns, which would take 时间窗开始时间 for a whole window.
        if field := header_parts.window_end(self._vocabulary, self._table, header):
            return Meaning(field, BY_PARTS, is_weak=True)
        for words, meaning in self._patterns:
            if any(map(words.pattern.fullmatch, {without_units(header), first})):
                return self._owned_by(meaning, self._unowned)
        field = header_parts.field_of(self._vocabulary, self._table, header)
        return Meaning(field, BY_PARTS, is_weak=True) if field else None

    def _spelled(self, spelling: str) -> Meaning | None:
        if spelling in self._exact and spelling not in NEEDS_AN_OWNER:
            return self._owned_by(self._exact[spelling], self._unowned)
        for owner, number in self._owners.items():
            meaning = self._exact.get(spelling.replace(owner, "", 1)) if owner in spelling else None
            if meaning and meaning.field in OWNED:
                return self._owned_by(meaning, number)
        return None

    def _owned_by(self, meaning: Meaning, owner: int) -> Meaning:
        return (
            meaning._replace(rank=meaning.rank._replace(owner=owner)) if meaning.field in OWNED else meaning
        )


@lru_cache(maxsize=40)
def meanings(vocabulary: Vocabulary, table: str) -> Meanings:
    return Meanings(vocabulary, "orders" if table == "items" else table)


def datum_named(vocabulary: Vocabulary, header: str) -> str | None:
    return next((datum for datum in DATUMS if vocabulary.qualifies(datum, header)), None)
