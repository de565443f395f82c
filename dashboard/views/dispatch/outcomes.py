"""What happened on the road: from a file, from the drivers' messages, or from ticks on the page."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.reporting import open_stops, wording
from dashboard.reporting.language import _
from dashboard.reporting.outcomes import about_the_day
from dashboard.state.accepted import Accepted
from dashboard.state.archive import days, endings
from dashboard.state.archive.database import Archive
from dashboard.views import archive_access, inputs, parts, session, upload_box
from engine import InputError
from engine.model.errors import Finding
from engine.model.place import Key
from engine.outcomes.actuals import actuals_of
from engine.outcomes.open_stops import left_open
from engine.outcomes.outcome import Outcome, Outcomes, OutcomesRead, updated
from engine.outcomes.outcome_file import read_outcomes
from engine.outcomes.tick_list import read_tick_lists

BOX = "outcomes"
MOST_FINDINGS = 8


def panel(archive: Archive, accepted: Accepted) -> None:
    if not (expander := inputs.kept_panel(_("What happened on the road"), "outcomes_panel")):
        return
    with expander:
        if sources := upload_box.take_files(BOX):
            _take(
                archive,
                accepted,
                [partial(read_outcomes, each, accepted.day, accepted.date) for each in sources],
            )
        outcomes = endings.outcomes_of(archive, days.key_of(accepted))
        with st.container():
            _summary(accepted, outcomes)
        from_a_file, from_a_chat = st.columns(2)
        with from_a_file:
            upload_box.draw(_("The shop system's evening export, or a file of outcomes"), BOX)
        with from_a_chat, st.form("tick_lists", clear_on_submit=True, border=False):
            st.text_area(_("The drivers' messages, from their phone pages"), key="pasted_lists", height=68)
            st.form_submit_button(_("Take these in"), on_click=_take_pasted, args=(archive, accepted))
        _ticks(archive, accepted, outcomes)


def _summary(accepted: Accepted, outcomes: Outcomes) -> None:
    day, plan = accepted.day, accepted.plan
    key, findings = session.value("outcome_findings", (None, []))
    for severity in ("error", "warning") if key == days.key_of(accepted) else ():
        if own := [wording.finding_text(each) for each in findings if each.severity == severity]:
            more = [_("… and {count:,} more", count=len(own) - MOST_FINDINGS)] if own[MOST_FINDINGS:] else []
            parts.text("\n".join((*own[:MOST_FINDINGS], *more)), severity)
    if outcomes:
        parts.text(about_the_day(plan, outcomes, actuals_of(day, plan, outcomes)), "info")
    if left := left_open(accepted.date, day, plan, outcomes):
        parts.text(_("Customers who are carried over to the next morning: {count:,}.", count=len(left)))
        parts.listing(open_stops.open_rows(left), 220)


def _take(archive: Archive, accepted: Accepted, readers: list[Callable[[], OutcomesRead]]) -> None:
    """Store what each reader gives. One that finds an error gives nothing."""
    findings: list[Finding] = []
    for read in readers:
        try:
            news, remarks = read()
        except InputError as error:
            findings += error.findings
        else:
            findings += remarks
            _change(archive, accepted, partial(updated, news=news))
    session.put("outcome_findings", (days.key_of(accepted), findings))


def _take_pasted(archive: Archive, accepted: Accepted) -> None:
    text = st.session_state.get("pasted_lists", "")
    versions = (days.load(archive, days.key_of(accepted), n).plan for n in range(1, accepted.number + 1))
    _take(archive, accepted, [partial(read_tick_lists, text, versions)])


def _change(archive: Archive, accepted: Accepted, changed: Callable[[Outcomes], Outcomes]) -> None:
    with archive_access.showing_errors():
        endings.change_outcomes(archive, days.key_of(accepted), changed)
    session.put("outcome_findings", (None, []))


def _ticks(archive: Archive, accepted: Accepted, outcomes: Outcomes) -> None:
    served = [accepted.day.places[stop.key] for stop in accepted.plan.stops if stop.kind != "store"]
    names = {place.key: open_stops.title(place) for place in served}

    def tick(seen: frozenset[Key], chosen: frozenset[Key]) -> None:
        news = dict.fromkeys(seen - chosen, Outcome("done")) | dict.fromkeys(chosen - seen, Outcome("failed"))
        _change(archive, accepted, partial(updated, news=news))

    def close_the_rest(known: Outcomes) -> Outcomes:
        return {**dict.fromkeys(names, Outcome("done")), **known}

    failed = [key for key, outcome in outcomes.items() if outcome.result == "failed"]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.several(_("These stops failed"), "failed_stops", names, failed, tick, days.key_of(accepted))
        st.button(
            _("All the others are done"),
            disabled=names.keys() <= outcomes.keys(),
            on_click=_change,
            args=(archive, accepted, close_the_rest),
        )
        with st.popover(_("Forget these outcomes"), disabled=not outcomes, key=f"forget_{bool(outcomes)}"):
            st.button(
                _("Forget them"),
                type="primary",
                on_click=_change,
                args=(archive, accepted, lambda _known: {}),
            )
