"""Small pieces that several pages use. Text goes out as escaped HTML, as Markdown would interpret it."""

import os
from collections.abc import Callable, Iterable, Sequence
from html import escape
from operator import is_
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeVar

import pandas as pd
import plotly.graph_objects as go
import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit_folium import st_folium

from dashboard.reporting import language
from dashboard.reporting.digits import decimals_by_column, figure_columns
from dashboard.reporting.figures.base_map import Drawing, base_map
from dashboard.reporting.figures.style import CONFIG
from dashboard.reporting.language import _
from dashboard.reporting.tables import Row

Made = TypeVar("Made")


def text(content: str, style: str = "plain", width: Literal["stretch", "content"] | int = "stretch") -> None:
    """Show plain text. `style` is a class in page.css."""
    st.html(f'<div class="sr-text sr-{style}">{escape(content)}</div>', width=width)


def labelled(content: str, label: str) -> None:
    """Show text with a small line beneath it."""
    first = f'<div class="sr-text">{escape(content)}</div>'
    st.html(f'{first}<div class="sr-text sr-small">{escape(label)}</div>', width="content")


class Card(NamedTuple):
    label: str
    value: str
    beneath: str = ""
    explanation: str = ""


def figures(cards: Iterable[tuple[str, ...]]) -> None:
    """Show key figures, each given as the fields of a `Card`."""
    boxes = (
        '<div title="{3}"><span>{0}</span><b>{1}</b><span>{2}</span></div>'.format(*map(escape, Card(*card)))
        for card in cards
    )
    st.html(f'<div class="sr-figures">{"".join(boxes)}</div>')


def table(rows: Sequence[Row], height: int = 390) -> None:
    formats = {header: st.column_config.Column(alignment="right") for header in figure_columns(rows)}
    formats |= {
        h: st.column_config.NumberColumn(format=f"%,.{n}f") for h, n in decimals_by_column(rows).items()
    }
    height = min(height, 38 + 35 * len(rows))
    st.dataframe(pd.DataFrame(rows), hide_index=True, height=height, placeholder="", column_config=formats)


def listing(rows: Sequence[Row], height: int) -> None:
    """Show a table of sentences, whose cells wrap. It scrolls if it is higher than `height`."""

    def cells(tag: str, texts: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(text))}</{tag}>" for text in texts) + "</tr>"

    body = cells("th", rows[0]) + "".join(cells("td", row.values()) for row in rows)
    st.html(f'<div class="sr-listing" style="max-height: {height}px"><table>{body}</table></div>')


def panel(label: str, key: str) -> DeltaGenerator | None:
    """Draw an expander, and return it only if it is open, so that a closed one costs nothing."""
    expander = st.expander(label, key=key, on_change="rerun")
    return expander if expander.open else None


def made_once(name: str, make: Callable[[], Made], *inputs: object, values: object = None) -> Made:
    """Return what `make` gave last time, unless the language, the `values` or the identity of one of `inputs` has changed."""
    last = st.session_state.get(key := f"made_{name}")
    if not (last and last[0] == (language.current.get(), values) and all(map(is_, last[1], inputs))):
        last = st.session_state[key] = (language.current.get(), values), inputs, make()
    return last[2]


def chart(figure: go.Figure, key: str, height: Literal["content", "stretch"] = "content") -> None:
    st.plotly_chart(figure, config=CONFIG, theme=None, key=key, height=height)


def _on_map(drawing: Drawing, key: str, height: int, returned: list[str]) -> Any:
    drawn = base_map(drawing, tiles=not os.environ.get("STOREROUTE_NO_TILES"))
    return st_folium(drawn, key=key, height=height, use_container_width=True, returned_objects=returned)


def show_map(drawing: Drawing, key: str, height: int) -> None:
    # With anything returned, each pan would run the page again.
    _on_map(drawing, key, height, [])


def clicked_on(drawing: Drawing, key: str, height: int) -> tuple[float, float] | None:
    """Show a map, and return the point that was last clicked on it."""
    point = (_on_map(drawing, key, height, ["last_clicked"]) or {}).get("last_clicked")
    return (round(point["lat"], 6), round(point["lng"], 6)) if point else None


def link(path: str, label: str) -> None:
    """Draw a link to another page."""
    st.page_link(
        st.session_state["pages"][path], label=label, icon=":material/arrow_forward:", icon_position="right"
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
