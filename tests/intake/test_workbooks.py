"""Workbooks read as Excel shows them."""

import io

import openpyxl
import pytest
import xlsxwriter
import xlwt

from engine.intake.choices import Choices
from tests.support import forms
from tests.support.reading import account, amounts, pieces, read, said
from tests.support.uploads import STORES

HEADER = ["订单号", "纬度", "经度", "数量"]
ROWS = [HEADER, ["A", 31.2, 121.4, 2], ["B", 31.2, 121.4, 3]]


def xlsx(rows, change):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(file := io.BytesIO())
    return file.getvalue()


def xls(rows, change):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    change(sheet)
    book.save(file := io.BytesIO())
    return file.getvalue()


def html(*rows):
    return "<html><body><table>{}</table>".format("".join(rows)).encode("gbk")


def tr(cells, attributes=""):
    return (
        f"<tr {attributes}>"
        + "".join(c if str(c).startswith("<td") else f"<td>{c}</td>" for c in cells)
        + "</tr>"
    )


def xml_2003(rows, hidden):
    def cell(value):
        return (
            f'<Cell><Data ss:Type="{"String" if isinstance(value, str) else "Number"}">{value}</Data></Cell>'
        )

    body = "".join(
        f'<Row ss:Hidden="{int(at == hidden)}">{"".join(map(cell, row))}</Row>' for at, row in enumerate(rows)
    )
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Worksheet ss:Name="a"><Table>{body}</Table></Worksheet></Workbook>'


@pytest.mark.parametrize(
    "content",
    [
        xlsx(ROWS, lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True)),
        xls(ROWS, lambda sheet: setattr(sheet.row(2), "hidden", True)),
        html(tr(ROWS[0]), tr(ROWS[1]), tr(ROWS[2], 'style="display: none"')),
        xml_2003(ROWS, hidden=2),
    ],
    ids=["xlsx", "xls", "html", "xml"],
)
def test_hidden_rows_are_counted_and_can_be_taken_in(content):
    reading = read(customers=content)
    assert (pieces(reading), account(reading).counts["hidden"], len(reading.questions)) == ({"A": 2}, 1, 1)
    assert pieces(read(Choices(hidden_rows=True), customers=content)) == {"A": 2, "B": 3}


def test_a_hidden_sheet_is_named_and_never_read():
    def hide(sheet):
        sheet.title, sheet.sheet_state = "订单", "hidden"
        today = sheet.parent.create_sheet("今日")
        for row in (["单子", "纬度", "经度", "几件"], ["C", 31.2, 121.4, 7]):
            today.append(row)

    reading = read(customers=xlsx(ROWS, hide))
    assert "(今日), row 1: The column “quantity” is missing" in said(reading, "error")
    assert "(订单): This sheet is hidden" in said(reading, "note")


def test_an_orders_sheet_that_is_not_understood_is_an_error_but_a_summary_is_not():
    stores = [line.split(",") for line in STORES.splitlines()]
    unclear = [["单子", "去处", "几件"], ["A", "示例路1号", 2]]
    assert read(stores=None, day=forms.xlsx({"门店": stores, "订单": unclear})).day is None
    reading = read(
        stores=None, day=forms.xlsx({"门店": stores, "订单": ROWS, "订单汇总": [["区", "单数"], ["徐汇", 2]]})
    )
    assert pieces(reading) == {"A": 2, "B": 3}
    assert "(订单汇总): This sheet holds no table" in said(reading, "warning")


def uncalculated(rows):
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def stores_with(cell):
    rows = forms.numbers([line.split(",") for line in STORES.splitlines()])
    rows[2][5] = cell
    return rows


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (xlsx(stores_with("#N/A"), id), "shows the error #N/A"),
        (xls(stores_with(0), lambda sheet: sheet.row(2).set_cell_error(5, "#REF!")), "shows the error #REF!"),
        (forms.text(stores_with("#DIV/0!")), "shows the error #DIV/0!"),
        (xlsx(stores_with("=4*5"), id), "is the formula =4*5, saved without its result"),
        (uncalculated(stores_with("=4*5")), "is the formula =4*5, saved without its result"),
    ],
    ids=["xlsx", "xls", "csv", "no value", "a made-up 0"],
)
def test_a_cell_without_a_value_is_never_0(content, words):
    assert f"row 3: replenishment {words}" in said(read(stores=content), "error")


def test_a_formula_with_its_value_is_that_value():
    with xlsxwriter.Workbook(file := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(stores_with(0)):
            sheet.write_row(number, 0, row)
        sheet.write_formula(2, 5, "=4*5", None, 20)
        sheet.write_formula(3, 5, "=4*0", None, 0)
    assert amounts(read(stores=file.getvalue())) == [(20, 10), (0, 10)]


@pytest.mark.parametrize(
    ("pattern", "shown"), [("000000", "000122"), ('"C"0000', "C0122"), ("00\\-00", "01-22"), ("0.00", "122")]
)
def test_an_id_is_as_its_format_shows_it(pattern, shown):
    rows = [HEADER, [122, 31.2, 121.4, 2]]
    for content in (
        xlsx(rows, lambda sheet: setattr(sheet["A2"], "number_format", pattern)),
        xls(rows, lambda sheet: sheet.write(1, 0, 122, xlwt.easyxf(num_format_str=pattern))),
    ):
        assert pieces(read(customers=content)) == {shown: 2}


def test_merged_cells_serve_each_of_their_rows_but_pieces_count_once():
    rows = [
        [*HEADER, "商品"],
        ["A", 31.2, 121.4, 1, "衬衫"],
        [None, None, None, 1, "裙"],
        ["B", 31.2, 121.4, 5, "衬衫"],
        [*[None] * 4, "裙"],
    ]

    def merge(sheet):
        for cells in ("A2:A3", "B2:B3", "C2:C3", "A4:A5", "B4:B5", "C4:C5", "D4:D5"):
            sheet.merge_cells(cells)

    assert pieces(read(customers=xlsx(rows, merge))) == {"A": 2, "B": 5}
    spanning = [f"<td rowspan=2>{cell}</td>" for cell in ("A", 31.2, 121.4)]
    assert pieces(read(customers=html(tr(HEADER), tr([*spanning, 1]), tr([1])))) == {"A": 2}


@pytest.mark.parametrize("content", ["<html><p>Please log in</p></html>", "<", "<Workbook><broken"])
def test_markup_without_a_table_is_refused(content):
    assert "not a table in a form that can be read" in said(read(customers=content), "error")
