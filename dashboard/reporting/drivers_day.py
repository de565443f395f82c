"""The traffic, lunch and overtime that a day is planned with, and how even its drivers' days are."""

from statistics import median

from dashboard.reporting import wording
from dashboard.reporting.amounts import difference, money, money_between
from dashboard.reporting.language import _, _n
from engine import Day, Plan
from engine.dispatch.balancing import minutes_by_van


def about_the_rules(day: Day) -> str:
    """Return one line on those rules of a driver's day that this day has, or nothing."""
    settings, usual = day.settings, day.van(None)
    traffic = {"shanghai": _("Shanghai's traffic"), "own": _("your own traffic figures")}
    rules = [
        traffic.get(wording.traffic_choice(day.settings, day.speeds, day.rush_hours)),
        day.has_rivers and _("bridges and tunnels across the rivers"),
        settings.break_minutes
        and _n(
            "{minutes:.0f} minute for lunch",
            "{minutes:.0f} minutes for lunch",
            minutes=settings.break_minutes,
        ),
        usual.overtime_minutes
        and _n(
            "up to {minutes:.0f} minute of overtime at {rate} an hour",
            "up to {minutes:.0f} minutes of overtime at {rate} an hour",
            minutes=usual.overtime_minutes,
            rate=f"¥{usual.overtime_per_hour:,.10g}",
        ),
    ]
    return (
        _("Planned with {rules}.", rules=_(", ").join(str(rule) for rule in rules if rule))
        if any(rules)
        else ""
    )


def about_the_traffic(choice: str) -> str:
    """Return where its figures come from, and their limits."""
    sentences = {
        "shanghai": _(
            "Fitted to 195 car trips of December 2020, and typically 21% off for one trip: your own times are better."
        ),
        "own": _("The same figures hold for every road and every day of the week."),
        "none": _("One speed all day. In Shanghai, 30 km/h makes short trips about a third too quick."),
    }
    return sentences[choice]


def duration(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    return _("{hours} h {minutes:02} min", hours=hours, minutes=rest)


def about_the_days(day: Day, plan: Plan) -> str:
    """Return how long the vans' days are, and their overtime if they have any."""
    minutes, vans = minutes_by_van(day, plan.routes), plan.by_van
    shortest = min(minutes, key=minutes.__getitem__)
    if len(minutes) == 1:
        text = _("The van is out for {time}.", time=duration(minutes[shortest]))
    else:
        text = _(
            "The drivers' days last from {shortest} (van {van}) to {longest}. A typical one lasts {typical}.",
            shortest=duration(minutes[shortest]),
            van=shortest,
            longest=duration(max(minutes.values())),
            typical=duration(median(minutes.values())),
        )
    overtime = sum(day.van(vans[number][0].van_type).overtime(own) for number, own in minutes.items())
    about_overtime = _("Overtime comes to {time} in all.", time=duration(overtime))
    return f"{text} {about_overtime}" if overtime >= 1 else text


def about_evening_out(day: Day, before: Plan, after: Plan) -> str:
    minutes = minutes_by_van(day, after.routes).values()
    days = _(
        "Evened out, the days last from {shortest} to {longest}.",
        shortest=duration(min(minutes)),
        longest=duration(max(minutes)),
    )
    return " ".join((days, about_the_extra_cost(before, after)))


def about_the_extra_cost(before: Plan, after: Plan) -> str:
    if (extra := difference(before.cost, after.cost)) <= 0 or not before.cost:
        return _("That costs nothing more.")
    return _(
        "That costs {amount} more, which is {share:.1%} of the plan's {cost}.",
        amount=money_between(before.cost, after.cost),
        share=extra / before.cost,
        cost=money(before.cost),
    )
