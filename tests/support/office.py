"""A browser's morning without the page: the same steps on its workspace and the archive."""

from dataclasses import replace
from datetime import date, datetime

from dashboard.reporting.exports.catalogue import EXPORTS
from dashboard.reporting.exports.handout import Handout
from dashboard.state import dispatching, replanning
from dashboard.state.archive import days
from dashboard.state.archive.database import Archive
from dashboard.state.jobs import Queue
from dashboard.state.workspace import Workspace
from engine import compare
from engine.intake.sheet import Source
from engine.scenarios.scenario import Question, Scenario

EAST, WEST = "31.2,121.56", "31.2,121.34"
# Each store fills most of a van, so there are two vans, one to either side.
STORES = """id,type,lat,lon,replenishment,stock
W,warehouse,31.2,121.45,0,0
S1,store,31.2,121.55,70,20
S2,store,31.2,121.35,70,20"""
SETTINGS = "van_capacity = 100\ntrips = 1\nvans = 4"
HEADER = "订单号,订单状态,收货人,手机号,收货地址,纬度,经度,购买数量,买家留言"
DAY = date(2026, 12, 21)
KEY = days.DayKey(DAY.isoformat(), False)


def export(*rows):
    return "\n".join((HEADER, *rows))


class Office:
    def __init__(self, archive=None):
        self.archive, self.workspace, self.queue = archive or Archive(), Workspace("token"), Queue(0)

    @property
    def state(self):
        return days.state_of(self.archive, KEY)

    @property
    def dispatch(self):
        return dispatching.session_for(self.workspace, self.queue, self.archive, KEY, self.state)

    @property
    def day_changes(self):
        return self.dispatch.day_changes(frozenset(self.state.locked))

    @property
    def review(self):
        return self.dispatch.review(self.state.locked)

    def upload(self, orders):
        """Returns the handout of the day's plan."""
        files = {"stores.csv": STORES, "settings.toml": SETTINGS, "orders.csv": orders}
        self.workspace.uploads.add([Source(name, text.encode()) for name, text in files.items()])
        dataset = self.workspace.uploads.dataset
        comparison = compare(dataset.day, iterations=300, method="search", cores=1)
        return Handout(Scenario("", Question(dataset.day), comparison), origin=dataset.origin)

    def accept(self, handout, seen):
        dispatching.accept_plan(
            self.archive, handout, self.workspace.uploads.dataset.remembered_files, DAY, seen
        )

    def upload_and_accept(self, orders):
        self.accept(self.upload(orders), self.state)

    def lock(self, *vans):
        days.change_locks(self.archive, KEY, self.state, {*self.state.locked, *vans})

    def upload_late(self, orders, dispatch=None):
        late = (dispatch or self.dispatch).late
        late.uploads.add(
            [Source("late.csv", orders.encode(), None, datetime.now())],
            days.remembered_files_of(self.archive, KEY),
        )
        late.take_new_file()

    def replan(self, dispatch, day_changes):
        """Returns the draft with few changes."""
        replanning.start(self.workspace, self.queue, dispatch, day_changes, 0.01)
        dispatch.job.step(dispatch.job)
        self.queue.withdraw(dispatch.job)
        assert dispatch.problems == []
        return dispatch.drafts[-1]

    def replan_and_accept(self):
        draft = self.replan(self.dispatch, self.day_changes)
        dispatching.accept_draft(self.workspace, self.queue, self.archive, self.dispatch, draft, self.state)
        return self.dispatch.accepted

    @staticmethod
    def sheets(accepted, **changes):
        return EXPORTS["drivers.html"](replace(accepted.handout, **changes)).decode()
