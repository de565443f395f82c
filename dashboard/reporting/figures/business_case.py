"""The business case's charts: cost against the parcel's price, the year against the vans kept, and a tornado."""

import math

import plotly.graph_objects as go

from dashboard.reporting.amounts import money
from dashboard.reporting.business_case import FACTOR_NAMES, option_name, saving_of
from dashboard.reporting.figures.colours import INK, OPTION, SYSTEM, shade
from dashboard.reporting.figures.style import styled
from dashboard.reporting.figures.sweeps import Chart, Series
from dashboard.reporting.language import _, say
from engine import Day
from engine.scenarios.business.case import BusinessCase
from engine.scenarios.business.variants import PRICES, SPANS

PRICE_STEPS, MOST_VAN_COUNTS = 8, 16


def price_charts(day: Day, case: BusinessCase) -> list[Chart]:
    """Return the day's cost and the carrier's share against the price of a parcel. Its other prices move in step."""
    if not (case.costs and day.settings.parcel_price):
        return []
    low, high = min(PRICES) / 100, max(PRICES) / 100
    low, high = min(low, 0.8 * (case.break_even or low)), max(high, 1.2 * (case.break_even or 0))
    step = 0.25 * math.ceil((high - low) / PRICE_STEPS / 0.25)
    factors = [step * number for number in range(int(low / step), math.ceil(high / step) + 1)]
    options = {money(f * day.settings.parcel_price): case.options(price=f) for f in factors}
    costs = [
        Series(option_name(name), OPTION[name], {price: own[name].cost for price, own in options.items()})
        for name in ("integrated", "carrier", "mixed")
    ]
    doors = len(day.orders) + len(day.returns) or 1
    shares = {price: 100 * own["mixed"].by_carrier / doors for price, own in options.items()}
    axis, share = _("Price of a parcel"), Series(option_name("mixed"), OPTION["mixed"], shares)
    return [
        Chart(_("¥ a day"), axis, list(options), costs),
        Chart(_("Doors by carrier (%)"), axis, list(options), [share]),
    ]


def kept_vans_chart(case: BusinessCase) -> Chart | None:
    """Return the best option's yearly cost for the numbers of vans around the best one."""
    if not (case.years and case.best):
        return None
    costs, best = case.yearly_costs(case.best), case.years[case.best].kept_vans
    reach = max(4, best)
    step = math.ceil(2 * reach / MOST_VAN_COUNTS)
    shown = (
        each for each in costs if abs(each.kept_vans - best) <= reach and (each.kept_vans - best) % step == 0
    )
    values = {str(each.kept_vans): each.cost for each in shown}
    return Chart(
        _("¥ a year"),
        _("Vans kept"),
        list(values),
        [Series(option_name(case.best), OPTION[case.best], values)],
        from_zero=False,
    )


def _factor_label(factor: str) -> str:
    low, high = SPANS[factor]
    return f"{say(FACTOR_NAMES[factor])} (−{100 - low}%, +{high - 100}%)"


def sensitivity_chart(case: BusinessCase) -> Chart | None:
    """Return the tornado's savings as plain bars, which a slide can hold."""
    if not (case.best and case.sensitivities):
        return None
    series = [
        Series(
            name,
            shade(SYSTEM["integrated"], 2 - 2 * end),
            {
                _factor_label(factor): 100 * saving_of(options, case.best)
                for (factor, percent), options in case.sensitivities.items()
                if percent == SPANS[factor][end]
            },
        )
        for end, name in enumerate((_("Lower"), _("Higher")))
    ]
    labels = list(dict.fromkeys(_factor_label(factor) for factor, _percent in case.sensitivities))
    return Chart(_("Saved, in % of what three fleets cost"), "", labels, series, bars=True)


def tornado(case: BusinessCase) -> go.Figure | None:
    """Return how far each factor moves the best option's saving on a day, the strongest at the top."""
    if not (case.best and case.sensitivities):
        return None
    today = 100 * saving_of(case.today, case.best)
    savings = {change: 100 * saving_of(options, case.best) for change, options in case.sensitivities.items()}
    reach = {
        f: max(abs(s - today) for (own, _p), s in savings.items() if own == f) for f, _percent in savings
    }
    factors, figure = sorted(reach, key=reach.__getitem__), go.Figure()
    labels = {factor: _factor_label(factor) + " " for factor in factors}
    for end, name in enumerate((_("Lower"), _("Higher"))):
        own = {f: savings[f, SPANS[f][end]] for f in factors if (f, SPANS[f][end]) in savings}
        figure.add_bar(
            y=[labels[factor] for factor in own],
            x=[saving - today for saving in own.values()],
            base=today,
            orientation="h",
            name=name,
            marker_color=shade(SYSTEM["integrated"], 2 - 2 * end),
            text=[f"{saving:.1f}%" for saving in own.values()],
            textposition="outside",
            cliponaxis=False,
            hoverinfo="skip",
        )
    margin = 1.25 * max(*reach.values(), 1)
    figure.add_vline(x=today, line={"color": INK, "width": 1})
    figure = styled(figure, 110 + 46 * len(factors)).update_yaxes(
        categoryarray=list(labels.values()), showgrid=False
    )
    title = _("Saved on a day, of what three fleets cost. Today: {share:.1f}%.", share=today)
    return figure.update_xaxes(title=title, ticksuffix="%", range=[today - margin, today + margin])
