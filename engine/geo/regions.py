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


@cache
def _elsewhere() -> re.Pattern[str]:
    not_a_road = r"(?![东南西北中]?(?:路|街|大道)|场)"
    rank = "省|市|[壮回]族自治区|维吾尔自治区|自治区|特别行政区"
    cities = _any_of("cities")
    province = rf"(?P<province>{_any_of('provinces')})(?:{rank}|(?={GAP}|$|{cities}|[^\d路]{{2,4}}[区县]))"
    city = rf"(?P<city>{cities})(?:市|(?={GAP}|$|[^\d路]{{2,3}}[区县]))"
    after_province = rf"(?P<its_city>{cities})市?"
    return re.compile(rf"{province}{not_a_road}{GAP}*(?:{after_province}{not_a_road})?|{city}{not_a_road}")


@cache
def _district() -> re.Pattern[str]:
    names = "|".join((*english_names(), *_names()["former_districts"]))
    return re.compile(rf"({names})(?:新区|区|县|(?={GAP}|$))")


def split_city(text: str) -> tuple[str, str]:
    """The city (or else the province) that a Chinese address names, and the rest of it."""
    text = re.sub(rf"^(?:中华人民共和国|中国){GAP}*(?=上海|\S*[省市区 ])", "", text)
    if (found := _elsewhere().match(text)) and not _is_a_compounds_name(found, text):
        province = found["province"]
        city = province if province in MUNICIPALITIES else found["its_city"] or found["city"] or province
        return city, text[found.end() :]
    follows = rf"{GAP}|$|上海|{_district().pattern}"
    if found := re.match(rf"(?:(?:上海(?:市辖区|城区|市(?!场)|省|(?={follows}))|市辖区){GAP}*)+", text):
        return SHANGHAI, text[found.end() :]
    # A name or a remark can stand before the address itself.
    if found := re.search(rf"上海市?{GAP}*(?={_district().pattern})", text):
        return SHANGHAI, text[found.end() :]
    return "", text


def _is_a_compounds_name(found: re.Match[str], text: str) -> bool:
    """As 大同小区 or 中山园区 are."""
    bare = not re.search(rf"省|市|区|{GAP}", found[0])
    return bare and bool(re.match(r"[^\d路]{0,3}[小园校社景厂街东南西北一二三]区", text[found.end() :]))


def split_district(text: str) -> tuple[str, str]:
    """The Shanghai district that the text starts with, by today's name, and the rest."""
    if found := _district().match(text):
        return _names()["former_districts"].get(found[1], found[1]), text[found.end() :]
    return "", text


def split_latin(text: str) -> tuple[str, str, list[str]]:
    """The city, the district and the other parts of an English address."""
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
