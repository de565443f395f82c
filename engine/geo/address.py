"""An address cut down to its compound, which is what has a place on the map."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from engine.geo.compounds import END_OF_A_PLACE, HAN, chinese_compound, latin_compound
from engine.geo.regions import GAP, SHANGHAI, from_its_region_on, split_city, split_district, split_latin

LONGEST = 300
PHONE = re.compile(
    r"(?:电话|手机号?|tel|phone)?[:\s]*(?:\+?86[\s-]?)?(?<!\d)"
    r"(?P<number>(?:1\d{2}[\s.-]?[\d*]{4}[\s.-]?\d{4}|0\d{2,3}-?\d{7,8}|\d{8})(?:[-转,]\d{3,4}(?![\d号弄室]))?)(?!\d)",
    re.IGNORECASE,
)
TOWN = re.compile(rf"([^\W\d路]{{2,7}}?)(街道办事处|街道|镇|乡)(?![东南西北中]?[路街])(?:{GAP}*)(?=\w)")
NAMED_AFTER_A_ROAD = re.compile(rf"([^\W\d]{{2,5}}?路街道)(?:办事处)?{GAP}*(?=[^\W\d])")
"""Such as 江川路街道, which is a sub-district like any other."""
WHOLE_ROAD = r"[\u4e00-\u9fff]{1,2}(?![东南西北中公大支])[\u4e00-\u9fff][东南西北中]?(?:公?路|大道)"
RING_ROADS = re.compile(rf"(?:[内中外]环(?:以内|以外|内|外|[到至]?[中外]环之?间)|城区|其[它他]区){GAP}*")
"""JD puts these between the district and the road."""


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
    area: str = ""
    """A sub-district or a park that it starts with. Older address books have entries under that name."""

    @property
    def key(self) -> tuple[str, str, str, str]:
        return "" if self.city == SHANGHAI else self.city, self.district, self.town, self.compound

    @property
    def query(self) -> str:
        """Return the part of the address that is sent to Amap.

        It has no building, no room, and nothing that was written after them.
        """
        city = self.city + "市" if self.city == SHANGHAI or not self.city.isascii() else self.city
        district = self.district and self.district + ("新区" if self.district == "浦东" else "区")
        return f"{city}{district}{self.town}{self.compound}"


def without_phones(text: str) -> str:
    return PHONE.sub(", ", unicodedata.normalize("NFKC", text[:LONGEST])).strip(" ,")


def without_name(text: str, name: str) -> str:
    """Remove the buyer's name from an address, where it stands by itself. 林海 is also how 林海公路 starts."""
    if len(name) < 2 or name not in text:
        return text
    # Two characters may well be the end of an estate's name, unless that has ended before them.
    before = (
        ""
        if len(name) > 2
        else rf"(?:(?<![\u4e00-\u9fff])|(?<=[号室层幢栋座人])|(?<={END_OF_A_PLACE.pattern}))"
    )
    after = rf"(?:(?:先生|女士|小姐|老师)收?|收|(?![\u4e00-\u9fff])|(?=上海|电话|手机|{WHOLE_ROAD}))"
    rest = re.sub(before + re.escape(name) + after, " ", text).strip(" ,，")
    own, left = parse_address(text), parse_address(rest)
    is_of_the_address = own.district != left.district or (len(name) > 4 and not left.compound)
    return text if is_of_the_address else rest


def spelling(text: str) -> str:
    """Return the whole address, down to the room, without what differs by typing alone."""
    return re.sub(r"[^\w*]+", "", without_phones(text).casefold())


@lru_cache(maxsize=1 << 17)
def parse_address(text: str) -> Address:
    text = without_phones(text).casefold()
    masked = "*" in text
    if not HAN.search(text):
        city, district, parts = split_latin(text)
        return Address(city, district, "", "" if masked else latin_compound(parts), masked)
    # Shopify and WooCommerce put their own region codes before a Chinese street.
    codes = re.match(r"(?:[a-z][a-z\d']*[ ,]+)*", text) or [""]
    city, district, text = _split_regions(from_its_region_on(text[len(codes[0]) :]))
    city, town = city or split_latin(codes[0].replace(" ", ","))[0], ""
    while (found := TOWN.match(text)) and not text[found.end()].isdigit():
        town, text = town if found[2].startswith("街道") else found[1] + found[2], text[found.end() :]
        # The detailed address often starts again from the city.
        city, district, text = _split_regions(text, city, district)
    subdistrict = ""
    while found := NAMED_AFTER_A_ROAD.match(text):
        subdistrict = found[1]
        city, district, text = _split_regions(text[found.end() :], city, district)
    compound, area = chinese_compound(text)
    return Address(city, district, town, compound, masked, subdistrict or area)


def _split_regions(text: str, city: str = "", district: str = "") -> tuple[str, str, str]:
    while True:
        named_city, rest = split_city(text.lstrip(" ,、;/-"), city == SHANGHAI)
        if named_city not in ("", SHANGHAI) and city in ("", SHANGHAI):
            city, district = named_city, ""
        city = city or named_city
        if city in ("", SHANGHAI):
            named_district, rest = split_district(rest, city == SHANGHAI and not district)
            city, district = SHANGHAI if named_district else city, named_district or district
        if district and (ring := RING_ROADS.match(rest)):
            rest = rest[ring.end() :]
        if rest == text:
            return city, district, rest
        text = rest
