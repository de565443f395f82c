"""The first slides: the recommendation, the three systems in a picture, and their maps."""

from collections.abc import Mapping
from typing import Any

from pptx.enum.shapes import MSO_SHAPE

from dashboard.reporting import (
    business_case,
    carrier,
    day_facts,
    explanations,
    findings,
    recommendations,
    savings,
    verdicts,
    wording,
)
from dashboard.reporting.amounts import money
from dashboard.reporting.exports.deck import slides
from dashboard.reporting.exports.deck.slide_map import MOST_DOTS, SlideMap
from dashboard.reporting.exports.deck.slides import GREY, HEIGHT, LEFT, TOP, WIDTH
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.figures.colours import INK, SYSTEM, WORK
from dashboard.reporting.language import _
from dashboard.reporting.places import accuracy
from engine.geo.roads.streets import OSM_COPYRIGHT, OSM_CREDIT
from engine.model.plan import DUTIES, FLEETS, SYSTEMS, Plan
from engine.scenarios.sweeps.runs import Point

TODAY_FIRST = SYSTEMS[::-1]


def recommendation(presentation: Any, handout: Handout) -> None:
    scenario, day = handout.scenario, handout.day
    title = recommendations.recommendation(scenario, case := handout.case)
    slide = slides.add_slide(
        presentation,
        title,
        f"{day_facts.size(day)}  {carrier.about_the_prices(day) if case.best else ''}".strip(),
    )
    figures: Mapping[str, Plan | Point] = case.today if case.best else scenario.plans
    is_one_fleet = case.best in (None, "integrated", "three-stage")
    one, three = figures["integrated" if is_one_fleet else str(case.best)], figures["three-stage"]
    label, costs = _("Cost a day"), [three.cost, one.cost]
    if case.best and case.years:
        advised = "integrated" if is_one_fleet else case.best
        label, costs = _("Cost a year"), [round(case.costs[name], -3) for name in ("three-stage", advised)]
    cards = {
        label: tuple(map(money, costs)),
        _("Vans"): (f"{three.vans:,}", f"{one.vans:,}"),
        _("Distance (km)"): (f"{three.distance_km:,.0f}", f"{one.distance_km:,.0f}"),
    }
    for (left, top, width, _height), (label, (before, after)) in zip(
        slides.columns(3), cards.items(), strict=True
    ):
        slides.add_box(
            slide, (left, top, width, 1.5), f"{before} → {after}", 20, "#E8F2FA", SYSTEM["integrated"]
        )
        about = _("{figure}: three fleets → one", figure=label) if is_one_fleet else label
        slides.add_box(slide, (left, top + 0.05, width, 0.4), about, 13, "#E8F2FA", GREY)
    notes = (
        *(
            [business_case.about_the_best(case), verdicts.headline(scenario.comparison)]
            if case.best
            else savings.lead(scenario)
        ),
        accuracy() if day.estimated else "",
        business_case.about_the_vans(case)
        or findings.about_the_year(scenario, handout.working_days, handout.past_savings),
    )
    slides.add_text(
        slide,
        (LEFT, TOP + 1.75, WIDTH, HEIGHT - 1.75),
        [each for each in notes if each not in ("", title)],
        17,
    )


def three_systems(presentation: Any, handout: Handout) -> None:
    title = _("One fleet does in one round what three fleets now do in three.")
    slide = slides.add_slide(
        presentation, title, _("Each row is a fleet, and what its vans do on their way.")
    )
    for (left, top, width, height), system in zip(slides.columns(3), TODAY_FIRST, strict=True):
        slides.add_box(slide, (left, top, width, height), "", 12, "#F6F8FA")
        slides.add_box(
            slide,
            (left, top, width, 0.55),
            wording.name(system),
            18,
            SYSTEM[system],
            "#FFFFFF" if system == "integrated" else INK,
        )
        slides.add_text(slide, (left + 0.05, top + 0.62, width - 0.1, 0.8), [explanations.of(system)], 14)
        for row, fleet in enumerate(FLEETS[system]):
            _round_of(
                slide, (left + 0.12, top + 1.55 + 1.17 * row, width - 0.24, 0.62), handout, system, fleet
            )


def _round_of(slide: Any, box: slides.Box, handout: Handout, system: str, fleet: str) -> None:
    left, top, width, height = box
    vans = sum(trips[0].fleet == fleet for trips in handout.scenario.plans[system].by_van.values())
    label = _("{fleet}: {count:,} vans", fleet=wording.fleet_name(fleet), count=vans)
    slides.add_text(slide, (left - 0.07, top, width, 0.35), [label], 13, GREY)
    steps = {"store": _("Stock to stores"), "order": _("Stores to customers"), "return": _("Returns back")}
    for place, (kind, text) in enumerate(steps.items()):
        if kind in DUTIES[fleet]:
            step = (left + place * width / 3, top + 0.36, width / 3 - 0.03, height)
            slides.add_box(slide, step, text, 12, WORK[kind], "#FFFFFF", MSO_SHAPE.PENTAGON)


def maps(presentation: Any, handout: Handout) -> None:
    plans = handout.scenario.plans
    title = _(
        "One fleet needs {vans} vans and {km:,.0f} km; three fleets need {more_vans} and {more_km:,.0f} km.",
        vans=plans["integrated"].vans,
        km=plans["integrated"].distance_km,
        more_vans=plans["three-stage"].vans,
        more_km=plans["three-stage"].distance_km,
    )
    legend = _(
        "A colour for each van. ▲ warehouse  ■ store  {customers}× unserved. Outlines: cnmaps-data.",
        customers=_("● order  ◆ return") + "  " if len(handout.day.places) <= MOST_DOTS else "",
    )
    legend += (
        " " + _("Yellow marks go by carrier.") if any(plan.by_carrier for plan in plans.values()) else ""
    )
    slide = slides.add_slide(
        presentation, title, legend + (f" {OSM_CREDIT}, {OSM_COPYRIGHT}" if handout.streets else "")
    )
    for (left, top, width, height), system in zip(slides.columns(3), TODAY_FIRST, strict=True):
        heading = _("{term}: {meaning}", term=wording.name(system), meaning=wording.figures(plans[system]))
        slides.add_text(slide, (left - 0.08, top, width + 0.16, 0.4), [heading], 13)
        SlideMap(slide, (left, top + 0.45, width, height - 0.45), handout, plans[system]).draw()
