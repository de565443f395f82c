"""Find a day's stop by the kind and the id that a file gives, however a spreadsheet has spelled them."""

from collections import defaultdict
from collections.abc import Mapping
from typing import TypeVar

from engine.intake.numbers import BadValue
from engine.intake.sheet import unprotected
from engine.intake.tables.vocabulary import normalise
from engine.model.day import Day
from engine.model.message import Message
from engine.model.place import Key, Kind

Name = TypeVar("Name", bound=str)
KINDS: dict[Kind, tuple[str, ...]] = {
    "warehouse": ("warehouse", "depot", "仓库"),
    "store": ("store", "shop", "门店"),
    "order": ("order", "customer", "delivery", "订单", "顾客"),
    "return": ("return", "退货"),
}


def meaning_of(words: Mapping[Name, tuple[str, ...]], text: str) -> Name | None:
    """Return the name whose words include the text, or None for no text. Raises `BadValue` for an unknown one."""
    for name, own in words.items() if text else ():
        if normalise(text) in map(normalise, own):
            return name
    if text:
        cause = Message("“{value}” is not known here.", value=text[:100])
        raise BadValue(cause, Message("Use {options}.", options=", ".join(words)))
    return None


def spellings(text: str) -> list[str]:
    """Return what a cell may stand for. Exports put an apostrophe before text that a spreadsheet would run."""
    return list(dict.fromkeys((text, text.removeprefix("'"), unprotected(text))))


class StopIds:
    """Looks up the ids of a day's places, and of its customers who have no place."""

    def __init__(self, day: Day) -> None:
        self.has_padded = False
        """Whether an id was matched that had lost its leading zeros."""
        self._by_id: dict[str, list[Key]] = defaultdict(list)
        self._by_number: dict[str, list[Key]] = defaultdict(list)
        for key in (*day.places, *(each.key for each in day.unplaced)):
            self._by_id[key[1]].append(key)
            if key[1].isdigit():
                self._by_number[key[1].lstrip("0")].append(key)

    def matches(self, kind: Kind | None, text: str) -> list[Key]:
        found = [
            key for each in spellings(text) for key in self._by_id.get(each, ()) if kind in (None, key[0])
        ]
        if found or not text.isdigit():
            return found
        return [key for key in self._by_number.get(text.lstrip("0"), ()) if kind in (None, key[0])]

    def key_of(self, kind_text: str, text: str) -> Key:
        """Return the one stop that a row names. Its kind may be empty. Raises `BadValue`."""
        kind = meaning_of(KINDS, kind_text)
        if not text:
            raise BadValue(Message("The row names no stop."), Message("Fill in its id, or delete the row."))
        found = self.matches(kind, text)
        if len(found) == 1 or (found and kind and found[0][1] == text):
            self.has_padded |= found[0][1] not in spellings(text)
            return found[0]
        if found:
            raise BadValue(
                Message("“{value}” could be several stops.", value=text[:100]),
                Message("Give its kind and its whole id."),
            )
        raise BadValue(
            Message("The day's files have no such stop: {value}.", value=f"{kind_text} {text[:100]}".strip()),
            Message("Check its kind and id, and that this file is of this day."),
        )
