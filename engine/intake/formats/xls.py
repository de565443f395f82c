"""The marks of an .xls or WPS .et file's sheets."""

import io

from engine.intake.formats.marks import Marks, pads


def xls_marks(content: bytes) -> dict[str, Marks]:
    """Return the marks of an .xls file, by the sheet's title."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    patterns = [book.format_map[style.format_key].format_str or "" for style in book.xf_list]
    paddings = {number: pattern for number, pattern in enumerate(patterns) if pads(pattern)}
    by_title = {}
    for sheet in book.sheets():
        marks = by_title[sheet.name] = Marks({at + 1 for at, row in sheet.rowinfo_map.items() if row.hidden})
        for at in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(at)):
                if kind == xlrd.XL_CELL_ERROR:
                    marks.texts[at + 1, column] = xlrd.error_text_from_code[sheet.cell_value(at, column)]
                elif kind == xlrd.XL_CELL_NUMBER and (style := sheet.cell_xf_index(at, column)) in paddings:
                    marks.paddings[at + 1, column] = paddings[style]
    return by_title
