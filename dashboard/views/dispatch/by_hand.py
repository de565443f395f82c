"""Move one stop to another van or place."""

from collections.abc import Callable, Iterator
from functools import partial

import streamlit as st

from dashboard.reporting import changes, wording
from dashboard.reporting.language import _
from dashboard.reporting.tables import first_numbers
from dashboard.state import replanning
from dashboard.state.dispatch_session import DayChanges, DispatchSession, Draft
from dashboard.views import inputs, parts, plan, session
from engine import InputError
from engine.dispatch.editing import Slot
from engine.model.place import Key
from engine.model.plan import CARRIER

UNSERVED = 0
"""In place of a van's number."""


def section(dispatch: DispatchSession, day_changes: DayChanges) -> None:
    draft = dispatch.in_view(day_changes)
    if draft.day_changes != day_changes:
        parts.text(_("Replan for the other changes first, or discard them."), "info")
        return
    vans = {van: name for van, name in plan.van_names(draft.plan).items() if van not in day_changes.locked}
    sources = vans | ({UNSERVED: _("Unserved")} if draft.plan.unserved else {})
    sources |= {CARRIER: _("Carrier")} if draft.plan.by_carrier else {}
    if not sources:
        parts.text(_("Every van has left."), "info")
        return
    further = 1 + max(
        [0, *draft.plan.by_van, *dispatch.accepted.edition.vans, *(van.number for van in draft.out)]
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        source = inputs.kept_choice(st.selectbox, _("From"), "moved_from", sources, width=170)
        # The choice belongs to this draft: in the next one, another stop has taken the moved one's place.
        stops, name = dict(_stops(draft, source)), "moved_stop"
        subject = dispatch.stamp, len(dispatch.drafts), id(draft.plan), source
        of, stop = session.value(name, (None, None))
        stop = stop if of == subject else None
        inputs.choice(
            st.selectbox,
            _("Stop to move"),
            name,
            stops,
            stop,
            lambda _seen, chosen: session.put(name, (subject, chosen)),
            placeholder=_("Choose"),
        )
        targets = vans | {further: _("A further van")} | ({UNSERVED: _("Unserved")} if source else {})
        targets |= {CARRIER: _("Carrier")} if draft.day.has_carrier and source != CARRIER else {}
        target = inputs.kept_choice(st.selectbox, _("To"), "moved_to", targets, width=170)
        places = {"best": _("At its best place")} | {
            slot: text for slot, text in _places(draft, target) if slot != stop
        }
        after = inputs.kept_choice(
            st.selectbox, _("Place"), "moved_after", places, disabled=target not in vans
        )
        move = partial(
            _move, dispatch, day_changes, draft, stop, target or None, None if after == "best" else after
        )
        st.button(_("Move it"), on_click=move, disabled=stop is None)


def _move(
    dispatch: DispatchSession,
    day_changes: DayChanges,
    seen: Draft,
    stop: Slot | Key | None,
    van: int | None,
    after: Slot | None,
) -> None:
    if stop and dispatch.is_in_view(seen):
        session.put("moved_after", "best")
        _reporting_to(dispatch, partial(replanning.move, dispatch, day_changes, stop, van, after))


def _reporting_to(dispatch: DispatchSession, change: Callable[[], None]) -> None:
    try:
        dispatch.problems = []
        change()
    except InputError as error:
        dispatch.problems = list(error.findings)


def about_an_overtaken_draft(dispatch: DispatchSession, day_changes: DayChanges) -> None:
    """Say that another version came first, and offer to make the moves by hand again."""
    if (overtaken := dispatch.overtaken) is None:
        return
    sentences = [
        _("Version {number} was accepted elsewhere, so your draft no longer fits.", number=overtaken.version)
    ]
    if overtaken.moves:
        moves = "; ".join(changes.about_a_move(*move[:3]) for move in overtaken.moves)
        sentences.append(_("You had moved by hand: {moves}.", moves=moves))
    if needs_replanning := dispatch.in_view(day_changes).day_changes != day_changes:
        sentences.append(_("Your other changes are kept. Replan for them."))
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.text(" ".join(sentences), "warning")
        if overtaken.moves:
            repeat = partial(_reporting_to, dispatch, partial(replanning.repeat_moves, dispatch, day_changes))
            st.button(_("Make these moves again"), on_click=repeat, disabled=needs_replanning)
        st.button(_("OK"), "overtaken_read", on_click=setattr, args=(dispatch, "overtaken", None))


def _title(draft: Draft, key: Key) -> str:
    return f"{wording.name(key[0])} {wording.title(draft.day.places[key])}"


def _stops(draft: Draft, van: int) -> Iterator[tuple[Slot | Key, str]]:
    """Yield a van's stops with their titles, numbered as on the driver's sheet."""
    if van in (UNSERVED, CARRIER):
        items = draft.plan.by_carrier if van == CARRIER else draft.plan.unserved
        yield from ((item.key, _title(draft, item.key)) for item in items)
    trips = draft.plan.by_van.get(van, ())
    for trip, (first, route) in enumerate(zip(first_numbers(trips), trips, strict=False)):
        for at, stop in enumerate(route.stops):
            yield Slot(van, trip, at), f"{first + at + 1} · {_title(draft, stop.key)}"


def _places(draft: Draft, van: int) -> Iterator[tuple[Slot, str]]:
    for slot, title in _stops(draft, van) if van in draft.plan.by_van else ():
        assert isinstance(slot, Slot)
        if slot.at == 0:
            yield slot._replace(at=-1), _("First on trip {number}", number=slot.trip + 1)
        yield slot, _("After {stop}", stop=title)
