"""What the pages that hand something out have in common."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

from dashboard.reporting import findings
from dashboard.reporting.exports.catalogue import EXPORTS, available
from dashboard.reporting.exports.handout import Handout
from dashboard.state.workspace import Request, Result
from dashboard.views import case_inputs, downloads, parts, punctuality, session


def handout_of(result: Result, request: Request, system: str = "integrated") -> Handout:
    working_days = session.value("working_days", findings.WORKING_DAYS)
    return Handout(
        result.scenario,
        system,
        working_days,
        list(result.points),
        result.streets,
        result.origin_under(request),
        variation=punctuality.variation(),
        terms=case_inputs.terms(),
    )


def offer(withheld: str, handout: Handout, labels: Mapping[str, str]) -> None:
    with st.container(horizontal=True):
        buttons(handout, labels, disabled=bool(withheld))
    parts.text(withheld or handout.stamp, "small")


def buttons(handout: Handout, labels: Mapping[str, str], disabled: bool = False) -> None:
    for number, name in enumerate(name for name in labels if name in available(handout)):
        look = "primary" if number < 2 and not handout.superseded_by else "secondary"
        downloads.button(labels[name], partial(EXPORTS[name], handout), name, type=look, disabled=disabled)
