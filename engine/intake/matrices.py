"""distances.csv and durations.csv."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import permutations
from statistics import median

import numpy as np
from numpy.typing import NDArray

from engine.intake.numbers import parse_decimal
from engine.intake.sheet import Cell, Sheet, text_of
from engine.model.day import Day
from engine.model.errors import Finding, InputError, input_error
from engine.model.matrix import NO_ROAD, Matrix
from engine.model.message import Message
from engine.model.sphere import great_circle_metres
from engine.model.travel import leg

LABEL_FORM = Message("Label rows and columns as warehouse:W, store:S01, order:C1 and return:R1.")
LARGEST_ENTRY = 100_000
SAMPLED_PLACES = 40
SHORTEST_TELLING_METRES = 300
LIKELY_DETOURS, LIKELY_KMH = (0.7, 5), (3, 150)
"""Wide enough for any city, and too narrow for metres, seconds or hours."""


def read_matrix(distances: Sheet, durations: Sheet | None, labels: Sequence[str]) -> Matrix:
    """Read the tables of distances and driving times.

    Raises `InputError`. The word "none" marks a leg that cannot be driven.
    """
    km = _grid(distances, labels)
    minutes = None if durations is None else _grid(durations, labels)
    closed = np.isinf(km) if minutes is None else np.isinf(km + minutes)
    metres = np.where(closed, NO_ROAD, np.rint(km * 1000)).astype(np.int32)
    return Matrix(tuple(labels), metres, None if minutes is None else np.where(closed, 0, minutes))


def _grid(sheet: Sheet, labels: Sequence[str]) -> NDArray[np.float64]:
    filled = [(number, row) for number, row in enumerate(sheet.rows, 1) if any(map(text_of, row))]
    start = next((at for at, (_, row) in enumerate(filled) if len(row) > 1 and ":" in text_of(row[1])), 0)
    (header_row, header), body = filled[start], filled[start + 1 :]
    across, down = [text_of(cell) for cell in header[1:]], [text_of(row[0]) for _, row in body]
    for found in (across, down):
        counts = Counter(found)
        if wrong := [label for label in labels if counts[label] != 1]:
            cause = Message.counted(
                "{count} place is missing from the rows or columns, or is there twice: {labels}.",
                "{count} places are missing from the rows or columns, or are there twice: {labels}.",
                count=len(wrong),
                labels=", ".join(wrong[:8]),
            )
            raise input_error(cause, LABEL_FORM, sheet.name, header_row)
    column_of, row_of = ({label: at for at, label in enumerate(found)} for found in (across, down))
    columns = [column_of[label] + 1 for label in labels]
    grid = np.zeros((len(labels), len(labels)))
    findings: list[Finding] = []
    for at, label in enumerate(labels):
        number, row = body[row_of[label]]
        row = row + [""] * (len(header) - len(row))
        cells = [row[column] for column in columns]
        cells[at] = 0.0
        grid[at] = _numbers(cells)
        is_sound = ((grid[at] >= 0) & (grid[at] <= LARGEST_ENTRY)) | (grid[at] == np.inf)
        if len(bad := np.flatnonzero(~is_sound)):
            cause = Message(
                "The entry for {label} is “{value}”.",
                label=labels[bad[0]],
                value=text_of(cells[bad[0]])[:100],
            )
            remedy = Message(
                "Give a number from 0 to {limit:,}, or “none” where there is no road.", limit=LARGEST_ENTRY
            )
            findings.append(Finding("error", cause, remedy, sheet.name, number))
    if findings:
        raise InputError(findings)
    return grid


def _numbers(cells: list[Cell]) -> NDArray[np.float64]:
    try:
        return np.array(cells, float)
    except ValueError:
        return np.array([np.inf if text_of(c).lower() == "none" else parse_decimal(c) for c in cells], float)


def implausible_figures(day: Day, distances: str, durations: str) -> Iterator[Finding]:
    """Warn of a table in other units, by the median leg. The two names are those of its files."""
    assert day.matrix is not None
    places = list(day.places.values())[:: 1 + len(day.places) // SAMPLED_PLACES]
    legs = [
        (*leg(day, a, b), great_circle_metres(a.lat, a.lon, b.lat, b.lon)) for a, b in permutations(places, 2)
    ]
    legs = [(metres, minutes, straight) for metres, minutes, straight in legs if 0 < metres < NO_ROAD]
    detours = [metres / straight for metres, _, straight in legs if straight > SHORTEST_TELLING_METRES]
    speeds = [0.06 * metres / minutes for metres, minutes, _ in legs if minutes]
    if detours and not LIKELY_DETOURS[0] < median(detours) < LIKELY_DETOURS[1]:
        cause = Message(
            "These distances are about {times:,.1f} times the straight lines between the places.",
            times=median(detours),
        )
        yield Finding(
            "warning",
            cause,
            Message("Give them in kilometres, not in metres, and check the places' labels."),
            distances,
        )
    elif day.matrix.minutes is not None and speeds and not LIKELY_KMH[0] < median(speeds) < LIKELY_KMH[1]:
        cause = Message("These driving times mean about {speed:,.1f} km/h.", speed=median(speeds))
        yield Finding(
            "warning", cause, Message("Give them in minutes, and the distances in kilometres."), durations
        )
