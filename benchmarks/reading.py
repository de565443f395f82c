"""Time the reading of a wide export, and of one ten times as long: `python -m benchmarks.reading`."""

import csv
import gc
import io
import statistics
import tempfile
import time
from pathlib import Path

import xlsxwriter

from engine import read_day
from engine.geo.address import parse_address
from engine.intake.tables.vocabulary import normalise
from engine.model.csv_text import csv_text
from engine.model.day_files import write_files
from sample_data.generator import generate
from sample_data.shop_export import ORDERS, shop_export

ROWS, COLUMNS, ROUNDS = 5000, 60, 5


def export(rows: int) -> tuple[dict[str, bytes], list[list[str]]]:
    """Generate a shop's export, and return its other files and the rows of its orders, header first."""
    files = shop_export(generate(f"city-relaxed-S50-D{rows * 6 // 10}-R{rows // 10}"))
    header, *lines = list(csv.reader(io.StringIO(files.pop(ORDERS).decode("gbk"))))[: rows + 1]
    while lines[-1][6] != lines[-1][7]:  # do not end within an order
        lines.pop()
    further = range(COLUMNS - len(header))
    wide = [
        [*line, *(f"{number % 97}.{at}" if at % 3 else f"附注{number}" for at in further)]
        for number, line in enumerate(lines)
    ]
    return files, [[*header, *(f"附加字段{at}" for at in further)], *wide]


def as_csv(rows: list[list[str]]) -> bytes:
    return csv_text(rows).encode("gbk")


def as_xlsx(rows: list[list[str]]) -> bytes:
    with xlsxwriter.Workbook(file := io.BytesIO(), {"strings_to_formulas": False}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def seconds_to_read(files: dict[str, bytes]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        write_files(files, Path(folder))
        rounds = []
        for _ in range(ROUNDS):
            parse_address.cache_clear()
            normalise.cache_clear()
            gc.collect()
            began = time.perf_counter()
            read_day(folder)
            rounds.append(time.perf_counter() - began)
    return statistics.median(rounds)


def main() -> None:
    exports = [export(ROWS), export(10 * ROWS)]
    for name, save in (("orders.csv", as_csv), ("orders.xlsx", as_xlsx)):
        short, long = (seconds_to_read(files | {name: save(rows)}) for files, rows in exports)
        sizes = " and ".join(f"{len(rows) - 1:,}" for _, rows in exports)
        print(
            f"{name}, {sizes} rows: {short:.2f} s and {long:.2f} s, {long / short:.1f} times as long",
            flush=True,
        )


if __name__ == "__main__":
    main()
