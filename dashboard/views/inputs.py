"""Controls that show a value which is kept elsewhere, and report what the user changes.

Streamlit forgets a control that is off the page, and a browser may send an old value late. So no value lives in
Streamlit. Each run gives a control its value anew, and if something else has changed that value, the control
gets a new key, which leaves the late message with nothing to change.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.reporting.language import _
from dashboard.views import session

Widget = Callable[..., Any]
OnChange = Callable[[Any, Any], None]
"""Called with the value that the user saw, and the one that they chose."""


@dataclass
class _Control:
    key: str
    shown: Any
    subject: object
    on_change: OnChange


def take_changes() -> None:
    """Pass on what the user has changed. Each run begins with this, as Streamlit drops an interrupted callback."""
    for control in list(_controls().values()):
        now = st.session_state.get(control.key, control.shown)
        if (now := frozenset(now) if isinstance(now, list) else now) != control.shown:
            control.on_change(control.shown, now)
            control.shown = now


def _controls() -> dict[str, _Control]:
    return st.session_state.setdefault("controls", {})


def _bound(name: str, value: Any, on_change: OnChange, subject: object = None) -> dict[str, Any]:
    """Return the arguments that tie a control to `value`. With another `subject` it is another control."""
    control = _controls().get(name)
    if control is None or (control.shown, control.subject) != (value, subject):
        control = _controls()[name] = _Control(f"{name}_{uuid4().hex[:8]}", value, subject, on_change)
    control.on_change = on_change
    return {"key": control.key, "on_change": take_changes}


def _keeping(name: str) -> OnChange:
    """Return a callback that stores a control's value. A field that is emptied goes back to its value."""
    return lambda _seen, chosen: None if chosen is None else session.put(name, chosen)


def kept(widget: Widget, label: str, name: str, default: Any = None, **more: Any) -> Any:
    """Show a switch, a number or a date that the workspace keeps under `name`, and return it."""
    value = session.value(name, default)
    widget(label, value=value, **_bound(name, value, _keeping(name)), **more)
    return value


def kept_choice(widget: Widget, label: str, name: str, options: Mapping[Any, str], **more: Any) -> Any:
    """Show a choice that the workspace keeps under `name`, and return it. At first it is the first option."""
    if session.value(name) not in options:
        session.put(name, next(iter(options)))
    choice(widget, label, name, options, value := session.value(name), _keeping(name), **more)
    return value


def switch(label: str, name: str, is_on: bool, on_change: OnChange) -> None:
    st.toggle(label, value=is_on, **_bound(name, is_on, on_change))


def confirmation(label: str, name: str, subject: object) -> bool:
    """Show a box that must be ticked anew for each `subject`, and return whether it is."""
    is_ticked = session.value(name) == subject

    def keep(_seen: bool, chosen: bool) -> None:
        session.put(name, subject if chosen else None)

    st.checkbox(label, value=is_ticked, **_bound(name, is_ticked, keep, subject))
    return bool(is_ticked)


def kept_panel(label: str, name: str, starts_open: bool = False) -> DeltaGenerator | None:
    """Draw an expander that stays open or closed from page to page, and return it if it is open."""
    is_open = session.value(name, starts_open)
    expander = st.expander(label, expanded=is_open, **_bound(name, is_open, _keeping(name)))
    return expander if is_open else None


def choice(
    widget: Widget,
    label: str,
    name: str,
    options: Mapping[Any, str],
    value: Any,
    on_change: OnChange,
    **more: Any,
) -> None:
    """Show one of `options` as chosen, or none if `value` is not among them."""
    values, value = list(options), value if value in options else None
    chosen = (
        {"index": None if value is None else values.index(value)}
        if widget is st.selectbox
        else {"default": value}
    )
    # The browser knows an option by its text, which changes with the language.
    bound = _bound(name, value, on_change, subject=dict(options))
    widget(label, values, format_func=options.__getitem__, **chosen, **bound, **more)


def several(
    label: str,
    name: str,
    options: Mapping[Any, str],
    values: Collection[Any],
    on_change: OnChange,
    subject: object = None,
    **more: Any,
) -> None:
    """Show a choice of several. `on_change` gets frozensets."""
    shown = frozenset(values) & options.keys()
    st.multiselect(
        label,
        list(options),
        sorted(shown),
        format_func=options.__getitem__,
        placeholder=_("Choose"),
        select_all=False,
        **_bound(name, frozenset(shown), on_change, (subject, dict(options))),
        **more,
    )
