"""The city and the district that an address starts with.

Shanghai's roads are named after other cities and provinces (南京西路, 浙江中路), so a name alone proves nothing:
it needs its 省, 市 or 区, a space, or the next name down.
"""

import re
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from engine.geo.districts import english_names

SHANGHAI = "上海"
MUNICIPALITIES = ("北京", "天津", "重庆")
GAP = r"[\s,，、;/\-]"


@cache
def _names() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("regions.toml").read_text(encoding="utf-8"))


def _any_of(listed: str) -> str:
    return "|".join(sorted(_names()[listed].split(), key=len, reverse=True))


NOT_A_ROAD = r"(?!\s*[东南西北中支]?(?:路|街|大道|大厦|大楼)|[场湾河])"
LOWER_REGION = r"(?:(?![村园寓厦苑小校社一二三四五六七八九十])[\u4e00-\u9fff]){1,4}[区县市]"
"""As 西湖区 is, and 新村四区 is not."""


@cache
def _elsewhere() -> re.Pattern[str]:
    """Return the pattern of a province's or city's name with its 省 or 市."""
    rank = "省|市|[壮回]族自治区|维吾尔自治区|自治区|特别行政区"
    cities, provinces = _any_of("cities"), _any_of("provinces")
    province = (
        rf"(?P<province>{provinces})(?:{rank}){NOT_A_ROAD}{GAP}*(?:(?P<its_city>{cities})市?{NOT_A_ROAD})?"
    )
    return re.compile(rf"{province}|(?P<city>{cities})市{NOT_A_ROAD}")


@cache
def _bare_elsewhere() -> re.Pattern[str]:
    cities, provinces = _any_of("cities"), _any_of("provinces")
    province = rf"(?P<province>{provinces}){GAP}*(?:(?P<its_city>{cities})市?|(?=$|{LOWER_REGION}))"
    city = rf"(?P<city>{_any_of('often_bare')}|(?:{cities})(?={GAP}*(?:$|{LOWER_REGION})))"
    return re.compile(rf"(?:{province}|{city}){NOT_A_ROAD}")


@cache
def _districts() -> str:
    return "|".join((*english_names(), *_names()["former_districts"]))


@cache
def _shanghai() -> re.Pattern[str]:
    follows = rf"{GAP}|$|上海|{_districts()}"
    return re.compile(rf"(?:(?:上海(?:市辖区|城区|市(?!场)|省|(?={follows}))|市辖区){GAP}*)+")


@cache
def _start() -> re.Pattern[str]:
    return re.compile(
        rf"上海市|上海{GAP}*(?:上海|{_districts()})|(?:{_districts()})新?区|{_elsewhere().pattern}"
    )


def from_its_region_on(text: str) -> str:
    """Remove a name or a remark that stands before the address itself."""
    text = re.sub(rf"^(?:中华人民共和国|中国){GAP}*(?=上海|\S*[省市区 ])", "", text)
    found = _start().search(text)
    if not found or split_city(text)[0] or re.search(r"[路街弄]\s*\d", text[: found.start()]):
        return text
    return text[found.start() :]


def split_city(text: str, in_shanghai: bool = False) -> tuple[str, str]:
    """Return the city (or else the province) that a Chinese address starts with, and the rest of it."""
    if found := _elsewhere().match(text) or (None if in_shanghai else _bare_elsewhere().match(text)):
        province = found["province"]
        city = province if province in MUNICIPALITIES else found["its_city"] or found["city"] or province
        return city, text[found.end() :]
    found = _shanghai().match(text)
    return (SHANGHAI, text[found.end() :]) if found else ("", text)


def split_district(text: str, in_shanghai: bool = False) -> tuple[str, str]:
    """Return the Shanghai district that the text starts with, by today's name, and the rest."""
    bare = rf"|{NOT_A_ROAD}(?=\w{{4}})" if in_shanghai or text.startswith("浦东") else ""
    if found := re.match(rf"({_districts()})(?:新区|区|县|(?={GAP}|$){bare})", text):
        return _names()["former_districts"].get(found[1], found[1]), text[found.end() :]
    return "", text


def split_latin(text: str) -> tuple[str, str, list[str]]:
    """Return the city, the district and the other parts of an English address."""
    districts = {re.sub(r"\W", "", english.lower()): name for name, english in english_names().items()}
    city, district, rest = "", "", []
    for part in text.split(","):
        word = re.sub(r"[\W\d]|district|new area|province|city|\bqu\b|\bshi\b", "", part.lower())
        if word == "shanghai":
            city = SHANGHAI
        elif word in _names()["latin"].split():
            city = city or word
        elif word in districts:
            district = districts[word]
        elif word not in ("china", "cn", "prc", "sh") and not re.fullmatch(r"\s*(\d{6})?\s*", part):
            rest.append(part.strip())
    return city, district, rest
