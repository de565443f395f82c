"""English and Simplified Chinese. The catalogue is a gettext file, kept with Babel."""

from contextvars import ContextVar
from functools import cache
from pathlib import Path

from engine.model.message import Message, in_number

LANGUAGES = {"en": "EN", "zh": "中文"}
CATALOGUE = Path(__file__).parent / "locale" / "zh_Hans" / "LC_MESSAGES" / "messages.po"

current: ContextVar[str] = ContextVar("language", default="en")


@cache
def _chinese() -> dict[str, str]:
    from babel.messages.pofile import read_po

    with CATALOGUE.open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file) if entry.id and entry.string}


def _(template: str, /, **values: object) -> str:
    """The sentence in the current language."""
    if current.get() == "zh":
        template = _chinese().get(template, template)
    return in_number(template, values).format(
        **{k: say(v) if isinstance(v, Message) else v for k, v in values.items()}
    )


def say(message: Message | None) -> str:
    return "" if message is None else _(message.template, **dict(message.values))
