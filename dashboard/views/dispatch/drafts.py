"""Replanning, the draft in view beside the other ways, and accepting it."""

from functools import partial

import streamlit as st

from dashboard.reporting import changes, tables, wording
from dashboard.reporting.language import _, _n, say
from dashboard.reporting.open_stops import count_not_served
from dashboard.state import datasets, dispatching, replanning
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import State
from dashboard.state.desk import Desk, Draft, News
from dashboard.state.workspace import Workspace
from dashboard.views import inputs, memory, parts, session, status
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


def section(workspace: Workspace, archive: Archive, desk: Desk, news: News, state: State) -> Draft:
    """Draw the drafts of a new version, and return the one in view."""
    count, draft = len(desk.choices), desk.in_view(news)
    with st.container():
        by_hand.about_an_overtaken_draft(desk, news)
    with st.container():
        if desk.job and not desk.job.finished:
            status.progress(desk.job, refresh_if=lambda: len(desk.choices) != count)
        else:
            _offer_replanning(workspace, desk, news)
        if desk.problems:
            parts.text("\n".join(map(wording.finding_text, desk.problems)), "error")
    with st.container():
        if desk.drafts:
            _draft(workspace, archive, desk, draft, news, state)
        elif draft.plan.unserved:
            parts.table(tables.unserved_rows(draft.day, draft.plan))
    return draft


def _why_not_yet(desk: Desk) -> str:
    if (reading := desk.late_reading) and reading.day is None:
        return _("Put the late file right, or remove it.")
    if reading and reading.day and reading.day.estimated:
        return _("Place the late orders first: a van cannot drive to an estimate.")
    return ""


def _offer_replanning(workspace: Workspace, desk: Desk, news: News) -> None:
    day, obstacle = desk.accepted.day, _why_not_yet(desk)
    times = {0: _("When the shift starts")} | {
        m: time_text(m) for m in range(0, 24 * 60, 15) if m > day.shift_start
    }
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.choice(
            st.selectbox,
            _("The other vans can leave"),
            "not_before",
            times,
            news.not_before or 0,
            lambda _seen, minute: setattr(desk, "not_before", minute),
            width=200,
            help=_("No van that is still here leaves earlier."),
        )
        st.button(
            _("Replan"),
            type="primary" if desk.in_view(news).news != news else "secondary",
            disabled=bool(obstacle),
            help=_("Begins from the accepted version, not from a draft."),
            on_click=replanning.start,
            args=(workspace, session.server().queue, desk, news, datasets.usual_seconds(day)),
        )
        if desk.is_in_use:
            st.button(
                _("Discard the changes"),
                on_click=dispatching.discard_changes,
                args=(workspace, session.server().queue, desk),
            )
        parts.text(obstacle or changes.about_the_news(day, news.amendments, news.out), "small")


def _draft(
    workspace: Workspace, archive: Archive, desk: Desk, draft: Draft, news: News, state: State
) -> None:
    before, faults = desk.accepted, draft.faults
    parts.text(_("Draft of version {number}", number=before.number + 1), "heading")
    _ways(desk, draft)
    if faults:
        first = _("Rules that it breaks: {count:,}. It cannot be accepted so.", count=len(faults))
        parts.text("\n".join((first, *(f"• {say(fault)}" for fault in faults[:MOST_FAULTS]))), "error")
    if is_stale := draft.news != news or bool(_why_not_yet(desk)):
        parts.text(_("Out of date: more has changed since this draft. Replan."), "warning")
    if skipped := changes.about_skipped(draft.skipped):
        parts.text("\n".join(skipped), "warning")
    if parcels := changes.about_the_carrier(before.plan, draft.plan):
        parts.text("\n".join(parcels), "info")
    if (review := desk.review(news.locked)) and (unsettled := desk.late.unsettled(review)):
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
        accept = partial(_accept, workspace, archive, desk, draft, state)
        # The keys name the draft, so that a late click cannot act on the next one.
        st.button(label, f"accept_{id(draft)}", type="primary", disabled=is_barred, on_click=accept)
        st.button(_("Undo"), f"undo_{id(draft)}", on_click=desk.undo, args=(draft,))
    if rows := changes.change_rows(
        van_changes(before.day, before.plan, draft.day, draft.plan), before.plan, draft.plan
    ):
        parts.table(rows)
    if draft.plan.unserved:
        parts.table(tables.unserved_rows(draft.day, draft.plan))


def _ways(desk: Desk, draft: Draft) -> None:
    before, others = desk.accepted, [each for each in desk.choices if each.news == draft.news]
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
                st.button(_("Use this instead"), f"use_{each.way}", on_click=desk.drafts.append, args=(each,))


def _accept(workspace: Workspace, archive: Archive, desk: Desk, draft: Draft, seen: State) -> None:
    with memory.reporting():
        dispatching.accept_draft(workspace, session.server().queue, archive, desk, draft, seen)
