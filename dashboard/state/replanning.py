"""The job that replans an accepted day in each way, and the move by hand."""

from dataclasses import replace
from functools import partial

from dashboard.state import roads
from dashboard.state.dispatch_session import DayChanges, DispatchSession, Draft, Move, Way
from dashboard.state.jobs import Job, Queue
from dashboard.state.planning import FAILED, FIRST_START
from dashboard.state.workspace import CORES_PER_JOB, Workspace
from engine import Day, InputError, Plan, Progress
from engine.dispatch.amending import amended
from engine.dispatch.changes import moved_stops
from engine.dispatch.editing import Slot, moved
from engine.dispatch.replanning import Terms, replan, vans_out
from engine.geo.roads.client import RoadError
from engine.geo.roads.table import with_roads
from engine.model.errors import Finding, input_error
from engine.model.message import Message
from engine.model.place import Key, named
from engine.model.plan import CARRIER
from engine.planner.warmup import needs_compiling

REPLANNING = "replanning"
"""The key of its job."""
KEEPING_SECONDS = 5
DOING: dict[Way, Message] = {
    "keep": Message("Fitting the changes in…"),
    "no-moves": Message("Trying it with no stop moved…"),
    "free": Message("Trying a free replan, to compare…"),
}


def start(
    workspace: Workspace,
    queue: Queue,
    dispatch: DispatchSession,
    day_changes: DayChanges,
    free_seconds: float,
) -> None:
    if dispatch.job and not dispatch.job.finished:
        return
    dispatch.problems, dispatch.choices = [], []
    dispatch.job = queue.submit(
        Job(workspace.owner, REPLANNING, partial(_run, queue, dispatch, day_changes, free_seconds))
    )
    workspace.jobs.append(dispatch.job)


def _run(
    queue: Queue, dispatch: DispatchSession, day_changes: DayChanges, free_seconds: float, job: Job
) -> bool:
    try:
        day = _with_distances(amended(dispatch.accepted.day, day_changes.amendments), dispatch.accepted.day)
        replanned = partial(_draft, queue, dispatch, day_changes, day, job)
        dispatch.drafts.append(first := replanned("keep", KEEPING_SECONDS))
        dispatch.choices.append(first)
        others: dict[Way, float] = (
            {"no-moves": KEEPING_SECONDS} if moved_stops(dispatch.accepted.plan, first.plan) else {}
        )
        others["free"] = free_seconds
        for way, seconds in others.items():
            # One that was cut short would look dearer than it is.
            if not job.stop.is_set() and (draft := replanned(way, seconds)) and not job.stop.is_set():
                dispatch.choices.append(draft)
    except InputError as error:
        dispatch.problems = list(error.findings)
    except Exception:
        dispatch.problems = [Finding("error", FAILED)]
        raise
    return False


def _draft(
    queue: Queue,
    dispatch: DispatchSession,
    day_changes: DayChanges,
    day: Day,
    job: Job,
    way: Way,
    seconds: float,
) -> Draft:
    def report(progress: Progress) -> None:
        job.fraction, job.doing = progress.fraction, DOING[way]
        queue.give_way(job)

    job.fraction, job.doing = 0.0, FIRST_START if needs_compiling() else DOING[way]
    earlier = dispatch.accepted.plan
    out = (*dispatch.accepted.out, *vans_out(earlier, day_changes.out))
    terms = Terms(
        day_changes.locked,
        way != "free",
        way != "no-moves",
        out,
        day_changes.not_before,
        day_changes.released,
    )
    options = {"seconds": seconds, "method": "search", "cores": CORES_PER_JOB, "stop": job.stop}
    result = replan(day, earlier, terms, sharing=earlier.sharing, on_progress=report, **options)
    return Draft(way, day_changes, result.day, result.plan, out, tuple(result.skipped))


def move(
    dispatch: DispatchSession, day_changes: DayChanges, stop: Slot | Key, van: int | None, after: Slot | None
) -> None:
    """Add a draft in which the stop is moved. Raises `InputError`."""
    draft = dispatch.in_view(day_changes)
    day = _with_distances(draft.day, dispatch.accepted.day)
    plan = moved(day, draft.plan, stop, van, after, draft.day_changes.not_before)
    key, source = (_key_at(draft.plan, stop), stop.van) if isinstance(stop, Slot) else (stop, None)
    source = CARRIER if any(each.key == stop for each in draft.plan.by_carrier) else source
    made = Move(key, source, van, after and _key_at(draft.plan, after))
    dispatch.drafts.append(replace(draft, way="hand", day=day, plan=plan, moves=(*draft.moves, made)))


def repeat_moves(dispatch: DispatchSession, day_changes: DayChanges) -> None:
    """Make an overtaken draft's moves again. Those that no longer fit become problems. Raises `InputError`."""
    moves = dispatch.overtaken.moves if dispatch.overtaken else ()
    dispatch.problems = []
    for each in moves:
        draft = dispatch.in_view(day_changes)
        off_the_vans = draft.plan.off_the_vans if each.source in (None, CARRIER) else []
        places = _slots(draft.plan, each.source or 0) | {item.key: item.key for item in off_the_vans}
        stop = places.get(each.stop)
        if stop and {each.source, each.target}.isdisjoint(
            (*day_changes.locked, *(van.number for van in draft.out))
        ):
            after = _slots(draft.plan, each.target).get(each.after) if each.target and each.after else None
            move(dispatch, day_changes, stop, each.target, after)
        else:
            cause = Message(
                "The move of {place} no longer fits the plan, and was not made.", place=named(each.stop)
            )
            dispatch.problems.append(Finding("error", cause))
    dispatch.overtaken = None


def _key_at(plan: Plan, slot: Slot) -> Key:
    return plan.by_van[slot.van][slot.trip].places[slot.at + 1]


def _slots(plan: Plan, van: int) -> dict[Key, Slot]:
    """Return where each of a van's places stands, its base included.

    One that it passes twice counts the first time.
    """
    slots: dict[Key, Slot] = {}
    for trip, route in enumerate(plan.by_van.get(van, ())):
        for at, key in enumerate(route.places[:-1], -1):
            slots.setdefault(key, Slot(van, trip, at))
    return slots


def _with_distances(day: Day, accepted: Day) -> Day:
    """Give a changed day the kind of distances that the accepted plan was made on.

    Raises `InputError` rather than use straight lines.
    """
    if accepted.matrix is None or (day.matrix and not day.matrix.is_partial):
        return day
    if accepted.matrix.source != "osrm":
        raise input_error(
            Message("This day's distance table does not have the new places."),
            Message("Upload the whole day again, with a table that has them."),
        )
    if not (server := roads.server()):
        raise input_error(
            Message("This day was planned on real roads, and there is no road server now."),
            Message("Start StoreRoute with --osrm."),
        )
    try:
        return with_roads(replace(day, matrix=None), server)
    except RoadError as error:
        raise input_error(error.message) from error
