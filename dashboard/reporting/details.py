"""Which of a file's further columns a driver gets to see."""

from functools import lru_cache

from engine import Place
from engine.intake.tables.meanings import meanings
from engine.intake.tables.vocabulary import vocabulary

FEW_COLUMNS = 5
"""So few were put in the file on purpose. An export's dozens hold prices and accounts, and fit on no page."""
USEFUL = ("note", "slot", "date", "district", "town", "address_2")


@lru_cache(maxsize=1024)
def _field(kind: str, header: str) -> str:
    meaning = meanings(vocabulary(), f"{kind}s" if kind in ("order", "return") else "stores").of(header)
    return meaning.field if meaning else ""


def for_the_driver(place: Place) -> dict[str, str]:
    own = {header: text for header, text in place.details.items() if header in ("address", "phone")}
    further = {header: text for header, text in place.details.items() if header not in own}
    is_export = len(further) > FEW_COLUMNS
    return own | {
        header: text
        for header, text in further.items()
        if (not is_export or _field(place.kind, header) in USEFUL)
        and not _repeats_address(place, header, text)
    }


def _repeats_address(place: Place, header: str, text: str) -> bool:
    is_part = _field(place.kind, header) in (
        "province",
        "city",
        "district",
        "town",
        "address_2",
        "new_address",
    )
    return is_part and text in place.details.get("address", "")
