"""The look of a slide: its title, text, tables and native charts. Positions are in inches."""

import math
from collections.abc import Sequence
from typing import Any

from pptx import Presentation
from pptx.chart.data import CategoryChartData
from pptx.dml.color import RGBColor
from pptx.enum.chart import XL_CHART_TYPE, XL_LEGEND_POSITION, XL_MARKER_STYLE
from pptx.enum.dml import MSO_PATTERN
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Inches, Pt

from dashboard.reporting.digits import as_texts, figure_columns
from dashboard.reporting.exports.cell_text import for_xml, width
from dashboard.reporting.figures.colours import GRID, INK
from dashboard.reporting.figures.sweeps import Chart
from dashboard.reporting.tables import Row

Box = tuple[float, float, float, float]
"""Left, top, width and height."""

LEFT, TOP, WIDTH, HEIGHT = 0.6, 1.55, 12.13, 5.1
TITLE_ONLY = 5
WIDEST_CELL = 36
LETTER_WIDTH, CELL_MARGINS = 0.55 / 72, 0.2
"""A Latin letter's width for each point of its size, and the margins of a cell, in inches."""
GREY, PALE_GREY, PALE_BLUE = "#52606D", "#F6F8FA", "#E8F2FA"
LETTERS_IN_A_TITLE = 150
"""Two lines of them, at the full size."""


def rgb(colour: str) -> Any:
    return RGBColor.from_string(colour.lstrip("#"))


def fill(shape: Any, colour: str) -> None:
    shape.fill.solid()
    shape.fill.fore_color.rgb = rgb(colour)


def columns(count: int) -> list[Box]:
    return [(LEFT + WIDTH / count * at, TOP, WIDTH / count - 0.1, HEIGHT) for at in range(count)]


def new_deck() -> Any:
    deck = Presentation()
    deck.slide_width, deck.slide_height = Inches(13.333), Inches(7.5)
    title = deck.slide_layouts[TITLE_ONLY].placeholders[0]
    title.left, title.top, title.width, title.height = map(Inches, (LEFT, 0.35, WIDTH, 1.1))
    deck.core_properties.author = deck.core_properties.last_modified_by = "StoreRoute"
    return deck


def write(frame: Any, lines: Sequence[str], size: int, bold: bool = False, colour: str = INK) -> None:
    frame.word_wrap = True
    for number, line in enumerate(lines):
        paragraph = frame.paragraphs[0] if number == 0 else frame.add_paragraph()
        paragraph.alignment, paragraph.space_before = PP_ALIGN.LEFT, Pt(0.7 * size if number else 0)
        run = paragraph.add_run()
        run.text = for_xml(line)
        run.font.size, run.font.bold, run.font.color.rgb = Pt(size), bold, rgb(colour)


def add_slide(deck: Any, title: str, footnote: str = "") -> Any:
    slide = deck.slides.add_slide(deck.slide_layouts[TITLE_ONLY])
    write(slide.shapes.title.text_frame, [title], 26 if width(title) <= LETTERS_IN_A_TITLE else 20, bold=True)
    slide.shapes.title.text_frame.vertical_anchor = MSO_ANCHOR.MIDDLE
    if footnote:
        add_text(slide, (LEFT, 6.68, WIDTH, 0.5), [footnote], 11, colour=GREY)
    return slide


def add_text(slide: Any, box: Box, lines: Sequence[str], size: int, colour: str = INK) -> None:
    write(slide.shapes.add_textbox(*map(Inches, box)).text_frame, lines, size, colour=colour)


def add_box(
    slide: Any,
    box: Box,
    text: str,
    size: int,
    ground: str,
    colour: str = INK,
    outline: Any = MSO_SHAPE.RECTANGLE,
) -> None:
    shape = _filled_shape(slide, box, ground, outline)
    if text:
        write(frame := shape.text_frame, [text], size, bold=True, colour=colour)
        frame.paragraphs[0].alignment, frame.margin_left, frame.margin_right = PP_ALIGN.CENTER, 0, 0


def add_note(slide: Any, box: Box, text: str, size: int, ground: str) -> None:
    """Add a sentence on a coloured ground."""
    shape = _filled_shape(slide, box, ground, MSO_SHAPE.RECTANGLE)
    write(shape.text_frame, [text], size)
    shape.text_frame.margin_left = Inches(0.2)


def _filled_shape(slide: Any, box: Box, ground: str, outline: Any) -> Any:
    shape = flat(slide.shapes.add_shape(outline, *map(Inches, box)))
    fill(shape, ground)
    shape.line.fill.background()
    return shape


def flat(shape: Any) -> Any:
    """Remove the theme's shadow, which LibreOffice and WPS draw even when the shape turns it off."""
    for effect in shape.element.xpath(".//a:effectRef"):
        effect.set("idx", "0")
    return shape


