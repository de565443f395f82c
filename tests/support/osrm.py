"""A real OSRM server on a street grid with a one-way street, and a river with one bridge."""

import os
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from engine import Day, Place, Settings
from tests.support.browser import ROOT, free_port, serving

HOME = Path(os.environ.get("OSRM_HOME") or ROOT / ".venv" / "osrm" / "osrm")
SIZE, STEP, RIVER = 12, 0.002, 5
"""The river runs between columns 5 and 6. Row 0 has the bridge; row 11 runs one way, eastwards."""


def corner(row, column):
    return round(31.2 + row * STEP, 6), round(121.4 + column * STEP, 6)


def street_map():
    def way(number, corners, *tags):
        nodes = "".join(f'<nd ref="{1 + row * SIZE + column}"/>' for row, column in corners)
        tagged = "".join(
            f'<tag k="{key}" v="{value}"/>' for key, value in (("highway", "residential"), *tags)
        )
        return f'<way id="{number}" version="1">{nodes}{tagged}</way>'

    nodes = [
        '<node id="{}" version="1" lat="{}" lon="{}"/>'.format(1 + row * SIZE + column, *corner(row, column))
        for row in range(SIZE)
        for column in range(SIZE)
    ]
    streets = [([(row, column) for row in range(SIZE)],) for column in range(SIZE)] + [
        ([(0, RIVER), (0, RIVER + 1)],)
    ]
    for row in range(SIZE):
        for bank in (range(RIVER + 1), range(RIVER + 1, SIZE)):
            streets.append(([(row, column) for column in bank], *[("oneway", "yes")] * (row == SIZE - 1)))
    return f'<osm version="0.6">{"".join(nodes)}{"".join(way(n, *s) for n, s in enumerate(streets, 1))}</osm>'


def grid_day(orders=((11, 6), (11, 1.5), (11, 2.5))):
    return Day(
        Place("warehouse", "W", *corner(10, 5)),
        (Place("store", "S1", *corner(10, 4), replenishment=5, stock=400),),
        tuple(
            Place("order", f"C{number}", *corner(*where), quantity=1)
            for number, where in enumerate(orders, 1)
        ),
        settings=Settings(customer_minutes=1),
    )


@contextmanager
def road_server(folder, *flags):
    if not (HOME / "bin" / "osrm-routed").exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "OSRM is not installed; see docs/development.md."
        )
    quiet = {"stdout": subprocess.DEVNULL, "cwd": folder}
    (folder / "grid.osm").write_text(street_map(), encoding="utf-8")
    subprocess.run(
        [HOME / "bin" / "osrm-extract", "-p", HOME / "share" / "profiles" / "car.lua", "grid.osm"],
        check=True,
        **quiet,
    )
    subprocess.run([HOME / "bin" / "osrm-contract", "grid.osrm"], check=True, **quiet)
    port = free_port()
    with serving(
        [HOME / "bin" / "osrm-routed", "grid.osrm", "--ip", "127.0.0.1", "--port", str(port), *flags],
        port,
        **quiet,
    ) as url:
        yield url
