"""Read files that are given as text."""

from engine.intake.reader import read_sources
from engine.intake.sheet import CANONICAL, Source
from tests.support.uploads import STORES


def read(choices=None, **files):
    """With the tiny day's stores, unless others are given."""
    return read_sources(
        [
            Source(
                f"{name}.{'toml' if name in ('settings', 'words') else 'csv'}",
                text if isinstance(text, bytes) else text.encode(),
                CANONICAL.get(name),
            )
            for name, text in ({"stores": STORES} | files).items()
            if text is not None
        ],
        choices,
    )


def said(reading, severity):
    return "\n".join(str(finding) for finding in reading.findings if finding.severity == severity)


def account(reading, kind="orders"):
    return next(each for each in reading.accounts if each.table.kind == kind)


def pieces(reading, kind="orders"):
    assert reading.day, said(reading, "error")
    return {place.id: place.quantity for place in getattr(reading.day, kind)}


def amounts(reading):
    assert reading.day, said(reading, "error")
    return [(store.replenishment, store.stock) for store in reading.day.stores]


def located(header, *rows):
    """A table whose rows all have one point."""
    return "\n".join([f"{header},纬度,经度", *(f"{row},31.21,121.45" for row in rows)])


def write(folder, **files):
    for name, text in ({"stores": STORES} | files).items():
        (folder / (name if "." in name else f"{name}.csv")).write_bytes(
            text if isinstance(text, bytes) else text.encode()
        )
    return folder
