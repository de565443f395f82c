"""settings.toml."""

import re
import tomllib
from dataclasses import replace
from typing import Any

from engine.intake.formats.text import decode
from engine.intake.sheet import Source
from engine.model.errors import InputError, input_error
from engine.model.message import Message
from engine.model.settings import setting_problems


def read_settings(source: Source) -> dict[str, Any]:
    """Return the keys that the file sets. Raises `InputError`."""
    text = re.sub(r"\r\n?", "\n", decode(source))
    try:
        values = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        line = re.search(r"line (\d+)", str(error))
        cause = Message("This line is not a setting, or repeats one.")
        remedy = Message('Write one on each line, such as vans = 30 or online_base = "stores".')
        raise input_error(
            cause, remedy, source.name, int(line[1]) if line else text.count("\n") + 1
        ) from error
    lines = {line.split("=")[0].strip(" \t\"'[]"): number for number, line in enumerate(text.split("\n"), 1)}
    if problems := [replace(p, file=source.name, row=lines.get(p.value)) for p in setting_problems(values)]:
        raise InputError(problems)
    return values
