"""Times of day and windows, as people and shop systems write them."""

import re
import unicodedata
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from engine.intake.dates import EXCEL_DAYS, MONTHS, parse_date

DAY, NOON = 24 * 60, 12 * 60
PERIODS = {
    "上午|早上|早晨|早间|morning|am": (0, NOON),
    "中午|午间|midday|lunchtime": (11 * 60, 13 * 60),
    "下午|午后|afternoon|pm": (NOON, 18 * 60),
    "晚上|晚间|傍晚|evening": (18 * 60, 22 * 60),
    "白天|daytime": (0, 18 * 60),
}
NO_LIMIT = re.compile(
    r"全天.*|不限.*|无.{0,3}|任[意何].*|随时.*|尽快.*|立即.*|(24|二十四)小时.*|any ?(time)?|all ?day|asap|none|24 ?h(ours)?|24/7"
)
DATE = re.compile(
    r"20\d\d\s*[-/.年]\s*\d\d?\s*[-/.月]\s*\d\d?[日号t]?|20\d\d[01]\d[0-3]\d(?!\d)t?|\d\d?月\d\d?[日号]?"
    r"|(?<![\d:])\d\d?([-/.])\d\d?\1(20\d\d|\d\d)(?![\d:])|(?<![\d:])\d\d?/\d\d?(?![\d:])"
    r"|(?<![\d:])(0[1-9]|1[0-2])-[0-3]\d(?= \D*\d\d?:)"
    rf"|(\d\d?\w{{0,2}}[-./ ]*)?({'|'.join(MONTHS)})[a-z]*[-./, ]*(\d\d?\w{{0,2}}[-, ]+)?(20\d\d|\d\d(?![\d:]))"
)
NAME_OF_DAY = re.compile(
    r"(周|星期|礼拜)[一二三四五六日天]([至到\-~](周|星期)?[一二三四五六日天])?|[今明后][天日]|每[天日]"
    r"|\b(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun|to)day\b|\b(mon|tue|wed|thu|fri|sat|sun|tomorrow|daily)\b"
)
EXCEL_OVERFLOW = re.compile(r"1900[-/]0?1[-/]0?(\d)(?: (\d\d?):(\d\d)(?::\d\d)?)?")
"""How Excel saves a time of 24:00 or more to a CSV file."""
ZONE = re.compile(r"(?<=:\d\d:\d\d)(\.\d+)?( ?\+08:?00)?")
TIME = re.compile(
    r"(?P<next>次日|翌日|第2天|next day|1 day,)?\s*(?P<part>凌晨|早上|早晨|上午|中午|下午|傍晚|晚上|夜里|早|晚)?\s*"
    r"(?:(?P<hour>\d{1,3})(?::(?P<minute>\d\d)(?::\d\d)?|\.(?P<dotted>\d\d)(?= ?[ap])"
    r"|[点时h](?:(?P<fraction>半|1刻|3刻)|(?P<spoken>\d\d?)分?)?[钟整]?)|(?P<military>\d{3,4})|(?P<bare>\d\d?))(?![\d.:])"
    r"\s*(?:(?P<half>[ap])\.?m\b\.?)?\s*(?P<later>\(?\+1\)?|\(?next day\)?|\(次日\))?"
)
BETWEEN = re.compile(r"\s*(-+|[~–—−〜至到]+|to|and|until|till)\s*")
BEFORE = re.compile(r"前|before|\bby\b|until|till|最晚|截止")
AFTER = re.compile(r"后|起|开始|after|from|最早")
FILLER = re.compile(
    rf"{BEFORE.pattern}|{AFTER.pattern}|between|送达|送到|配送|送货|收货|取件|上门|营业|之间|左右|[之以从请]|[\s,，()\[\]【】]"
)
NUMERAL = re.compile("[零一二两三四五六七八九十]+")
DIGITS = {numeral: value for value, numeral in enumerate("零一二三四五六七八九")} | {"两": 2}
FRACTIONS = {"半": 30, "1刻": 15, "3刻": 45}
EARLY_MORNING, NIGHT, MORNING = 6 * 60, 20 * 60, 8 * 60
ON_THE_24_HOUR_CLOCK = re.compile(r"(?<![\d:])0\d:|凌晨|a\.?m\b")


class Unreadable(ValueError):
    pass


class Times(NamedTuple):
    """What a cell says, in minutes after midnight. `latest` may still be before `earliest`."""

    earliest: int | None = None
    latest: int | None = None
    is_point: bool = False
    """One time stands as both, and only its column can say which it is."""
    is_period: bool = False
    """It is a part of the day, whose hours are ours."""
    day: date | None = None
    is_plainly_am: bool = False
    """Whether its last time is written as one before noon, as "01:00" is and "5" is not."""


