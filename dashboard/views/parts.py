"""Small pieces that several pages use. Text goes out as escaped HTML, as Markdown would interpret it."""

import os
from collections.abc import Callable, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any, Literal

import folium
import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from streamlit_folium import st_folium

from dashboard.reporting.figures.style import CONFIG
from dashboard.reporting.language import _
from dashboard.reporting.tables import Row
from dashboard.views import session


def text(content: str, style: str = "plain", width: Literal["stretch", "content"] | int = "stretch") -> None:
    """`style` is a class in page.css."""
    st.html(f'<div class="sr-text sr-{style}">{escape(content)}</div>', width=width)


def labelled(content: str, label: str) -> None:
    """Text with a small line beneath it."""
    first = f'<div class="sr-text">{escape(content)}</div>'
    st.html(f'{first}<div class="sr-text sr-small">{escape(label)}</div>', width="content")


def figures(cards: Sequence[tuple[str, str, str]]) -> None:
    """Key figures, each a label, a value and a line beneath."""
    boxes = (
        f"<div><span>{escape(a)}</span><b>{escape(b)}</b><span>{escape(c)}</span></div>" for a, b, c in cards
    )
    st.html(f'<div class="sr-figures">{"".join(boxes)}</div>')


def table(rows: Sequence[Row], height: int = 390) -> None:
    st.dataframe(pd.DataFrame(rows), hide_index=True, height=min(height, 38 + 35 * len(rows)), placeholder="")


def chart(figure: go.Figure, key: str) -> None:
    st.plotly_chart(figure, config=CONFIG, theme=None, key=key)


def wants_tiles() -> bool:
    return not os.environ.get("STOREROUTE_NO_TILES")


def show_map(drawn: folium.Map, key: str, height: int) -> None:
    # With anything returned, each pan would run the page again.
    st_folium(drawn, key=key, height=height, use_container_width=True, returned_objects=[])


def clicked_on(drawn: folium.Map, key: str, height: int) -> tuple[float, float] | None:
    """Shows a map, and gives the point that was last clicked on it."""
    state = st_folium(
        drawn, key=key, height=height, use_container_width=True, returned_objects=["last_clicked"]
    )
    point = (state or {}).get("last_clicked")
    return (round(point["lat"], 6), round(point["lng"], 6)) if point else None


def link(path: str, label: str) -> None:
    """To another page."""
    st.page_link(
        st.session_state["pages"][path], label=label, icon=":material/arrow_forward:", icon_position="right"
    )


def choose(widget: Callable[..., Any], label: str, name: str, options: Mapping[Any, str], **more: Any) -> Any:
    """A kept choice among `options`, which falls back to the first when its value is no longer one."""
    if session.value(name) not in options:
        session.put(name, next(iter(options)))
    return widget(label, list(options), format_func=options.__getitem__, key=session.kept(name, None), **more)


def choose_several(
    label: str, options: Mapping[Any, str], key: str, on_change: Callable[[], None], **more: Any
) -> list[Any]:
    return st.multiselect(
        label,
        list(options),
        format_func=options.__getitem__,
        key=key,
        on_change=on_change,
        placeholder=_("Choose"),
        select_all=False,
        **more,
    )


def apply_style() -> None:
    style = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    # The upload button's label is Streamlit's own, so a translation is laid over it.
    if (label := _("Upload")) != "Upload":
        button = '[data-testid="stFileUploaderDropzone"] button p'
        style += (
            f'{button} {{ font-size: 0; }} {button}::after {{ content: "{label}"; font-size: 0.875rem; }}'
        )
    st.html(f"<style>{style}</style>")
