"""Replanning, the draft in view beside the other ways, and accepting it."""

from functools import partial

import streamlit as st

from dashboard.reporting import changes, tables, wording
from dashboard.reporting.language import _, _n, say
from dashboard.reporting.open_stops import count_not_served
from dashboard.state import datasets, dispatching, replanning
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import State
from dashboard.state.dispatch_session import DayChanges, DispatchSession, Draft
from dashboard.state.workspace import Workspace
from dashboard.views import archive_access, inputs, parts, session, status
from dashboard.views.dispatch import by_hand
from engine.dispatch.changes import van_changes
from engine.model.clock import time_text
from engine.model.message import Message

WAYS = {
    "keep": Message("Few changes"),
    "no-moves": Message("No stop moved"),
    "free": Message("Free replan"),
    "hand": Message("Changed by hand"),
}
MOST_FAULTS = 8


def section(
    workspace: Workspace, archive: Archive, dispatch: DispatchSession, day_changes: DayChanges, state: State
) -> Draft:
    """Draw the drafts of a new version, and return the one in view."""
    count, draft = len(dispatch.choices), dispatch.in_view(day_changes)
    with st.container():
        by_hand.about_an_overtaken_draft(dispatch, day_changes)
    with st.container():
        if dispatch.job and not dispatch.job.finished:
            status.progress(dispatch.job, refresh_if=lambda: len(dispatch.choices) != count)
        else:
            _offer_replanning(workspace, dispatch, day_changes)
        if dispatch.problems:
            parts.text("\n".join(map(wording.finding_text, dispatch.problems)), "error")
    with st.container():
        if dispatch.drafts:
            _draft(workspace, archive, dispatch, draft, day_changes, state)
        elif draft.plan.unserved:
            parts.table(tables.unserved_rows(draft.day, draft.plan))
    return draft


def _why_not_yet(dispatch: DispatchSession) -> str:
    if (reading := dispatch.late_reading) and reading.day is None:
        return _("Put the late file right, or remove it.")
    if reading and reading.day and reading.day.estimated:
        return _("Place the late orders first: a van cannot drive to an estimate.")
    return ""


def _offer_replanning(workspace: Workspace, dispatch: DispatchSession, day_changes: DayChanges) -> None:
    day, obstacle = dispatch.accepted.day, _why_not_yet(dispatch)
    times = {0: _("When the shift starts")} | {
        m: time_text(m) for m in range(0, 24 * 60, 15) if m > day.shift_start
    }
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.choice(
            st.selectbox,
            _("The other vans can leave"),
            "not_before",
            times,
            day_changes.not_before or 0,
            lambda _seen, minute: setattr(dispatch, "not_before", minute),
            width=200,
            help=_("No van that is still here leaves earlier."),
        )
        st.button(
            _("Replan"),
            type="primary" if dispatch.in_view(day_changes).day_changes != day_changes else "secondary",
            disabled=bool(obstacle),
            help=_("Begins from the accepted version, not from a draft."),
            on_click=replanning.start,
            args=(workspace, session.server().queue, dispatch, day_changes, datasets.usual_seconds(day)),
        )
        if dispatch.is_in_use:
            st.button(
                _("Discard the changes"),
                on_click=dispatching.discard_changes,
                args=(workspace, session.server().queue, dispatch),
            )
        parts.text(
            obstacle or changes.about_the_day_changes(day, day_changes.amendments, day_changes.out), "small"
        )


def _draft(
    workspace: Workspace,
    archive: Archive,
    dispatch: DispatchSession,
    draft: Draft,
    day_changes: DayChanges,
    state: State,
) -> None:
    before, faults = dispatch.accepted, draft.faults
    parts.text(_("Draft of version {number}", number=before.number + 1), "heading")
    _ways(dispatch, draft)
    if faults:
        first = _("Rules that it breaks: {count:,}. It cannot be accepted so.", count=len(faults))
        parts.text("\n".join((first, *(f"• {say(fault)}" for fault in faults[:MOST_FAULTS]))), "error")
    if is_stale := draft.day_changes != day_changes or bool(_why_not_yet(dispatch)):
        parts.text(_("Out of date: more has changed since this draft. Replan."), "warning")
    if skipped := changes.about_skipped(draft.skipped):
        parts.text("\n".join(skipped), "warning")
    if parcels := changes.about_the_carrier(before.plan, draft.plan):
        parts.text("\n".join(parcels), "info")
    if (review := dispatch.review(day_changes.locked)) and (unsettled := dispatch.late.unsettled(review)):
        stops = changes.ids([each.late.key for each in unsettled])
        parts.text(_("Not decided yet, and so left as planned: {stops}", stops=stops), "warning")
    is_barred = bool(faults) or is_stale
    with st.container(horizontal=True, vertical_alignment="center"):
        known = {item.key for item in before.plan.unserved}
        if not is_barred and any(item.key not in known for item in draft.plan.unserved):
            warning = _n(
                "I know that {count:,} stop is not served",
                "I know that {count:,} stops are not served",
                count=count_not_served(draft.day, draft.plan),
            )
            is_barred = not inputs.confirmation(warning, "knows_unserved", id(draft))
        label = _("Accept as version {number}", number=before.number + 1)
        accept = partial(_accept, workspace, archive, dispatch, draft, state)
        # The keys name the draft, so that a late click cannot act on the next one.
        st.button(label, f"accept_{id(draft)}", type="primary", disabled=is_barred, on_click=accept)
        st.button(_("Undo"), f"undo_{id(draft)}", on_click=dispatch.undo, args=(draft,))
    if rows := changes.change_rows(
        van_changes(before.day, before.plan, draft.day, draft.plan), before.plan, draft.plan
    ):
        parts.table(rows)
    if draft.plan.unserved:
        parts.table(tables.unserved_rows(draft.day, draft.plan))


def _ways(dispatch: DispatchSession, draft: Draft) -> None:
    before, others = (
        dispatch.accepted,
        [each for each in dispatch.choices if each.day_changes == draft.day_changes],
    )
    shown = others if any(each is draft for each in others) else [draft, *others]
    for column, each in zip(st.columns(max(3, len(shown))), shown, strict=False):
        with (
            column,
            st.container(
                border=True, key=f"{'chosen_way' if each is draft else 'way'}_{id(each)}", gap="xsmall"
            ),
        ):
            parts.text(
                f"{say(WAYS[each.way])} · {changes.signed_money(each.plan.cost - before.plan.cost)}", "strong"
            )
            parts.text(wording.figures(each.plan), "marked" if each.plan.unserved else "plain")
            parts.text(changes.about_the_changes(before.day, before.plan, each.day, each.plan), "small")
            if each is not draft:
                st.button(
                    _("Use this instead"), f"use_{each.way}", on_click=dispatch.drafts.append, args=(each,)
                )


def _accept(
    workspace: Workspace, archive: Archive, dispatch: DispatchSession, draft: Draft, seen: State
) -> None:
    with archive_access.showing_errors():
        dispatching.accept_draft(workspace, session.server().queue, archive, dispatch, draft, seen)
