"""The compound in what follows an address's city and district.

It is the key of the address book and all that is sent to Amap. So it must tell two homes' roads, numbers and
campuses apart, and hold no building, room, name or remark.
"""

import re

HAN = re.compile(r"[\u4e00-\u9fff]")
BRACKETED = re.compile(r"[(\[【]([^)\]】]*)[)\]】]?")
BRANCH = re.compile(r"[^\W\d]{1,8}(?:店|区|期|院|馆|苑|园)|\d期")
NUMERALS = "零一二两三四五六七八九十百千"
NUMBERED = re.compile(
    r"(?P<road>路|街|大道|道|巷)\s*(?P<part>[东南西北]段|[甲乙丙丁])?\s*(?:no\.?\s*|#)?"
    rf"(?:(?P<number>[\d*]+(?:-\d+)?|[{NUMERALS}]+)\s*(?P<unit>号|弄)|(?P<bare>\d+)(?!\d*\s*[室楼层幢栋座]))"
    r"|(?P<lane>\d+)\s*弄"
)
BEFORE_THE_ROAD = re.compile(r".*(?:[\s,;、。:]|\d[室楼层幢栋座号]|单元)(?=\w{2})")
DOOR = re.compile(
    rf"[a-z]?\d+(?!\d*(?:期|村|区|街坊|号[院线桥]|号公[馆寓]))|[a-z{NUMERALS}]+(?:号(?![院线桥]|公[馆寓])|幢|栋|座|单元|室|楼|层)"
)
LONGEST_NAME = 3
ADDRESSEE = re.compile(r"(?:先生|女士|小姐|老师)收?$|收$")
END_OF_A_PLACE = re.compile(r"[村园苑寓厦场城府庭湾坊里区院楼馆墅舍邸居校店司厂心期]")
SUBDISTRICT = re.compile(
    r"[^\W\d]{2,8}(?:街道办事处|街道|镇|乡|工业区|工业园区|开发区|保税区|高科技园区|管委会|新区|片区)"
)
"""Thousands of homes share one, so it is never a compound."""
WIDE_AREA = re.compile(
    rf"{SUBDISTRICT.pattern}|[^\W\d]{{2,10}}(?:园区|工业园|[农林]场|社区|新城|地区|旅游区|度假区)"
)
"""Alone, some of these may be one compound. Before another name they are only the way to it."""
RURAL_HOUSE = re.compile(rf"(?<![新\d{NUMERALS}])村(?:\w{{1,4}}?[组队宅])?\d+号")
"""A village spreads over kilometres, where a 新村 is an estate."""
LATIN_DOOR = re.compile(
    r"\b(?:room|rm|apt|apartment|unit|suite|building|bldg|block|tower|floor)\b\.?\s*\w+|#\s*\w+$|\b\d+/?f\b"
)
LATIN_STREET = re.compile(r"\b(?:road|rd|lu|street|st|avenue|ave|boulevard|blvd|highway|lane|nong|no)\b")


def chinese_compound(text: str) -> tuple[str, str]:
    """Return an address's compound and the wider area that it starts with.

    The compound is empty if there is none or it is masked.
    """
    bracketed = BRACKETED.findall(text)
    outside = BRACKETED.sub(lambda found: found[1] if BRANCH.fullmatch(found[1]) else " ", text)
    numbered = (_road_and_number(each) for each in (outside, *bracketed))
    compound = next(filter(None, numbered), "")
    area, estate = ("", "") if compound else _estate(outside)
    compound = compound or area + estate
    is_none = "*" in compound or SUBDISTRICT.fullmatch(estate) or not HAN.search(compound)
    return "" if is_none else compound, area


def _road_and_number(text: str) -> str:
    text = re.sub(r"\s+(?=[东南西北中]?[路街])", "", text)
    if (found := NUMBERED.search(text)) is None:
        return ""
    name = text[: found.start()].rstrip() + (found["road"] or "")
    name = name[before.end() :] if (before := BEFORE_THE_ROAD.match(name)) else name
    number = found["number"] or found["bare"] or found["lane"]
    return _joined(f"{name}{found['part'] or ''}{number}{found['unit'] or ('弄' if found['lane'] else '号')}")


def _estate(text: str) -> tuple[str, str]:
    """Return the wider area, if one stands before it, and the estate."""
    if house := RURAL_HOUSE.search(text):
        return "", _joined(re.split(r"[\s,;、。]", text[: house.end()])[-1])
    words = re.split(r"[,;、。]+|\s+(?![" + NUMERALS + r"\d]+[村期区])", text)
    names = [_joined(word[: door.start()] if (door := DOOR.search(word)) else word) for word in words]
    names = list(filter(None, map(_without_addressee, names)))
    # A short word is a person's name where a longer one stands beside it.
    first = next((name for name in names if len(name) > LONGEST_NAME), next(iter(names), ""))
    rest = names[names.index(first) + 1 :] if first else []
    is_area = WIDE_AREA.fullmatch(first)
    places = (
        name for name in rest if END_OF_A_PLACE.match(name[-1]) or (is_area and len(name) > LONGEST_NAME)
    )
    second = next(places, rest[0] if rest and SUBDISTRICT.fullmatch(first) else "")
    # No list holds every park. Where two names of places follow each other, both are kept.
    return (first, second) if second and (is_area or not END_OF_A_PLACE.match(first[-1])) else ("", first)


def _without_addressee(name: str) -> str:
    """Remove an addressee from an estate's name, as in 万科城市花园王小明收.

    Where the estate's end does not show, three characters are cut off.
    """
    if (found := ADDRESSEE.search(name)) is None:
        return name
    before = name[: found.start()]
    lengths = (3, 2, 1, 4) if found[0] == "收" else (1, 2, 3)
    ends = (n for n in lengths if len(before) > n + 1 and END_OF_A_PLACE.match(before[-n - 1]))
    rest = before[: -next(ends, lengths[0])]
    return rest if len(rest) > 2 else ""


def _joined(text: str) -> str:
    return re.sub(r"[^\w*-]+", "", text)


def latin_compound(parts: list[str]) -> str:
    """Return the compound of an English address, from the parts between its commas."""
    parts = [LATIN_DOOR.sub("", part) for part in parts]
    wanted = [
        part
        for part, following in zip(parts, [*parts[1:], ""], strict=False)
        if LATIN_STREET.search(part) or (part.strip().isdigit() and not re.search(r"\d", following))
    ]
    return " ".join(re.findall(r"\w+", " ".join(wanted or parts)))
