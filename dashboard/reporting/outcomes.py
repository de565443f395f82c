"""What happened on a day, and what its times teach, in words and tables."""

from dashboard.reporting import wording
from dashboard.reporting.language import _, _n, say
from dashboard.reporting.tables import Row
from engine import Plan
from engine.outcomes.actuals import Actuals
from engine.outcomes.learning import FEWEST_TIMES, Lesson
from engine.outcomes.outcome import Outcomes
from engine.outcomes.timings import STOP_MINUTES, Timings


def about_the_day(plan: Plan, outcomes: Outcomes, actuals: Actuals) -> str:
    silent = sum(stop.kind != "store" and stop.key not in outcomes for stop in plan.stops)
    sentences = [_("Done: {done:,}. Failed: {failed:,}.", done=actuals.done, failed=actuals.failed)]
    if silent:
        sentences.append(_("Not reported, and taken as done: {count:,}.", count=silent))
    if actuals.on_time is not None:
        sentences.append(_("On time: {share:.0%}.", share=actuals.on_time))
    if actuals.hours is not None:
        sentences.append(
            _(
                "The vans worked {hours:,.1f} hours, against {planned:,.1f} planned.",
                hours=actuals.hours,
                planned=actuals.planned_hours,
            )
        )
    if stores := [
        id_ for (kind, id_), outcome in outcomes.items() if kind == "store" and outcome.result == "failed"
    ]:
        sentences.append(
            _(
                "These stores were missed, so add their pieces to the next replenishment: {stores}.",
                stores=", ".join(stores),
            )
        )
    return " ".join(sentences)


def about_the_lesson(lesson: Lesson | None) -> str:
    if lesson is None:
        return _(
            "There are too few times to learn from. It takes {count} times, from at least two vans or days.",
            count=FEWEST_TIMES,
        )
    if not lesson.is_better:
        return _n(
            "The planned times are off by {before:.0f} minute on average. No other figures do clearly better.",
            "The planned times are off by {before:.0f} minutes on average. No other figures do clearly better.",
            before=lesson.error_before,
        )
    errors = _n(
        "The planned times are off by {before:.0f} minute on average. With the new figures, they would be off by {after:.0f}.",
        "The planned times are off by {before:.0f} minutes on average. With the new figures, they would be off by {after:.0f}.",
        before=lesson.error_before,
        after=lesson.error_after,
    )
    if lesson.is_judged_by_days:
        return " ".join((errors, _("Each day was judged by figures from the other days.")))
    return " ".join(
        (errors, _("There is only one day so far, so each van was judged by figures from other vans."))
    )


def timing_rows(current: Timings, learned: Timings) -> list[Row]:
    """Return a row for each kind of figure that changes."""
    old, new = _timing_texts(current), _timing_texts(learned)
    return [
        {_("Setting"): name, _("Now"): old[name], _("New"): new[name]}
        for name in old
        if old[name] != new[name]
    ]


def _timing_texts(timings: Timings) -> dict[str, str]:
    speeds = (_("{kmh:.0f} km/h from km {km}", kmh=kmh, km=f"{km:g}") for km, kmh in timings.speeds)
    rush_hours = (
        f"{wording.clock(start)}–{wording.clock(end)} ×{factor:g}"
        for start, end, factor in timings.rush_hours
    )
    minutes = zip(STOP_MINUTES, timings.stop_minutes, strict=True)
    return {
        _("Speeds along a leg"): _(", ").join(speeds),
        _("Rush hours"): _(", ").join(rush_hours) or _("None"),
    } | {say(wording.SETTING_NAMES[name]): f"{value:g}" for name, value in minutes}
