"""Mornings and evenings without the page: the same steps on a workspace and the archive."""

from datetime import date, timedelta
from functools import partial

from dashboard.reporting.exports.handout import Handout
from dashboard.state import dispatching
from dashboard.state.archive import days, endings
from dashboard.state.archive.backlog import backlog_of
from dashboard.state.archive.days import DayKey
from dashboard.state.carrying_over import todays_work
from dashboard.state.uploads import Uploads
from engine import Comparison, solve
from engine.intake.sheet import Source
from engine.outcomes.outcome import Outcome, updated
from engine.scenarios.scenario import Question, Scenario

MONDAY = date(2026, 12, 21)
HEADER = "订单号,订单状态,收货人,手机号,纬度,经度,购买数量"


def key_of(weekday):
    return DayKey((MONDAY + timedelta(weekday)).isoformat(), False)


def row(number, status="待发货"):
    return f"A{number},{status},顾客{number}号,139{number:08},{31.2 + number / 1000},121.5,1"


def work_on(archive, weekday, rows, pieces=9, **files):
    """Return the files' dataset, and the morning's work."""
    stores = (
        f"id,type,lat,lon,replenishment,stock\nW,warehouse,31.2,121.45,0,0\nS1,store,31.2,121.48,5,{pieces}"
    )
    texts = {"stores": stores, "orders": "\n".join((HEADER, *rows))} | files
    (uploads := Uploads()).add([Source(f"{name}.csv", text.encode()) for name, text in texts.items()])
    backlog = backlog_of(archive, key_of(weekday))
    return uploads.dataset, todays_work(uploads, uploads.dataset, MONDAY + timedelta(weekday), backlog)


def accept(archive, weekday, rows, pieces=9, **files):
    """Plan the driven system alone, and accept it. Return its handout and what was offered."""
    dataset, work = work_on(archive, weekday, rows, pieces, **files)
    day, key = work.carried.day, key_of(weekday)
    plan = solve(day, iterations=100, method="search", cores=1)
    handout = Handout(
        Scenario("", Question(day), Comparison(day, {"integrated": plan})), origin=dataset.origin
    )
    when, seen = date.fromisoformat(key.date), days.state_of(archive, key)
    dispatching.accept_plan(archive, handout, dataset.remembered_files, when, seen, work.carried.taken)
    return handout, work.carried.offers


def report(archive, weekday, **results):
    news = {("order", id_): Outcome(result) for id_, result in results.items()}
    endings.change_outcomes(archive, key_of(weekday), partial(updated, news=news))


def waiting(archive, weekday):
    backlog = backlog_of(archive, key_of(weekday))
    return [stop.customer.id for stop in backlog.stops]