@lru_cache(maxsize=4096)
def parse_times(text: str, month_first: bool | None = None) -> Times:
    """Read a time or a window from a cell's text. Raises `Unreadable`. A date alone is no window."""
    text = unicodedata.normalize("NFKC", text[:120]).casefold().strip()
    if serial := _from_excel(text):
        return serial
    text = EXCEL_OVERFLOW.sub(
        lambda found: f"{24 * int(found[1]) + int(found[2] or 0)}:{found[3] or '00'}", text
    )
    days = [day for found in DATE.finditer(text) if (day := parse_date(found[0].rstrip("t"), month_first))]
    text = ZONE.sub("", NAME_OF_DAY.sub(" ", DATE.sub(" ", text))).strip(" ,")
    first_day, days_later = (days[0], (days[-1] - days[0]).days) if days else (None, 0)
    if not BETWEEN.sub("", FILLER.sub("", text)) or NO_LIMIT.fullmatch(text):
        return Times(day=first_day)
    for words, (earliest, latest) in PERIODS.items():
        if re.fullmatch(words, FILLER.sub("", text)) and not (BEFORE.search(text) or AFTER.search(text)):
            return Times(earliest, latest, is_period=True, day=first_day)
    text = NUMERAL.sub(_in_digits, re.sub(r"\b(12 ?)?noon\b|正午", "12pm", text).replace("midnight", "12am"))
    found = list(TIME.finditer(text))
    between = [FILLER.sub("", gap) for gap in TIME.sub("\0", text).split("\0")]
    if len(found) == 1 and not any(between):
        minute, is_before, is_after = _minute(found[0]), bool(BEFORE.search(text)), bool(AFTER.search(text))
        if is_before == is_after:
            is_date_alone = bool(days) and minute in (0, DAY - 1)
            point = Times(minute, minute, True, day=first_day, is_plainly_am=_is_plainly_am(found[0]))
            return Times(day=first_day) if is_date_alone else point
        return Times(minute if is_after else None, minute if is_before else None, day=first_day)
    if (
        len(found) == 2
        and not any(between[::2])
        and BETWEEN.fullmatch(text[found[0].end() : found[1].start()])
    ):
        earliest, latest = _range(*found)
        return Times(
            earliest, latest + DAY * days_later, day=first_day, is_plainly_am=_is_plainly_am(found[1])
        )
    raise Unreadable(text)


def closing_after(earliest: int | None, latest: int, is_plainly_am: bool) -> int:
    """Return the end of a window, on the next day where it plainly passes midnight.

    "9-5" may end in the afternoon, and "18:00-09:00" may be the wrong way round, so neither does.
    """
    start = earliest if earliest is not None and latest < earliest < DAY else None
    ends_in_the_night = (
        start is not None and latest <= EARLY_MORNING and (is_plainly_am or latest + NOON <= start)
    )
    starts_in_the_night = start is not None and start >= NIGHT and latest <= MORNING
    return latest + DAY * (latest == 0 or ends_in_the_night or starts_in_the_night)


def _is_plainly_am(found: re.Match[str]) -> bool:
    return bool(ON_THE_24_HOUR_CLOCK.search(found[0]))


def _from_excel(text: str) -> Times | None:
    """Read a time that has lost its format in Excel. It is a fraction of a day, perhaps after a date's number."""
    if not (found := re.fullmatch(r"(0|\d{5})[.,](\d+)|(\d{5})", text)):
        return None
    whole, minute = int(found[1] or found[3]), round(DAY * float(f"0.{found[2] or 0}"))
    if whole and whole not in EXCEL_DAYS:
        raise Unreadable(text)
    day = parse_date(str(whole))
    return Times(day=day) if day and minute in (0, DAY) else Times(minute, minute, True, day=day)


def _in_digits(numeral: re.Match[str]) -> str:
    tens, ten, ones = numeral[0].rpartition("十")
    if len(tens) > 1 or (ten and len(ones) > 1) or tens == "十":
        raise Unreadable(numeral[0])
    return (str(DIGITS.get(tens, 1)) if ten else "") + ("".join(str(DIGITS[each]) for each in ones) or "0")


def _range(first: re.Match[str], second: re.Match[str]) -> tuple[int, int]:
    """Return the minutes of a range's two ends.

    In "下午2点-5点" and "2-5 PM", one end says which half of the day both are in.
    """
    earliest, latest = _minute(first), _minute(second)
    first_says, second_says = (bool(each["part"] or each["half"]) for each in (first, second))
    if first_says and not second_says and latest < earliest <= latest + NOON < DAY:
        latest += NOON
    if second["half"] == "p" and not first_says and earliest + NOON <= latest:
        earliest += NOON
    return earliest, latest


def _minute(found: re.Match[str]) -> int:
    if found["military"]:
        hour, minute = divmod(int(found["military"]), 100)
    else:
        hour = int(found["hour"] or found["bare"])
        minute = int(
            found["minute"] or found["dotted"] or found["spoken"] or FRACTIONS.get(found["fraction"], 0)
        )
    part = found["part"] or found["half"]
    if minute > 59 or (hour > 24 and (part or not found["minute"])):
        raise Unreadable(found[0])
    if hour == 12:
        hour = {"a": 0, "凌晨": 0, "晚上": 24, "晚": 24, "夜里": 24}.get(part, 12)
    elif part in ("晚上", "夜里") and hour < 5:
        hour += 24
    elif hour < 12 and (part in ("p", "下午", "傍晚", "晚上", "晚", "夜里") or (part == "中午" and hour < 4)):
        hour += 12
    return 60 * hour + minute + DAY * bool(found["next"] or found["later"])
