"""What a command needs of the machine that it runs on."""

import codecs
import io
import sys
from importlib import import_module

from engine.model.errors import input_error
from engine.model.message import Message

STAND_INS = {"¥": "￥", "−": "-", "–": "-", "•": "*"}
"""GBK, in which a Chinese system writes redirected output, has only the wide yuan sign."""


def prepare_output() -> None:
    codecs.register_error("storeroute", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="storeroute")


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    """Replace a character that the output's encoding lacks. A Western console cannot show every name."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    text = STAND_INS.get(character, character)
    return text.encode(error.encoding, "backslashreplace").decode(error.encoding), error.start + 1


def check_compiler() -> None:
    """Raise a clear error if numba cannot be loaded.

    It needs a library that a fresh Windows lacks, and its own message does not name it.
    """
    try:
        import_module("numba")
    except (ImportError, OSError) as error:
        if not sys.platform.startswith("win"):
            raise
        raise input_error(
            Message("The planner cannot start: {cause}", cause=str(error).partition("\n")[0]),
            Message("Install the Microsoft Visual C++ Redistributable (x64), and try again."),
        ) from error
