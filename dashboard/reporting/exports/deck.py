"""The deck for the meeting: a finding as each slide's title."""

import io
from typing import Any

from pptx.util import Pt

from dashboard.reporting import causes, findings, punctuality, savings, tables, wording
from dashboard.reporting.exports import slides
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.exports.slide_map import SlideMap
from dashboard.reporting.exports.slides import HEIGHT, LEFT, TOP
from dashboard.reporting.figures.colours import INK, SYSTEM, shade
from dashboard.reporting.figures.comparison import fleet_cost, waterfall_bars
from dashboard.reporting.figures.sweeps import Chart, Series, sweep_charts
from dashboard.reporting.language import _, say
from dashboard.reporting.places import accuracy, caveats
from engine.geo.roads.streets import OSM_COPYRIGHT, OSM_CREDIT
from engine.model.plan import DUTIES, FLEETS, SYSTEMS

CAUTION = "#B54708"


def deck(handout: Handout) -> bytes:
    presentation = slides.new_deck()
    for add in (
        _range,
        _cost,
        _causes,
        _fleet_use,
        _punctuality,
        _vans_and_distance,
        _map,
        _sweeps,
        _assumptions,
    ):
        add(presentation, handout)
    marks = " ".join(filter(None, (handout.caution, *caveats(handout.day, briefly=True))))
    for slide in presentation.slides:
        if marks:
            slides.add_text(slide, (LEFT, 0.1, slides.WIDTH, 0.35), [marks], 12, colour=CAUTION)
        slides.add_text(slide, (LEFT, 7.15, slides.WIDTH, 0.3), [handout.stamp], 9)
    presentation.save(file := io.BytesIO())
    return file.getvalue()


def _range(presentation: Any, handout: Handout) -> None:
    if sentences := savings.about_the_range(handout.scenario):
        slide = slides.add_slide(presentation, sentences[0], findings.about_noise(handout.points))
        slides.add_text(slide, (LEFT, TOP - 0.1, slides.WIDTH, 1.3), sentences[1:], 15)
        slides.add_table(
            slide, (LEFT, TOP + 1.3, slides.WIDTH, HEIGHT - 1.3), savings.case_rows(handout.scenario), 11
        )


def _causes(presentation: Any, handout: Handout) -> None:
    comparison = handout.scenario.comparison
    slide = slides.add_slide(
        presentation, causes.about_the_causes(comparison), savings.about_reloading(handout.scenario)
    )
    steps = causes.waterfall(comparison)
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
    beneath.data_labels.show_value = False
    for point, step, bar in zip(drawn.points, steps, bars, strict=True):
        slides.fill(point.format, bar.colour)
        is_dark = step.is_total and step.system == "integrated"
        slides.write(point.data_label.text_frame, [bar.text], 14, True, "#FFFFFF" if is_dark else INK)


def _fleet_use(presentation: Any, handout: Handout) -> None:
    if rows := causes.fleet_rows(handout.scenario.comparison):
        slide = slides.add_slide(
            presentation, _("How each fleet uses its shifts and its space."), say(causes.HOW_USE_IS_COUNTED)
        )
        slides.add_table(slide, slides.columns(1)[0], rows)


def _punctuality(presentation: Any, handout: Handout) -> None:
    if punctuality.is_timed(handout.day):
        comparison, note = handout.scenario.comparison, punctuality.about_the_simulation(handout.variation)
        results = punctuality.simulated(comparison, handout.variation)
        slide = slides.add_slide(presentation, _("Will it hold?"), note)
        slides.add_text(slide, (LEFT, TOP, slides.WIDTH, 1.3), [punctuality.about_punctuality(results)], 18)
        slides.add_table(
            slide, (LEFT, TOP + 1.3, slides.WIDTH, 2), punctuality.system_rows(comparison, results)
        )


