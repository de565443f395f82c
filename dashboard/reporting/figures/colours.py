"""One colour for each system and each kind of stop, from Okabe and Ito's colour-blind-safe set."""

SYSTEM = {"integrated": "#0072B2", "two-stage": "#E69F00", "three-stage": "#CC79A7", "own": "#9AA5B1"}
BY_CARRIER = "#E0B400"
OPTION = SYSTEM | {"carrier": BY_CARRIER, "mixed": "#009E73"}
WORK = {
    "driving": "#C5CBD3",
    "reloading": "#F0E442",
    "waiting": "#CC79A7",
    "lunch": "#56B4E9",
    "store": "#33404D",
    "order": "#009E73",
    "return": "#D55E00",
}
INK, GRID, WINDOW = "#1F2933", "#E7EAEE", "#BFE0F5"
RUSH_HOURS, OVERTIME = "#FDEFD9", "#7A1FA2"
# Vans are also told apart by their numbers, as no palette has thirty safe colours.
VANS = (
    "#4338CA", "#D55E00", "#00875F", "#AA3377", "#0E8FA8", "#8C6D1F",
    "#7C3AED", "#5B7F14", "#B4233C", "#334E68", "#C2570C", "#2563EB",
)  # fmt: skip


def van_colour(number: int) -> str:
    return VANS[(number - 1) % len(VANS)]


def shade(colour: str, step: int) -> str:
    """Return a colour that is paler with each step, for the fleets of one system."""
    channels = (int(colour[at : at + 2], 16) for at in (1, 3, 5))
    return "#" + "".join(f"{round(value + (255 - value) * 0.3 * step):02X}" for value in channels)
