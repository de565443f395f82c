"""An address cut down to its compound, which is what has a place on the map."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from engine.geo.regions import GAP, SHANGHAI, split_city, split_district, split_latin

LONGEST = 300
HAN = re.compile(r"[\u4e00-\u9fff]")
PHONE = re.compile(
    r"(?:电话|手机号?|tel|phone)?[:\s]*(?:\+?86[\s-]?)?"
    r"(?<!\d)(?:1\d{2}[\s-]?[\d*]{4}[\s-]?\d{4}|0\d{2,3}-?\d{7,8}|\d{8})(?:[-转,]\d{3,4}(?![\d号弄室]))?(?!\d)",
    re.IGNORECASE,
)
BRACKETED = re.compile(r"[(\[【]([^)\]】]*)[)\]】]?")
TOWN = re.compile(rf"([^\W\d路]{{2,7}}?)(街道办事处|街道|镇|乡)(?![东南西北中]?[路街])(?:{GAP}*)(?=\w)")
NUMBERED = re.compile(r"(?:路|街|大道|道|巷)(?:[东南西北]段)?\d+(?:-\d+)?(?:号(?!楼)|弄)|\d+弄")
NUMERAL = "[0-9a-z一二三四五六七八九十]"
DOOR = re.compile(
    rf"{NUMERAL}+(?:-\d+)*(?:号(?![院线桥]|公[馆寓])|幢|栋|座|单元|室|楼|层)|\d+[-#]|(?<![路街道\d])\d{{3,4}}$"
)
LATIN_DOOR = re.compile(
    r"\b(?:room|rm|apt|apartment|unit|suite|building|bldg|block|tower|floor)\b\.?\s*\w+|#\s*\w+|\b\d+/?f\b"
)


@dataclass(frozen=True)
class Address:
    city: str
    """Empty if it names none."""
    district: str
    """Known for Shanghai only."""
    town: str
    """Suburban towns repeat each other's road names. The city's 街道 do not, and buyers often pick a wrong one."""
    compound: str
    """The road and its lane or number, or an estate's name. Empty if the text holds none, or masks it."""
    masked: bool = False

    @property
    def key(self) -> tuple[str, str, str, str]:
        return "" if self.city == SHANGHAI else self.city, self.district, self.town, self.compound

    @property
    def query(self) -> str:
        """All that is ever sent out: no building, no room, and nothing that was written after them."""
        city = self.city + "市" if self.city == SHANGHAI or not self.city.isascii() else self.city
        district = self.district and self.district + ("新区" if self.district == "浦东" else "区")
        return f"{city}{district}{self.town}{self.compound}"


def without_phones(text: str) -> str:
    return PHONE.sub(" ", unicodedata.normalize("NFKC", text[:LONGEST])).strip()


def spelling(text: str) -> str:
    """The whole address, down to the room, without what differs by typing alone."""
    return re.sub(r"[^\w*]+", "", without_phones(text).casefold())


@lru_cache(maxsize=1 << 17)
def parse_address(text: str) -> Address:
    text = without_phones(text).casefold()
    masked = "*" in text
    if not HAN.search(text):
        city, district, parts = split_latin(LATIN_DOOR.sub("", text))
        compound = " ".join(re.findall(r"\w+", " ".join(parts)))
        return Address(city, district, "", "" if masked else compound, masked)
    city, district, text = _split_regions(text)
    town = ""
    while (found := TOWN.match(text)) and not DOOR.match(text, found.end()):
        town, text = town if found[2].startswith("街道") else found[1] + found[2], text[found.end() :]
        # The detailed address often starts again from the city.
        again, its_district, text = _split_regions(text)
        city, district = city or again, district or its_district
    return Address(city, district, town, _compound(text), masked)


def _split_regions(text: str) -> tuple[str, str, str]:
    city = district = ""
    while True:
        named_city, rest = split_city(text.lstrip(" ,、;/-"))
        city = city or named_city
        named_district, rest = split_district(rest) if city in ("", SHANGHAI) else ("", rest)
        if rest == text:
            return city or (SHANGHAI if district else ""), district, rest
        district, text = district or named_district, rest


def _compound(text: str) -> str:
    in_brackets = [each for each in BRACKETED.findall(text) if NUMBERED.search(each)]
    text = BRACKETED.sub(" ", text)
    if in_brackets and not NUMBERED.search(text):
        text = in_brackets[0]
    text = re.sub(r"(?<=\d)\s+(?=\d)", "#", text.strip())
    joined = re.sub(r"[^\w*#-]+", "", text)
    if numbered := NUMBERED.search(joined):
        compound = joined[: numbered.end()]
    elif door := DOOR.search(joined):
        compound = joined[: door.start()]
        # In 示例路100-3-502 the first number is still the road's.
        if compound.endswith(("路", "街", "道")) and (number := re.match(r"\d+(?=[-#])", door[0])):
            compound += number[0] + "号"
    else:
        compound = re.split(r"[,;。]", text)[0].replace(" ", "")
        compound += "号" if re.search(r"[路街道]\d+$", compound) else ""
    is_only_a_town = re.fullmatch(r"[^\W\d路]{2,7}(?:街道办事处|街道|镇|乡)", compound)
    return "" if "*" in compound or is_only_a_town or not HAN.search(compound) else compound
