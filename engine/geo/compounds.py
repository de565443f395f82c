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
PERSON = re.compile(r"\w{1,4}(?:收|先生|女士|小姐|老师)收?|\w{0,3}")
RURAL_HOUSE = re.compile(rf"(?<![新\d{NUMERALS}])村(?:\w{{1,4}}?[组队宅])?\d+号")
"""A village spreads over kilometres, where a 新村 is an estate."""
LATIN_DOOR = re.compile(
    r"\b(?:room|rm|apt|apartment|unit|suite|building|bldg|block|tower|floor)\b\.?\s*\w+|#\s*\w+$|\b\d+/?f\b"
)
LATIN_STREET = re.compile(r"\b(?:road|rd|lu|street|st|avenue|ave|boulevard|blvd|highway|lane|nong|no)\b")


def chinese_compound(text: str) -> str:
    """Empty if there is none, or if it is masked."""
    bracketed = BRACKETED.findall(text)
    outside = BRACKETED.sub(lambda found: found[1] if BRANCH.fullmatch(found[1]) else " ", text)
    numbered = (_road_and_number(each) for each in (outside, *bracketed))
    compound = next(filter(None, numbered), "") or _estate(outside)
    is_only_a_town = re.fullmatch(r"[^\W\d路]{2,7}(?:街道办事处|街道|镇|乡)", compound)
    return "" if "*" in compound or is_only_a_town or not HAN.search(compound) else compound


def _road_and_number(text: str) -> str:
    text = re.sub(r"\s+(?=[东南西北中]?[路街])", "", text)
    if (found := NUMBERED.search(text)) is None:
        return ""
    name = text[: found.start()].rstrip() + (found["road"] or "")
    name = name[before.end() :] if (before := BEFORE_THE_ROAD.match(name)) else name
    number = found["number"] or found["bare"] or found["lane"]
    return _joined(f"{name}{found['part'] or ''}{number}{found['unit'] or ('弄' if found['lane'] else '号')}")


def _estate(text: str) -> str:
    if house := RURAL_HOUSE.search(text):
        return _joined(re.split(r"[\s,;、。]", text[: house.end()])[-1])
    names = []
    for word in re.split(r"[,;、。]+|\s+(?![" + NUMERALS + r"\d]+[村期区])", text):
        names.append(_joined(word[: door.start()] if (door := DOOR.search(word)) else word))
    # A short word is a person's name where a longer one stands beside it.
    return next((name for name in names if not PERSON.fullmatch(name)), next(filter(None, names), ""))


def _joined(text: str) -> str:
    return re.sub(r"[^\w*-]+", "", text)


def latin_compound(parts: list[str]) -> str:
    """Of the parts between an English address's commas."""
    parts = [LATIN_DOOR.sub("", part) for part in parts]
    wanted = [
        part
        for part, following in zip(parts, [*parts[1:], ""], strict=False)
        if LATIN_STREET.search(part) or (part.strip().isdigit() and not re.search(r"\d", following))
    ]
    return " ".join(re.findall(r"\w+", " ".join(wanted or parts)))
