"""The quick sample's three tables, saved in the ways that people save them."""

import csv
import io

import xlsxwriter
import xlwt

from engine.intake.sheet import Source
from sample_data import FOLDER

CHINESE = {
    "stores": ["门店编号", "门店名称", "类型", "纬度", "经度", "补货量（件）", "库存"],
    "customers": ["订单号", "维度", "经度", "数量"],
    "returns": ["退货单号", "纬度", "经度", "退货数量"],
}
ENGLISH = {
    "stores": ["Store ID", "Store name", "TYPE", " Latitude ", "Long", "Demand (pcs)", "Inventory:"],
    "customers": ["Order No.", "LAT", "lng", "Qty"],
    "returns": ["Return ID", "latitude [°]", "longitude [°]", "Pieces"],
}
FULL_WIDTH = str.maketrans("0123456789.", "０１２３４５６７８９．")


def tables():
    return {
        name: list(csv.reader((FOLDER / "quick" / f"{name}.csv").read_text("utf-8-sig").splitlines()))
        for name in CHINESE
    }


def text(rows, encoding="utf-8", delimiter=",", ending="\n", start=""):
    file = io.StringIO()
    csv.writer(file, delimiter=delimiter, lineterminator=ending).writerows(rows)
    return (start + file.getvalue()).encode(encoding, "replace")


def typed(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def xlsx(sheets):
    with xlsxwriter.Workbook(file := io.BytesIO(), {"strings_to_formulas": False}) as book:
        for title, rows in sheets.items():
            sheet = book.add_worksheet(title)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return file.getvalue()


def xls(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, typed(cell))
    book.save(file := io.BytesIO())
    return file.getvalue()


def numbers(rows):
    return [list(map(typed, row)) for row in rows]


def cells(rows, columns, change):
    return [
        rows[0],
        *([change(c) if h in columns else c for h, c in zip(rows[0], row, strict=True)] for row in rows[1:]),
    ]


def one_cell(rows, pattern):
    at = rows[0].index("lat")
    return [
        [*row[:at], pattern.format(*row[at : at + 2]) if n else "经纬度", *row[at + 2 :]]
        for n, row in enumerate(rows)
    ]


AMOUNTS, DEGREES = ("quantity", "replenishment", "stock"), ("lat", "lon")

# By name: the file's ending, and its content from the table's name and rows.
FORMS = {
    "bom": ("csv", lambda _, rows: text(rows, "utf-8-sig", ending="\r\n")),
    "old mac": ("csv", lambda _, rows: text(rows, ending="\r")),
    "unicode text": ("txt", lambda _, rows: text(rows, "utf-16", "\t", "\r\n")),
    "utf-16 unmarked": ("csv", lambda _, rows: text(rows, "utf-16-be")),
    "tsv": ("tsv", lambda _, rows: text(rows, delimiter="\t")),
    "gbk": ("csv", lambda name, rows: text([CHINESE[name], *rows[1:]], "gbk")),
    "gb18030": ("csv", lambda _, rows: text(rows, "gb18030")),
    "decimal commas": (
        "csv",
        lambda _, rows: text(cells(rows, DEGREES, lambda c: c.replace(".", ",")), delimiter=";"),
    ),
    "sep line": ("csv", lambda _, rows: text(rows, delimiter="|", start="sep=|\n")),
    "xlsx": ("xlsx", lambda _, rows: xlsx({"Sheet1": numbers(rows)})),
    "xlsx of text": ("xlsx", lambda _, rows: xlsx({"Sheet1": rows, "Sheet2": []})),
    "xls": ("xls", lambda _, rows: xls(rows)),
    "titles and gaps": (
        "csv",
        lambda _, rows: text(
            [
                ["Daily export, Shanghai"],
                [],
                *(["", *r, ""] for r in rows[:3]),
                [],
                *(["", *r] for r in rows[3:]),
            ]
        ),
    ),
    "totals": ("csv", lambda _, rows: text([*rows, ["合计", *[""] * (len(rows[0]) - 2), "99"], ["Total:"]])),
    "english": ("csv", lambda name, rows: text([ENGLISH[name], *rows[1:]])),
    "reversed": ("csv", lambda _, rows: text([row[::-1] for row in rows])),
    "full width": (
        "csv",
        lambda _, rows: text(cells(rows, AMOUNTS + DEGREES, lambda c: c.translate(FULL_WIDTH))),
    ),
    "point zero": ("csv", lambda _, rows: text(cells(rows, AMOUNTS, "{}.0".format))),
    "units": ("csv", lambda _, rows: text(cells(rows, AMOUNTS, "{}件".format))),
    "types": ("csv", lambda _, rows: text(cells(rows, ["type"], {"warehouse": "仓库", "store": "门店"}.get))),
    "depot": (
        "csv",
        lambda _, rows: text(cells(rows, ["type"], {"warehouse": "Depot", "store": "STORE"}.get)),
    ),
    "lat, lon": ("csv", lambda _, rows: text(one_cell(rows, "({}, {})"))),
    "lon,lat": ("csv", lambda _, rows: text(one_cell(rows, "{1},{0}"))),
}


def sources(form):
    ending, save = FORMS[form]
    return [Source(f"{name}.{ending}", save(name, rows)) for name, rows in tables().items()]
