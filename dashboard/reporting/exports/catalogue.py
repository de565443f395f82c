"""Every export, by the name of its file. The page and the command line both go through here."""

from collections.abc import Callable
from importlib import import_module

from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.places import NO_DRIVER_SHEETS
from engine.model.day_files import for_excel, matrix_files, with_table_of_legs
from engine.model.message import Message
from engine.scenarios.saved_forms import LARGEST_MATRIX
from engine.scenarios.scenario_file import save_scenario

Maker = Callable[[Handout], bytes]


def _from(module: str, function: str) -> Maker:
    """Return a maker that imports its module on first use, as some of the libraries are slow to import."""
    return lambda handout: getattr(import_module(f"dashboard.reporting.exports.{module}"), function)(handout)


def _matrix(name: str) -> Maker:
    return lambda handout: for_excel(
        matrix_files(with_table_of_legs(handout.scenario.question.uploaded), name)
    )[name]


EXPORTS: dict[str, Maker] = {
    "plan.xlsx": _from("workbook", "workbook"),
    "drivers.html": _from("driver_sheets", "driver_sheets"),
    "routes.csv": _from("text_files", "routes_csv"),
    "routes.geojson": _from("text_files", "routes_geojson"),
    "deck.pptx": _from("deck", "deck"),
    "report.html": _from("report", "report"),
    "scenario.json": lambda handout: save_scenario(handout.scenario, handout.points, handout.stamp_fields),
    "distances.csv": _matrix("distances.csv"),
    "durations.csv": _matrix("durations.csv"),
    "picks.html": _from("pick_lists", "pick_lists"),
    "phones.zip": _from("phone_pages", "phone_pages"),
    "carrier.csv": _from("text_files", "carrier_csv"),
    "parcels.html": _from("pick_lists", "lists_by_parcel"),
    "labels.html": _from("labels", "labels"),
    "allocations.csv": _from("shop_files", "allocations_csv"),
    "arrivals.csv": _from("shop_files", "arrivals_csv"),
}
FOR_THE_STORES = ("picks.html", "parcels.html", "labels.html")
FOR_THE_ROAD = (
    "drivers.html",
    "phones.zip",
    "carrier.csv",
    "allocations.csv",
    "arrivals.csv",
    *FOR_THE_STORES,
)
"""People act on these, so they are made only for real places, and for the plan that is driven."""


def why_not(handout: Handout, name: str) -> tuple[Message, Message | None] | None:
    """Return the cause and the remedy if this file cannot be made."""
    matrix = None if handout.day.matrix and handout.day.matrix.is_partial else handout.day.matrix
    has_distances = matrix or (handout.day.has_rivers and len(handout.day.places) <= LARGEST_MATRIX)
    lacking = {"distances.csv": not has_distances, "durations.csv": matrix is None or matrix.minutes is None}
    if lacking.get(name):
        return Message("This day has no such table."), Message("Give a road server with --osrm.")
    if name in FOR_THE_ROAD and handout.day.estimated:
        return NO_DRIVER_SHEETS, Message("Place the addresses first.")
    if name in (*FOR_THE_STORES, "allocations.csv") and not any(stop.sources for stop in handout.plan.stops):
        return Message("The plan serves no order, so there is nothing to pick."), None
    if name == "carrier.csv" and not handout.real_parcels():
        return Message("The plan sends nothing by carrier."), None
    return None


def available(handout: Handout) -> list[str]:
    return [name for name in EXPORTS if not why_not(handout, name)]
