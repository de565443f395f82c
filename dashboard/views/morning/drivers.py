"""The roster, who is off today, and keeping the stores with their drivers."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import pandas as pd
import streamlit as st

from dashboard.reporting import drivers_day, language
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.language import _, say
from dashboard.reporting.roster import HIGHEST_VAN, Driver, Roster, roster_faults, staffed_van_types
from dashboard.state.archive import backlog, rosters, setup
from dashboard.state.archive.database import Archive
from dashboard.state.archive.days import DayKey
from dashboard.state.morning import Morning, result_of
from dashboard.state.workspace import Request, Result, Workspace
from dashboard.views import archive_access, inputs, parts, session
from engine import Comparison
from engine.dispatch.usual_vans import UsualVans, renumbered, stores_kept
from engine.model.checker import checked_plan


class Crew(NamedTuple):
    """Who drives on one day, and where they drove the day before."""

    roster: Roster
    on_duty: dict[int, Driver]
    off: frozenset[int]
    usual_vans: UsualVans
    keeps_stores: bool

    def keeping(self, morning: Morning) -> Morning:
        """Return the morning with the stores kept, if that is wanted."""
        return (
            replace(morning, usual_vans=frozenset(self.usual_vans.items())) if self.keeps_stores else morning
        )


def crew_for(key: DayKey) -> Crew:
    roster, keeps_stores = archive_access.roster(), False
    usual: UsualVans = {}
    if archive := archive_access.archive():
        with archive_access.showing_errors():
            usual, keeps_stores = (
                backlog.usual_vans(archive, key),
                setup.recall(archive, "keeps_stores", False),
            )
    return Crew(roster, roster.on_duty(key.date), roster.off_duty(key.date), usual, keeps_stores)


def _can_limit_vans(crew: Crew, system: str) -> bool:
    """Whether the roster can limit the vans.

    Separate fleets each have their own limit, so the drivers cannot be shared out among them.
    """
    return bool(crew.on_duty) and system == "integrated"


def with_its_vans(request: Request, system: str, crew: Crew) -> Request:
    """Return the request with no more vans than drivers, if the user has asked for that."""
    if not (session.value("only_staffed_vans") and _can_limit_vans(crew, system)):
        return request
    if request.van_types:
        return replace(
            request,
            van_types=staffed_van_types(request.van_types, request.settings.vans, crew.on_duty.values()),
        )
    return replace(
        request, settings=replace(request.settings, vans=min(request.settings.vans, len(crew.on_duty)))
    )


def numbered(result: Result, system: str, crew: Crew) -> Result:
    """Return the result with its vans numbered for today's drivers, and like yesterday's."""
    scenario, staffed = result.scenario, {van: driver.van_type for van, driver in crew.on_duty.items()}
    plan, terms = scenario.plans[system], (crew.usual_vans, staffed, crew.off)
    renumbered_plan = parts.made_once(
        "numbered", lambda: checked_plan(scenario.day, renumbered(plan, *terms)), plan, values=terms
    )
    comparison = Comparison(scenario.day, scenario.plans | {system: renumbered_plan})
    return replace(result, scenario=replace(scenario, comparison=comparison))


def about_the_plan(workspace: Workspace, morning: Morning, handout: Handout, crew: Crew) -> None:
    _about_missing_drivers(morning, handout, crew)
    kept, stores = stores_kept(handout.plan, crew.usual_vans)
    if not stores or (kept == stores and not crew.keeps_stores):
        return
    text = _(
        "Stores that have the same van as on the day before: {kept} of {stores}.", kept=kept, stores=stores
    )
    if (
        morning.usual_vans
        and (free := result_of(workspace, morning.free))
        and (own := result_of(workspace, morning))
    ):
        plans = (each.scenario.plans[morning.system] for each in (free, own))
        text = " ".join((text, drivers_day.about_the_extra_cost(*plans)))
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.text(text, "info")
        keeping_switch(crew)


def keeping_switch(crew: Crew) -> None:
    def remember(_seen: bool, is_on: bool) -> None:
        with archive_access.showing_errors():
            setup.remember(Archive(), "keeps_stores", is_on)

    inputs.switch(_("Keep stores with their drivers"), "keeps_stores", crew.keeps_stores, remember)


def _about_missing_drivers(morning: Morning, handout: Handout, crew: Crew) -> None:
    lacking = [van for van in handout.plan.by_van if van not in crew.on_duty] if crew.roster.drivers else []
    can_limit = _can_limit_vans(crew, morning.system)
    if lacking or (can_limit and session.value("only_staffed_vans")):
        with st.container(horizontal=True, vertical_alignment="center"):
            if lacking:
                parts.text(
                    _("These vans have no driver: {vans}.", vans=", ".join(map(str, lacking))), "warning"
                )
            if can_limit:
                inputs.kept(st.toggle, _("Use only the vans that have a driver"), "only_staffed_vans", False)


def panel(key: DayKey, crew: Crew, request: Request) -> None:
    if (archive := archive_access.archive()) is None or not (
        expander := inputs.kept_panel(_("Drivers"), "drivers_panel")
    ):
        return
    with expander:
        if drivers := crew.roster.drivers:
            names = {driver.van: f"{driver.van} · {driver.name}" for driver in drivers}
            inputs.several(
                _("Off on {date}", date=key.date),
                "off",
                names,
                crew.off,
                partial(_change_off, archive, key),
                key,
            )
        _editor(archive, drivers, [each.name for each in request.van_types])


def _change_off(archive: Archive, key: DayKey, seen: frozenset[int], chosen: frozenset[int]) -> None:
    with archive_access.showing_errors():
        rosters.change_off(archive, key.date, seen, chosen)


def _editor(archive: Archive, drivers: tuple[Driver, ...], van_types: list[str]) -> None:
    columns = {
        "van": st.column_config.NumberColumn(
            _("Van"), min_value=1, max_value=HIGHEST_VAN, step=1, format="plain"
        ),
        "name": st.column_config.TextColumn(_("Name"), max_chars=40),
        "plate": st.column_config.TextColumn(_("Number plate"), max_chars=20),
        "phone": st.column_config.TextColumn(_("Phone"), max_chars=30),
        "van_type": st.column_config.SelectboxColumn(_("Van type"), options=van_types) if van_types else None,
    }
    table = pd.DataFrame(drivers or [Driver(1, "")], columns=Driver._fields)
    with st.form("roster", border=False):
        parts.text(_("Click the last row to add a driver, or paste several rows from Excel."), "small")
        edited = st.data_editor(
            table.astype(dict.fromkeys(Driver._fields, "string") | {"van": "Int64"}),
            key=f"roster_{hash(drivers)}_{language.current.get()}",
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            column_config=columns,
        )
        if st.form_submit_button(_("Remember these drivers"), type="primary"):
            rows = map(_driver, edited.to_dict("records"))
            _remember(archive, drivers, [driver for driver in rows if driver.text or driver.phone])


def _driver(row: dict[Any, Any]) -> Driver:
    texts = (str(row[field]).strip() if pd.notna(row[field]) else "" for field in Driver._fields[1:])
    return Driver(int(row["van"]) if pd.notna(row["van"]) else 0, *texts)


def _remember(archive: Archive, seen: tuple[Driver, ...], drivers: list[Driver]) -> None:
    if faults := list(roster_faults(drivers)):
        parts.text("\n".join(map(say, faults)), "error")
        return
    with archive_access.showing_errors():
        rosters.put_drivers(archive, seen, sorted(drivers))
        st.rerun()
