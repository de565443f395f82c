"""The user guide as a page, so that it can be read with no network."""

import re
from pathlib import Path

import streamlit as st

from dashboard.reporting import language
from dashboard.state.workspace import Workspace

FOLDER = Path(__file__).parent
PICTURE = re.compile(r"^!\[.*\]\((images/.+)\)$", re.MULTILINE)


def page(_workspace: Workspace) -> None:
    text = (FOLDER / f"{language.current.get()}.md").read_text(encoding="utf-8")
    with st.container(width=860):
        # Splitting leaves each picture's path between two stretches of text.
        for number, part in enumerate(PICTURE.split(text)):
            if number % 2:
                st.image(FOLDER / part)
            else:
                st.markdown(part)