def add_table(slide: Any, box: Box, rows: Sequence[Row], size: int = 13) -> None:
    lines = [list(rows[0]), *as_texts(rows)]
    figures = figure_columns(rows)
    height = min(box[3], size / 21 * len(lines))
    table = slide.shapes.add_table(len(lines), len(lines[0]), *map(Inches, (*box[:3], height))).table
    widths = _shared_out(box[2], [_width_of(texts) for texts in zip(*lines, strict=True)])
    heights = _shared_out(height, [_height_of(line, widths, size) for line in lines])
    for table_column, inches in zip(table.columns, widths, strict=True):
        table_column.width = Inches(inches)
    for table_row, inches in zip(table.rows, heights, strict=True):
        table_row.height = Inches(inches)
    for row, line in enumerate(lines):
        for column, text in enumerate(line):
            write(frame := table.cell(row, column).text_frame, [text], size, bold=row == 0)
            cell = table.cell(row, column)
            cell.vertical_anchor, cell.margin_top, cell.margin_bottom = MSO_ANCHOR.MIDDLE, 0, 0
            if lines[0][column] in figures:
                frame.paragraphs[0].alignment = PP_ALIGN.RIGHT
            fill(cell, PALE_BLUE if row == 0 else "#FFFFFF" if row % 2 else PALE_GREY)


def _width_of(column: Sequence[str]) -> int:
    """Return a column's width in Latin letters, with a margin. The header may wrap, and so may a long cell."""
    header, *cells = column
    return 4 + min(WIDEST_CELL, max(map(width, (*header.split(), *cells))))


def _height_of(cells: Sequence[str], widths: Sequence[float], size: int) -> float:
    """Return a row's height in lines of text, with a margin. Some programs clip a row that is too low."""
    return 0.5 + max(
        math.ceil(width(text) * size * LETTER_WIDTH / (inches - CELL_MARGINS))
        for text, inches in zip(cells, widths, strict=True)
    )


def _shared_out(total: float, weights: Sequence[float]) -> list[float]:
    return [total * weight / sum(weights) for weight in weights]


def add_chart(slide: Any, box: Box, chart: Chart, stacked: bool = False) -> Any:
    data = CategoryChartData(number_format="#,##0")
    data.categories = list(map(for_xml, chart.categories))
    for series in chart.series:
        data.add_series(for_xml(series.name), [series.values.get(category) for category in chart.categories])
    kind = (
        XL_CHART_TYPE.COLUMN_STACKED
        if stacked
        else XL_CHART_TYPE.COLUMN_CLUSTERED
        if chart.bars
        else XL_CHART_TYPE.LINE_MARKERS
    )
    native = slide.shapes.add_chart(kind, *map(Inches, box), data).chart
    native.font.size, native.font.color.rgb = Pt(13 if len(chart.categories) < 9 else 10), rgb(INK)
    write(native.chart_title.text_frame, [chart.title], 15, bold=True)
    native.has_legend = len(chart.series) > 1 and not stacked
    if native.has_legend:
        native.legend.position, native.legend.include_in_layout = XL_LEGEND_POSITION.BOTTOM, False
    if chart.axis:
        write(native.category_axis.axis_title.text_frame, [chart.axis], 13)
    values = [value for series in chart.series for value in series.values.values()] or [0]
    native.value_axis.minimum_scale = 0 if min(values) >= 0 and chart.from_zero else None
    native.value_axis.major_unit = 1 if max(map(abs, values)) < 8 and not stacked else None
    ticks = native.value_axis.tick_labels
    ticks.number_format, ticks.number_format_is_linked = "#,##0", False
    native.value_axis.major_gridlines.format.line.color.rgb = rgb(GRID)
    native.value_axis.format.line.fill.background()
    for drawn, series in zip(native.series, chart.series, strict=True):
        if chart.bars:
            native.plots[0].gap_width, drawn.data_labels.show_value = 50, True
            drawn.data_labels.font.size = Pt(13 if len(chart.series) == 1 else 10)
            fill(drawn.format, series.colour)
        else:
            drawn.smooth, drawn.marker.style, drawn.marker.size = False, XL_MARKER_STYLE.CIRCLE, 8
            drawn.format.line.color.rgb = drawn.marker.format.line.color.rgb = rgb(series.colour)
            fill(drawn.marker.format, series.colour)
        for at, category in enumerate(chart.categories):
            if category in series.partial:
                (_hatch if chart.bars else _cross)(drawn.points[at], series.colour)
    return native


def _hatch(bar: Any, colour: str) -> None:
    pattern = bar.format.fill
    pattern.patterned()
    pattern.pattern = MSO_PATTERN.WIDE_UPWARD_DIAGONAL
    pattern.fore_color.rgb, pattern.back_color.rgb = rgb(colour), rgb("#FFFFFF")
    bar.format.line.color.rgb = rgb(colour)


def _cross(point: Any, colour: str) -> None:
    point.marker.style, point.marker.size = XL_MARKER_STYLE.X, 11
    point.marker.format.fill.background()
    point.marker.format.line.color.rgb = rgb(colour)
