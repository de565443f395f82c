"""The deck's language and its font for Chinese, without which PowerPoint picks a Japanese or a serif one."""

import re
from collections.abc import Iterator
from typing import Any

from pptx.opc.constants import RELATIONSHIP_TYPE

from dashboard.reporting import language

CHINESE_FONT = "Microsoft YaHei"
"""Every Windows has it."""
LANGUAGE_TAGS = {"en": "en-GB", "zh": "zh-CN"}
CHINESE_IN_A_THEME = re.compile(rb'(<a:ea|<a:font script="Hans") typeface="[^"]*"')


def set_language(deck: Any) -> None:
    """Mark all text with its language, and set the Chinese font.

    Call this last. An English deck needs the font too, for the users' own names.
    """
    deck.core_properties.language = tag = LANGUAGE_TAGS[language.current.get()]
    theme = deck.slide_master.part.part_related_by(RELATIONSHIP_TYPE.THEME)
    theme.blob = CHINESE_IN_A_THEME.sub(rb'\1 typeface="%s"' % CHINESE_FONT.encode(), theme.blob)
    for element in _with_text(deck):
        for properties in element.xpath(".//a:rPr | .//a:defRPr"):
            properties.set("lang", tag)


def _with_text(deck: Any) -> Iterator[Any]:
    for slide in deck.slides:
        yield slide.element
        yield from (shape.chart.element for shape in slide.shapes if shape.has_chart)
