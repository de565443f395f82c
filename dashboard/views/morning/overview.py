"""What a plan costs, where it drives, and everyone who will not get a van."""

import streamlit as st

from dashboard.reporting import open_stops, wording
from dashboard.reporting.amounts import money
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.route_map import routes_drawing
from dashboard.reporting.language import _
from dashboard.views import parts

HEIGHT = 330


def figures(handout: Handout) -> None:
    day, plan = handout.day, handout.plan
    about, missing = "≈ " if day.estimated else "", open_stops.count_not_served(day, plan)
    carried = (_("By carrier"), f"{len(plan.by_carrier):,}", money(plan.carrier_cost))
    parts.figures(
        [
            (
                _("Cost"),
                about + money(plan.cost),
                "" if plan.system == "integrated" else wording.name(plan.system),
            ),
            (_("Vans"), f"{about}{plan.vans}"),
            (_("Distance"), about + _("{km:,.0f} km", km=plan.distance_km)),
            *([carried] if plan.by_carrier else []),
            (_("Not served"), f"{missing:,}"),
        ]
    )


def map_and_list(handout: Handout) -> None:
    day, plan = handout.day, handout.plan
    drawing = parts.made_once(
        "morning_map",
        lambda: routes_drawing(day, {plan.system: plan}, streets=handout.streets, finds_phones=True),
        day,
        plan,
    )
    rows = open_stops.off_the_van_rows(day, plan)
    left, right = st.columns([2, 3]) if rows else (st.container(), None)
    with left:
        parts.show_map(drawing, "morning", HEIGHT)
    if right:
        with right:
            parts.listing(rows, HEIGHT)