def _cost(presentation: Any, handout: Handout) -> None:
    comparison, plans = handout.scenario.comparison, handout.scenario.plans
    slide = slides.add_slide(presentation, wording.headline(comparison), wording.assumptions(handout.day))
    labels = {
        system: f"{wording.name(system)}: {wording.money(plan.cost)}{wording.left_unserved(plan)}"
        for system, plan in plans.items()
    }
    fleets = sorted(
        DUTIES,
        key=lambda fleet: ("online", "returns").index(fleet) + 1 if fleet in ("online", "returns") else 0,
    )
    series = [
        Series(
            wording.fleet_name(fleet),
            INK,
            {labels[s]: fleet_cost(plans[s], fleet) for s in SYSTEMS if fleet in FLEETS[s]},
        )
        for fleet in fleets
    ]
    chart = Chart(_("Cost a day, by fleet"), "", list(labels.values()), series, bars=True)
    native = slides.add_chart(slide, (LEFT, TOP, 7.8, HEIGHT), chart, stacked=True)
    for drawn, fleet in zip(native.series, fleets, strict=True):
        labelled = drawn.data_labels
        labelled.show_series_name, labelled.show_value, labelled.font.size = True, False, Pt(12)
        labelled.font.color.rgb = slides.rgb("#FFFFFF" if fleet == "integrated" else INK)
        for at, system in enumerate(SYSTEMS):
            if fleet in FLEETS[system]:
                slides.fill(drawn.points[at].format, shade(SYSTEM[system], FLEETS[system].index(fleet)))
    notes = [
        savings.about_reloading(handout.scenario),
        wording.size(handout.day),
        accuracy() if handout.day.estimated else "",
        _("The integrated plan: {quality}.", quality=wording.quality(handout.day, plans["integrated"])),
        wording.guarantee(comparison),
        *findings.about_the_day(handout.scenario, handout.working_days, handout.past_savings),
    ]
    slides.add_text(slide, (8.7, TOP + 0.3, 4.1, HEIGHT - 0.3), list(filter(None, notes)), 14)


def _vans_and_distance(presentation: Any, handout: Handout) -> None:
    plans = handout.scenario.plans
    one, three = plans["integrated"], plans["three-stage"]
    title = _(
        "One fleet needs {vans} vans and {km:,.0f} km; three fleets need {more_vans} and {more_km:,.0f} km.",
        vans=one.vans,
        km=one.distance_km,
        more_vans=three.vans,
        more_km=three.distance_km,
    )
    unserved = ", ".join(f"{wording.name(system)} {len(plan.unserved)}" for system, plan in plans.items())
    slide = slides.add_slide(presentation, title, _("Unserved: {count}", count=unserved))
    for box, label, figure in zip(
        slides.columns(2), (_("Vans"), _("Distance (km)")), ("vans", "distance_km"), strict=True
    ):
        values: dict[str, float] = {
            wording.name(system): getattr(plan, figure) for system, plan in plans.items()
        }
        native = slides.add_chart(
            slide, box, Chart(label, "", list(values), [Series(label, INK, values)], bars=True)
        )
        for at, system in enumerate(plans):
            slides.fill(native.series[0].points[at].format, SYSTEM[system])


def _map(presentation: Any, handout: Handout) -> None:
    plan = handout.plan
    title = _(
        "{system}: {vans} vans make {stops:,} stops.",
        system=wording.name(plan.system),
        vans=plan.vans,
        stops=sum(len(route.stops) for route in plan.routes),
    )
    legend = _(
        "A colour for each van. ▲ warehouse  ■ store  ● order  ◆ return  × unserved. Outlines: cnmaps-data."
    )
    legend += f" {OSM_CREDIT}, {OSM_COPYRIGHT}" if handout.streets else ""
    slide = slides.add_slide(presentation, title, f"{wording.size(handout.day)}. {legend}")
    SlideMap(slide, (LEFT, TOP - 0.15, slides.WIDTH, HEIGHT + 0.15), handout).draw()


def _sweeps(presentation: Any, handout: Handout) -> None:
    for analysis in findings.analyses_in(handout.points):
        title, *more = findings.about_sweep(analysis, handout.points) or [wording.name(analysis)]
        slide = slides.add_slide(presentation, title, " ".join([*more, findings.about_noise(handout.points)]))
        charts = sweep_charts(analysis, handout.points)
        for box, chart in zip(slides.columns(len(charts)), charts, strict=True):
            slides.add_chart(slide, box, chart)


def _assumptions(presentation: Any, handout: Handout) -> None:
    slide = slides.add_slide(presentation, _("These figures rest on one day and on the assumptions below."))
    rows = tables.input_rows(handout.scenario.question)
    middle = (len(rows) + 1) // 2
    for box, half in zip(slides.columns(2), (rows[:middle], rows[middle:]), strict=True):
        slides.add_table(slide, box, half, 13 if middle < 12 else 11)
