"""The job that replans an accepted day in each way, and the move by hand."""

from dataclasses import replace
from functools import partial

from dashboard.state import roads
from dashboard.state.desk import Desk, Draft, Move, News, Way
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


def start(workspace: Workspace, queue: Queue, desk: Desk, news: News, free_seconds: float) -> None:
    if desk.job and not desk.job.finished:
        return
    desk.problems, desk.choices = [], []
    desk.job = queue.submit(Job(workspace.owner, REPLANNING, partial(_run, queue, desk, news, free_seconds)))
    workspace.jobs.append(desk.job)


def _run(queue: Queue, desk: Desk, news: News, free_seconds: float, job: Job) -> bool:
    try:
        day = _with_distances(amended(desk.accepted.day, news.amendments), desk.accepted.day)
        replanned = partial(_draft, queue, desk, news, day, job)
        desk.drafts.append(first := replanned("keep", KEEPING_SECONDS))
        desk.choices.append(first)
        others: dict[Way, float] = (
            {"no-moves": KEEPING_SECONDS} if moved_stops(desk.accepted.plan, first.plan) else {}
        )
        others["free"] = free_seconds
        for way, seconds in others.items():
            # One that was cut short would look dearer than it is.
            if not job.stop.is_set() and (draft := replanned(way, seconds)) and not job.stop.is_set():
                desk.choices.append(draft)
    except InputError as error:
        desk.problems = list(error.findings)
    except Exception:
        desk.problems = [Finding("error", FAILED)]
        raise
    return False


def _draft(queue: Queue, desk: Desk, news: News, day: Day, job: Job, way: Way, seconds: float) -> Draft:
    def report(progress: Progress) -> None:
        job.fraction, job.doing = progress.fraction, DOING[way]
        queue.give_way(job)

    job.fraction, job.doing = 0.0, FIRST_START if needs_compiling() else DOING[way]
    earlier = desk.accepted.plan
    out = (*desk.accepted.out, *vans_out(earlier, news.out))
    terms = Terms(news.locked, way != "free", way != "no-moves", out, news.not_before, news.released)
    options = {"seconds": seconds, "method": "search", "cores": CORES_PER_JOB, "stop": job.stop}
    result = replan(day, earlier, terms, sharing=earlier.sharing, on_progress=report, **options)
    return Draft(way, news, result.day, result.plan, out, tuple(result.skipped))


def move(desk: Desk, news: News, stop: Slot | Key, van: int | None, after: Slot | None) -> None:
    """Add a draft in which the stop is moved. Raises `InputError`."""
    draft = desk.in_view(news)
    day = _with_distances(draft.day, desk.accepted.day)
    plan = moved(day, draft.plan, stop, van, after, draft.news.not_before)
    key, source = (_key_at(draft.plan, stop), stop.van) if isinstance(stop, Slot) else (stop, None)
    source = CARRIER if any(each.key == stop for each in draft.plan.by_carrier) else source
    made = Move(key, source, van, after and _key_at(draft.plan, after))
    desk.drafts.append(replace(draft, way="hand", day=day, plan=plan, moves=(*draft.moves, made)))


def repeat_moves(desk: Desk, news: News) -> None:
    """Make an overtaken draft's moves again. Those that no longer fit become problems. Raises `InputError`."""
    moves = desk.overtaken.moves if desk.overtaken else ()
    desk.problems = []
    for each in moves:
        draft = desk.in_view(news)
        off_the_vans = draft.plan.off_the_vans if each.source in (None, CARRIER) else []
        places = _slots(draft.plan, each.source or 0) | {item.key: item.key for item in off_the_vans}
        stop = places.get(each.stop)
        if stop and {each.source, each.target}.isdisjoint((*news.locked, *(van.number for van in draft.out))):
            after = _slots(draft.plan, each.target).get(each.after) if each.target and each.after else None
            move(desk, news, stop, each.target, after)
        else:
            cause = Message(
                "The move of {place} no longer fits the plan, and was not made.", place=named(each.stop)
            )
            desk.problems.append(Finding("error", cause))
    desk.overtaken = None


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
