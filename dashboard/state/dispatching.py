"""Accept plans and drafts. Each is stored only if the day is still as the user saw it. All raise `InputError`."""

import sqlite3
from collections.abc import Collection
from dataclasses import replace
from datetime import date
from functools import partial

from dashboard.reporting.exports.handout import Handout
from dashboard.state.accepted import Accepted, accept
from dashboard.state.archive import days, endings, rosters
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import DayKey, State
from dashboard.state.dispatch_session import DispatchSession, Draft
from dashboard.state.jobs import Queue
from dashboard.state.late_orders import LateOrders
from dashboard.state.remembered_files import RememberedFiles
from dashboard.state.workspace import Workspace
from engine.outcomes.open_stops import Identity


def accept_plan(
    archive: Archive,
    handout: Handout,
    remembered_files: RememberedFiles | None,
    when: date,
    seen: State | None,
    taken: Collection[Identity] = (),
) -> None:
    """Store the plan as the day's first version, or as one that begins the day anew.

    `taken` are the earlier days' open stops that it answers for.
    """
    key = DayKey(when.isoformat(), handout.origin.is_sample)
    latest = days.load(archive, key, now.versions) if (now := days.state_of(archive, key)) else None
    if latest and is_the_plan(latest, handout):
        return  # an earlier click has stored it
    days.refuse_if_changed(now, seen)
    accepted = accept(when, handout.origin, handout.day, handout.plan, latest)

    def begin_the_ending(database: sqlite3.Connection) -> None:
        endings.follow_version(database, accepted, taken)
        rosters.mark_as_used(database)

    days.store(
        archive,
        accepted,
        handout.scenario,
        remembered_files,
        seen and seen._replace(locked=[]),
        begin_the_ending,
    )


def is_the_plan(accepted: Accepted, handout: Handout) -> bool:
    return accepted.plan == handout.plan and accepted.day.places == handout.day.places


def session_for(
    workspace: Workspace, queue: Queue, archive: Archive, key: DayKey, state: State
) -> DispatchSession:
    """Return this browser's work on the day, carried over to its latest version."""
    earlier = workspace.dispatch_sessions.get(key)
    if earlier and earlier.stamp == state.stamp:
        return earlier
    accepted = days.load(archive, key, state.versions)
    dispatch = DispatchSession(
        accepted, LateOrders(owner=workspace.owner), state.stamp, days.taken_out(archive, accepted)
    )
    if earlier:
        stop_replanning(queue, earlier)
        dispatch = earlier.carried_over_to(dispatch)
    # Only those with work in progress are worth their memory.
    workspace.dispatch_sessions = {
        k: each for k, each in workspace.dispatch_sessions.items() if each.is_in_use
    } | {key: dispatch}
    return dispatch


def accept_draft(
    workspace: Workspace, queue: Queue, archive: Archive, dispatch: DispatchSession, draft: Draft, seen: State
) -> None:
    before, key = dispatch.accepted, days.key_of(dispatch.accepted)
    if workspace.dispatch_sessions.get(key) is not dispatch or not dispatch.is_in_view(draft):
        return  # an earlier click has accepted, changed or discarded it
    accepted = accept(
        before.date, before.origin, draft.day, draft.plan, before, draft.out, draft.day_changes.not_before
    )
    days.store(archive, accepted, seen=seen, then=partial(endings.follow_version, accepted=accepted))
    stop_replanning(queue, dispatch)
    # The late file stays for as long as something in it waits for the dispatcher.
    review = dispatch.review(draft.day_changes.locked)
    late = dispatch.late if review and dispatch.late.unsettled(review) else LateOrders(owner=workspace.owner)
    workspace.dispatch_sessions[key] = DispatchSession(
        accepted, replace(late, settled=dispatch.late.settled, are_further=False)
    )


def discard_changes(workspace: Workspace, queue: Queue, dispatch: DispatchSession) -> None:
    stop_replanning(queue, dispatch)
    if workspace.dispatch_sessions.get(key := days.key_of(dispatch.accepted)) is dispatch:
        workspace.dispatch_sessions[key] = DispatchSession(
            dispatch.accepted, LateOrders(owner=workspace.owner), dispatch.stamp, dispatch.taken_out
        )


def stop_replanning(queue: Queue, dispatch: DispatchSession) -> None:
    if dispatch.job:
        queue.withdraw(dispatch.job)
