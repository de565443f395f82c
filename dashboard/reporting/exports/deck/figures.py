"""The slides of the three systems' figures, and of why they differ."""

from typing import Any

from pptx.enum.chart import XL_LABEL_POSITION
from pptx.util import Pt

from dashboard.reporting import (
    causes,
    day_facts,
    recommendations,
    savings,
    verdicts,
    wording,
)
from dashboard.reporting.amounts import money
from dashboard.reporting.exports.deck import slides
from dashboard.reporting.exports.deck.slides import HEIGHT, LEFT, TOP
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.colours import BY_CARRIER, INK, SYSTEM, shade
from dashboard.reporting.figures.comparison import fleet_cost, waterfall_bars
from dashboard.reporting.figures.sweeps import Chart, Series
from dashboard.reporting.language import _, say
from engine import Plan
from engine.model.plan import DUTIES, FLEETS

THIN_BAR = 0.06
"""Of the highest. It would strike its label through, so that goes beneath it."""


def cost_vans_and_distance(presentation: Any, handout: Handout) -> None:
    plans = dict(reversed(handout.scenario.plans.items()))
    headline = verdicts.headline(handout.scenario.comparison)
    is_said = headline == recommendations.recommendation(handout.scenario, handout.case)
    costs = _(
        "A day costs {one} with one fleet, and {three} with three.",
        one=money(plans["integrated"].cost),
        three=money(plans["three-stage"].cost),
    )
    unserved = any(plan.unserved for plan in plans.values())
    slide = slides.add_slide(
        presentation, costs if is_said and not unserved else headline, day_facts.assumptions(handout.day)
    )
    _costs(slide, (LEFT, TOP, 7.2, HEIGHT), plans)
    for row, (label, figure) in enumerate(((_("Vans"), "vans"), (_("Distance (km)"), "distance_km"))):
        values: dict[str, float] = {
            wording.name(system): getattr(plan, figure) for system, plan in plans.items()
        }
        chart = Chart(label, "", list(values), [Series(label, INK, values)], bars=True)
        native = slides.add_chart(slide, (8.1, TOP + row * HEIGHT / 2, 4.6, HEIGHT / 2), chart)
        for at, system in enumerate(plans):
            slides.fill(native.series[0].points[at].format, SYSTEM[system])


def _costs(slide: Any, box: slides.Box, plans: dict[str, Plan]) -> None:
    labels = {
        s: f"{wording.name(s)}: {money(plan.cost)}{wording.left_unserved(plan)}" for s, plan in plans.items()
    }
    fleets = sorted(DUTIES, key=lambda fleet: {"online": 1, "returns": 2}.get(fleet, 0))
    series = [
        Series(
            wording.fleet_name(fleet),
            INK,
            {labels[s]: fleet_cost(plans[s], fleet) for s in plans if fleet in FLEETS[s]},
        )
        for fleet in fleets
    ]
    if carried := {labels[s]: plan.carrier_cost for s, plan in plans.items() if plan.by_carrier}:
        series, fleets = [*series, Series(_("Carrier"), BY_CARRIER, carried)], [*fleets, "carrier"]
    native = slides.add_chart(
        slide,
        box,
        Chart(_("Cost a day, by fleet"), "", list(labels.values()), series, bars=True),
        stacked=True,
    )
    for drawn, fleet in zip(native.series, fleets, strict=True):
        labelled = drawn.data_labels
        labelled.show_series_name, labelled.show_value, labelled.font.size = True, False, Pt(12)
        labelled.font.color.rgb = slides.rgb("#FFFFFF" if fleet == "integrated" else INK)
        for at, system in enumerate(plans):
            if fleet in FLEETS[system]:
                slides.fill(drawn.points[at].format, shade(SYSTEM[system], FLEETS[system].index(fleet)))


def waterfall(presentation: Any, handout: Handout) -> None:
    comparison = handout.scenario.comparison
    slide = slides.add_slide(
        presentation, causes.about_the_causes(comparison), savings.about_reloading(handout.scenario)
    )
    steps = causes.waterfall(causes.system_outlays(comparison))
    bars = waterfall_bars(steps)
    # Labels may repeat, and a category may not.
    labels = [step.label + " " * at for at, step in enumerate(steps)]
    series = [
        Series(" ", INK, {label: bar.bottom for label, bar in zip(labels, bars, strict=True)}),
        Series(_("Cost (¥)"), INK, {label: bar.height for label, bar in zip(labels, bars, strict=True)}),
    ]
    chart = Chart(_("From three fleets to one: cost a day"), "", labels, series, bars=True)
    beneath, drawn = slides.add_chart(slide, slides.columns(1)[0], chart, stacked=True).series
    beneath.format.fill.background()
    beneath.data_labels.show_value = drawn.data_labels.show_value = False
    thin = THIN_BAR * max(bar.height for bar in bars)
    for point, below, step, bar in zip(drawn.points, beneath.points, steps, bars, strict=True):
        slides.fill(point.format, bar.colour)
        if bar.height < thin < bar.bottom:
            slides.write(below.data_label.text_frame, [bar.text], 14, True)
            below.data_label.position = XL_LABEL_POSITION.INSIDE_END
            continue
        is_dark = step.is_total and step.option == "integrated"
        slides.write(point.data_label.text_frame, [bar.text], 14, True, "#FFFFFF" if is_dark else INK)


def fleet_use(presentation: Any, handout: Handout) -> None:
    if rows := causes.fleet_rows(handout.scenario.comparison):
        slide = slides.add_slide(
            presentation, causes.about_the_use(handout.scenario.comparison), say(causes.HOW_USE_IS_COUNTED)
        )
        slides.add_table(slide, slides.columns(1)[0], rows, 12 if handout.day.van_types else 15)
