"""Two browsers work on one day in any order, from pages of any age. No accepted order, lock or version is lost."""

import tempfile
from collections import Counter
from itertools import count
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from dashboard.state import dispatching
from dashboard.state.archive import days
from dashboard.state.archive.backup import backup
from dashboard.state.archive.database import Archive
from dashboard.state.archive.restoring import restore
from engine import InputError
from engine.dispatch.changes import stops_of
from tests.support.office import EAST, KEY, WEST, Office, export

offices = st.sampled_from([0, 1])
happened = Counter()


def row(number):
    return f"A{number},待发货,顾客{number},138000000{number:02},路{number}号,{(EAST, WEST)[number % 2]},1,"


def orders_in(day):
    return {order.id for order in day.orders}


class Browser(Office):
    """What its page last showed is all that its buttons know."""

    seen = seen_dispatch = handout = None

    def redraw(self):
        self.seen = self.state
        self.seen_dispatch = self.seen and self.dispatch

    @property
    def seen_changes(self):
        return self.seen_dispatch.day_changes(frozenset(self.seen.locked))


class TwoOffices(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.archive = Archive(Path(self.folder.name, "storeroute.sqlite"))
        self.browsers = [Browser(self.archive), Browser(self.archive)]
        self.numbers, self.backups = count(3), []
        # What the users have been told is stored.
        self.versions, self.locked, self.orders, self.cancelled = [], {}, set(), set()

    def teardown(self):
        self.folder.cleanup()

    def attempt(self, name, browser, change, is_allowed):
        """It must be refused exactly when its page was out of date. The page is drawn anew either way."""
        try:
            change()
        except InputError as error:
            assert not is_allowed and "Meanwhile" in str(error)
        else:
            assert is_allowed
        happened[name, is_allowed] += 1
        browser.redraw()
        return is_allowed

    def is_current(self, browser):
        return (browser.seen.versions if browser.seen else 0) == len(self.versions)

    @initialize()
    def open_the_morning(self):
        for office in (0, 1):
            self.upload(office)
        self.accept(0)

    @rule(office=offices)
    def redraw(self, office):
        self.browsers[office].redraw()

    @rule(office=offices)
    def upload(self, office):
        browser = self.browsers[office]
        browser.handout = browser.upload(export(row(1), row(2), row(next(self.numbers))))
        browser.redraw()

    @rule(office=offices)
    def accept(self, office):
        """The page offers it unless it shows locks, and says first which stops a replacement drops."""
        browser = self.browsers[office]
        if (browser.seen and browser.seen.locked) or (
            self.versions and dispatching.is_the_plan(self.versions[-1], browser.handout)
        ):
            return
        is_allowed = self.is_current(browser) and not self.locked
        if self.attempt("accept", browser, lambda: browser.accept(browser.handout, browser.seen), is_allowed):
            self.versions.append(browser.seen_dispatch.accepted)
            self.cancelled = (self.cancelled | self.orders) - orders_in(browser.handout.day)
            self.orders = orders_in(browser.handout.day)

    @rule(office=offices, van=st.sampled_from([1, 2]))
    def lock_or_unlock(self, office, van):
        browser = self.browsers[office]
        if not (seen := browser.seen) or van not in browser.seen_dispatch.accepted.plan.by_van:
            return
        chosen = set(seen.locked) ^ {van}
        if self.attempt(
            "lock",
            browser,
            lambda: days.change_locks(self.archive, KEY, seen, chosen),
            self.is_current(browser),
        ):
            self.locked.pop(van, None)
            self.locked |= {van: set(stops_of(self.versions[-1].plan.by_van[van]))} if van in chosen else {}

    @rule(office=offices, is_whole_export=st.booleans(), cancels=st.booleans(), accepts=st.booleans())
    def replan(self, office, is_whole_export, cancels, accepts):
        browser = self.browsers[office]
        browser.redraw()
        dispatch, number = browser.seen_dispatch, next(self.numbers)
        earlier = [int(id_[1:]) for id_ in sorted(self.orders | self.cancelled)] if is_whole_export else []
        browser.upload_late(export(*map(row, (*earlier, number))))
        if cancels and dispatch.accepted.day.orders:
            dispatch.cancelled |= {dispatch.accepted.day.orders[0].key}
        browser.replan(dispatch, browser.seen_changes)
        browser.late = f"A{number}"
        if accepts:
            self.accept_draft(office)

    @rule(office=offices)
    def accept_draft(self, office):
        browser = self.browsers[office]
        dispatch, seen = browser.seen_dispatch, browser.seen
        if not (
            dispatch
            and dispatch.drafts
            and (draft := dispatch.drafts[-1]).day_changes == browser.seen_changes
        ):
            return
        is_allowed = self.is_current(browser) and self.locked.keys() <= set(seen.locked)
        arguments = browser.workspace, browser.queue, self.archive, dispatch, draft, seen
        if self.attempt("draft", browser, lambda: dispatching.accept_draft(*arguments), is_allowed):
            cancelled = {id_ for _kind, id_ in dispatch.cancelled}
            self.versions.append(browser.seen_dispatch.accepted)
            self.orders, self.cancelled = self.orders - cancelled | {browser.late}, self.cancelled | cancelled
            self.locked = {van: stops - dispatch.cancelled for van, stops in self.locked.items()}
        else:
            # Its late file is kept, and it either still has its draft or is told that it has not.
            assert browser.seen_dispatch.late_reading and (
                browser.seen_dispatch.drafts or browser.seen_dispatch.overtaken
            )

    @rule(first=offices, cancels=st.booleans())
    def both_replan_and_both_accept(self, first, cancels):
        for office in (0, 1):
            self.replan(office, is_whole_export=False, cancels=cancels, accepts=False)
        for office in (first, 1 - first):
            self.accept_draft(office)

    @rule()
    def back_up(self):
        self.backups.append(backup(self.archive).content)

    @precondition(lambda self: self.backups)
    @rule(data=st.data())
    def restore_an_earlier_backup(self, data):
        restored = restore(self.archive, self.backups[data.draw(st.integers(0, len(self.backups) - 1))], "b")
        assert (restored.days, restored.gaps) == (0, [])

    @rule()
    def lose_the_database_and_restore_it(self):
        saved = backup(self.archive).content
        self.archive.path.write_bytes(b"")
        assert restore(self.archive, saved, "b").days == 1

    @invariant()
    def nothing_is_lost(self):
        state = days.state_of(self.archive, KEY)
        assert [days.load(self.archive, KEY, n + 1) for n in range(state.versions)] == self.versions
        assert orders_in(self.versions[-1].day) == self.orders
        vans = self.versions[-1].plan.by_van
        assert {van: set(stops_of(vans[van])) for van in state.locked} == self.locked


def test_no_accepted_order_lock_or_version_is_ever_lost(brief_replanning):
    run_state_machine_as_test(TwoOffices, settings=settings(max_examples=30, stateful_step_count=25))
    assert set(happened) == {
        (name, outcome) for name in ("accept", "lock", "draft") for outcome in (True, False)
    }
