"""Which of a file's further columns a driver gets to see."""

from dataclasses import replace
from functools import lru_cache

from engine.intake.tables.columns import STATUSES
from engine.intake.tables.meanings import AMOUNTS, WHEREABOUTS, meanings
from engine.intake.tables.vocabulary import vocabulary
from engine.model.place import Place

FEW_COLUMNS = 5
"""So few were put in the file on purpose. An export's dozens hold prices and accounts, and fit on no page."""
USEFUL = ("note", "slot", "date", "district", "town", "address_2")
SETTLED = (*STATUSES, *AMOUNTS, "id", "line_id")
"""The plan has dealt with these, and beside its own figures they would mislead."""


@lru_cache(maxsize=1024)
def _field(kind: str, header: str) -> str:
    tables = ("orders", "returns") if kind in ("order", "return") else ("stores",)
    found = (meanings(vocabulary(), table).of(header) for table in tables)
    return next((meaning.field for meaning in found if meaning), "")


def for_the_driver(place: Place) -> dict[str, str]:
    own = {header: text for header, text in place.details.items() if header in ("address", "phone")}
    further = {header: _field(place.kind, header) for header in place.details if header not in own}
    for header, field in further.items():
        is_wanted = field in USEFUL if len(further) > FEW_COLUMNS else field not in SETTLED
        if is_wanted and not (
            field in WHEREABOUTS and place.details[header] in place.details.get("address", "")
        ):
            own[header] = place.details[header]
    return own


def without_its_slot(place: Place) -> Place:
    """Return a stop without its window, and with only those of the driver's details that hold on a later day too."""
    details = {
        h: text for h, text in for_the_driver(place).items() if _field(place.kind, h) not in ("slot", "date")
    }
    return replace(place, earliest=None, latest=None, details=details)


def news_for_the_driver(known: Place, late: Place) -> dict[str, str]:
    """Return the details that a later export changes on the driver's sheet, by header.

    What that export masks or omits tells nothing, and neither does a column that only it has, unless it is one
    such as a note.
    """
    return {
        header: text
        for header, text in for_the_driver(late).items()
        if text != known.details.get(header)
        and not (header in ("address", "phone") and "*" in text)
        and (header in ("address", "phone", *known.details) or _field(late.kind, header) in USEFUL)
    }
