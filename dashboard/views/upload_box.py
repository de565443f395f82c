"""An upload box that hands over its files and empties.

Streamlit empties a box only by replacing it, which would lose a file that is dropped in at that moment.
So the box that was replaced stays on the page, hidden, and its late files are taken too.
"""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from engine.intake.sheet import Source


@dataclass
class _BoxState:
    generation: int = 0
    """How often the box has been replaced."""
    taken_ids: set[str] = field(default_factory=set)


def draw(
    label: str, name: str | None, several: bool | Literal["directory"] = True, hint: str | None = None
) -> None:
    shown = _state(name).generation
    st.html(f"<style>.st-key-{_key(name, shown - 1)} {{ display: none; }}</style>")
    # Each keeps its place, as a box that moves is drawn anew.
    for generation in sorted((shown - 1, shown), key=lambda each: each % 2):
        key = _key(name, generation)
        st.file_uploader(
            label if generation == shown else key, accept_multiple_files=several, key=key, help=hint
        )


def holds_files(name: str) -> bool:
    state = _state(name)
    return bool(_waiting(name, state, state.generation - 1) or _waiting(name, state, state.generation))


def take_files(name: str | None, table: str | None = None) -> list[Source]:
    """Return the files that have arrived, and empty the box.

    A callback would miss an upload that arrives just as a progress bar runs the page again.
    """
    state = _state(name)
    late, new = (_waiting(name, state, generation) for generation in (state.generation - 1, state.generation))
    state.generation += bool(new)
    state.taken_ids.update(file.file_id for file in (*late, *new))
    return [Source(file.name, file.getvalue(), table, datetime.now()) for file in (*late, *new)]


def _state(name: str | None) -> _BoxState:
    return st.session_state.setdefault(f"box_{name}", _BoxState())


def _key(name: str | None, generation: int) -> str:
    return f"upload_{name}_{generation}"


def _waiting(name: str | None, state: _BoxState, generation: int) -> list[UploadedFile]:
    held = st.session_state.get(_key(name, generation)) or []
    return [
        file for file in (held if isinstance(held, list) else [held]) if file.file_id not in state.taken_ids
    ]
