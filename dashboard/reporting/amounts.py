"""Money as it is shown. Differences and parts are taken from the rounded figures, so that they add up on the page."""

from collections.abc import Sequence

WHOLE_FROM = 100
"""Yuan. Smaller amounts are shown with their cents."""


def _decimals(amount: float) -> int:
    return 0 if abs(amount) >= WHOLE_FROM else 2


def _text(amount: float, decimals: int) -> str:
    return f"{'−' if round(amount, decimals) < 0 else ''}¥{abs(amount):,.{decimals}f}"


def money(amount: float) -> str:
    return _text(amount, _decimals(amount))


def as_shown(amount: float) -> float:
    return round(amount, _decimals(amount))


def difference(before: float, after: float) -> float:
    """Return by how much an amount rises, as a reader would work it out from the two that are shown."""
    return round(as_shown(after) - as_shown(before), 2)


def money_beside(amount: float, whole: float) -> str:
    """Return a rounded part of `whole`, or a change to it. It has cents only if it needs them, or if `whole` has them."""
    return _text(amount, _decimals(whole) if amount == round(amount) else 2)


def money_between(before: float, after: float) -> str:
    """Return the difference of two amounts as text, without its sign."""
    return money_beside(abs(difference(before, after)), max(abs(before), abs(after)))


def rounded_parts(parts: Sequence[float], total: float) -> list[float]:
    """Round the parts of a total so that they add up to it as shown. Those that were rounded furthest give way."""
    unit = 10 ** _decimals(total)
    units = [round(part * unit) for part in parts]
    while lacking := round(as_shown(total) * unit) - sum(units):
        step = 1 if lacking > 0 else -1
        furthest = max(range(len(parts)), key=lambda at: step * (parts[at] * unit - units[at]))
        units[furthest] += step
    return [each / unit for each in units]
