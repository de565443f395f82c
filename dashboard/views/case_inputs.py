"""The manager's figures for the business case: the carrier's prices, the year, and the part for a pilot."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from dashboard.reporting import business_case, language, wording
from dashboard.reporting.language import _
from dashboard.views import archive_access, fleet_panel, inputs, parts, session
from engine import Day, InputError
from engine.geo.districts import districts_at
from engine.model.settings import CARRIER_PRICES
from engine.model.travel import points_of
from engine.scenarios.business.year import USUAL_YEAR, VOLUME_RANGE, CaseTerms, YearDays, year_like
from engine.scenarios.pilot import Pilot

USUAL = CaseTerms()


def terms() -> CaseTerms:
    premium = session.value("hire_percent", 100 * USUAL.hire_premium) / 100
    figures = {
        name: session.value(name, getattr(USUAL, name)) for name in ("year", "one_off_cost", "co2_per_km")
    }
    return CaseTerms(hire_premium=premium, **figures)


def prices(day: Day) -> None:
    """Show the prices that the day needs, and always that of a parcel."""
    needed = {"parcel_price", *map(day.price_setting, (*day.orders, *day.returns))}
    for name in (name for name in CARRIER_PRICES if name in needed):
        fleet_panel.setting(name, width=190)


def year(day: Day, is_sample: bool) -> None:
    left, right = st.columns(2)
    with left:
        _year_editor(terms().year)
        past = [each.orders + each.unserved for each in archive_access.past_days() if not each.is_sample]
        with st.container(horizontal=True):
            if past and day.orders and not is_sample:
                stored = year_like(past, len(day.orders), terms().days)
                st.button(
                    _("Take it from the {count} stored days", count=len(past)),
                    on_click=session.put,
                    args=("year", stored),
                )
            if terms().year != USUAL_YEAR:
                st.button(_("Back to the assumed year"), on_click=session.put, args=("year", USUAL_YEAR))
    with right:
        _number(_("A hired van costs more by (%)"), "hire_percent", 100 * USUAL.hire_premium, 1000.0, 10.0)
        _number(_("One-off cost of the change (¥)"), "one_off_cost", USUAL.one_off_cost, 1e10, 10_000.0)
        _number(_("CO₂ of a van (kg per km)"), "co2_per_km", USUAL.co2_per_km, 100.0, 0.01)


def _number(label: str, name: str, default: float, most: float, step: float) -> None:
    inputs.kept(
        st.number_input, label, name, default, min_value=0.0, max_value=most, step=step, format="%.10g"
    )


def _year_editor(kinds: tuple[YearDays, ...]) -> None:
    columns = {
        "volume": st.column_config.NumberColumn(
            _("Orders, in % of today's"), min_value=VOLUME_RANGE[0], max_value=VOLUME_RANGE[1], step=1
        ),
        "days": st.column_config.NumberColumn(_("Days a year"), min_value=1, max_value=366, step=1),
    }
    with st.form("year", border=False):
        edited = st.data_editor(
            pd.DataFrame(kinds, columns=YearDays._fields, dtype="Int64"),
            key=f"year_{hash(kinds)}_{language.current.get()}",
            num_rows="dynamic",
            hide_index=True,
            placeholder="",
            column_config=columns,
        )
        if st.form_submit_button(_("Use this year")):
            _use_year(edited.dropna(how="all"))


def _use_year(rows: pd.DataFrame) -> None:
    if rows.isna().to_numpy().any():
        parts.text(_("Fill in every cell of a row, or delete the row."), "error")
        return
    try:
        kinds = sorted(YearDays(int(volume), int(days)) for volume, days in rows.itertuples(index=False))
        session.put("year", replace(USUAL, year=tuple(kinds)).year)
    except InputError as error:
        parts.text("\n".join(language.say(finding.remedy) for finding in error.findings), "error")
    else:
        st.rerun()


def pilot(day: Day) -> None:
    """Let the user choose a part of `day`. It is planned only on their click, as each choice would else start a solve."""
    in_use: Pilot = session.value("pilot", Pilot())
    chosen: Pilot = session.value("pilot_chosen", in_use)
    with_stores = set(districts_at(points_of(day.stores)))
    choices = {
        "districts": (
            _("Districts"),
            {key: name for key, name in business_case.district_names().items() if key in with_stores},
        ),
        "stores": (_("Stores"), {store.id: wording.title(store) for store in day.stores}),
    }
    parts.text(
        _("A district brings its stores and customers. A store brings the customers who live nearest to it."),
        "small",
    )
    for field, (label, options) in choices.items():
        if options:
            inputs.several(label, f"pilot_{field}", options, getattr(chosen, field), _chooser(field))
    st.button(
        _("Make the case for this part"),
        disabled=chosen == in_use,
        on_click=session.put,
        args=("pilot", chosen),
    )


def _chooser(field: str) -> inputs.OnChange:
    def choose(_seen: frozenset[str], names: frozenset[str]) -> None:
        before = session.value("pilot_chosen", session.value("pilot", Pilot()))
        session.put("pilot_chosen", before._replace(**{field: tuple(sorted(names))}))

    return choose
