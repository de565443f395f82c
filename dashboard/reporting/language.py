"""English and Simplified Chinese. The catalogue is a gettext file, kept with Babel."""

from contextvars import ContextVar
from functools import cache
from pathlib import Path

from engine.model.message import Message

LANGUAGES = {"en": "EN", "zh": "中文"}
CATALOGUE = Path(__file__).parent / "locale" / "zh_Hans" / "LC_MESSAGES" / "messages.po"

current: ContextVar[str] = ContextVar("language", default="en")


@cache
def _chinese() -> dict[str, str]:
    from babel.messages.pofile import read_po

    with CATALOGUE.open("rb") as file:
        entries = [entry for entry in read_po(file) if entry.id]
    # Chinese has one form for every count, so both English forms lead to it.
    return {
        english: str(chinese[0] if entry.pluralizable else chinese)
        for entry in entries
        if (chinese := entry.string)
        for english in (entry.id if entry.pluralizable else [str(entry.id)])
    }


def _(template: str, /, **values: object) -> str:
    """Return a sentence in the current language."""
    if current.get() == "zh":
        template = _chinese().get(template, template)
    return template.format(**{k: say(v) if isinstance(v, Message) else v for k, v in values.items()})


def _n(singular: str, plural: str, /, **values: object) -> str:
    """Return a sentence in the current language, in the form that suits its first value, which is a count."""
    return say(Message.counted(singular, plural, **values))


def say(message: Message | None) -> str:
    return "" if message is None else _(message.template, **dict(message.values))
