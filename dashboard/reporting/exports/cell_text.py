"""Text as the cells of a workbook and the shapes of a deck can hold it."""

import re
import unicodedata

NOT_IN_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def for_xml(text: str) -> str:
    """Replace each control character, and each that XML forbids, with a space."""
    return NOT_IN_XML.sub(" ", text)


def width(text: str) -> int:
    """Return a text's width in Latin letters. A Chinese character is as wide as two."""
    if text.isascii():
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)
