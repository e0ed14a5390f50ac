"""Rewrites the times that logs have, such as `[Mon Sep 21 16:13:20 CEST 2026]`, in digits."""

import re

_MONTHS = (
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
)
_MONTH_NUMBERS = {
    name[:length]: number for number, name in enumerate(_MONTHS, 1) for length in (3, 4, len(name))
}
_OFFSETS = {
    "WET": "+0000",
    "WEST": "+0100",
    "BST": "+0100",
    "CET": "+0100",
    "MEZ": "+0100",
    "CEST": "+0200",
    "MESZ": "+0200",
    "EET": "+0200",
    "EEST": "+0300",
    "MSK": "+0300",
    "JST": "+0900",
    "KST": "+0900",
    "AEST": "+1000",
    "AEDT": "+1100",
    "NZST": "+1200",
    "NZDT": "+1300",
    "EDT": "-0400",
    "EST": "-0500",
    "CDT": "-0500",
    "MDT": "-0600",
    "MST": "-0700",
    "PDT": "-0700",
    "PST": "-0800",
}
"""Names such as CST and IST are left out, for each is in wide use for several zones."""

ZONE_NAME = re.compile(rf" \(?({'|'.join(_OFFSETS)}|[A-Z]{{1,3}}[SD]T|HKT|SGT|BRT)\b\)?")
_ZONE_AT_END = re.compile(
    r"(?:Z|UTC|GMT|(?:Z|UTC|GMT|:\d\d|\d{4}(?<=[T _]\d{4})|\d{6}|[.,]\d+|[AP]M)\s*[+-][\d:]+)$",
    re.IGNORECASE | re.ASCII,
)
_WEEKDAY = re.compile(
    r"^(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?[., ]+", re.IGNORECASE
)
_MONTH = rf"(?P<month>{'|'.join(_MONTH_NUMBERS)})\.?"
_DAY = r"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?"
_THEN_YEAR = r"(?:,?[-/ ](?P<year>\d{4}))?"
_THEN_TIME = r"(?:(?:,? at |,? |[:T_])(?P<time>\d\d?:.*?)(?: (?P<last_year>\d{4}))?)?"
_WITH_MONTH_NAME = [
    re.compile(date + _THEN_TIME, re.IGNORECASE | re.ASCII)
    for date in (
        rf"{_MONTH}[-/ ]{_DAY}{_THEN_YEAR}",
        rf"{_DAY}[-/ ]?{_MONTH}{_THEN_YEAR}",
        rf"(?P<year>\d{{4}})[-/ ]{_MONTH}[-/ ]{_DAY}",
    )
]
_SHORT_YEAR = re.compile(r"^(\d\d?-[A-Za-z]{3}-)(\d\d)(?= |$)", re.ASCII)
"""As spreadsheets write it: 21-Sep-26."""
_DOTTED_HALF = re.compile(r"([ap])\. ?m\.", re.IGNORECASE)

NO_YEAR = "YYYY"
"""Stands for the year in a date that has none."""


def without_brackets(text: str) -> str:
    """Also without the colon or comma that sets a time off from the rest of its line."""
    return text.lstrip("[(< ").rstrip("])>:, ")


def in_digits(text: str) -> str:
    """A time as `parse_time` reads it, or else beginning with `NO_YEAR` or its time of day."""
    text = _WEEKDAY.sub("", " ".join(without_brackets(text).split()))
    text = _SHORT_YEAR.sub(r"\g<1>20\2", text)
    text = _DOTTED_HALF.sub(r"\1m", text)
    if name := ZONE_NAME.search(text):
        text = text[: name.start()] + text[name.end() :]
    for pattern in _WITH_MONTH_NAME:
        if date := pattern.fullmatch(text):
            year = date["year"] or date["last_year"] or NO_YEAR
            month = _MONTH_NUMBERS[date["month"].lower()]
            text = f"{year}-{month:02}-{date['day']:0>2} {date['time'] or ''}".strip()
            break
    if name and name[1] in _OFFSETS and not has_zone(text):
        return f"{text} {_OFFSETS[name[1]]}"
    return text


def has_weekday(text: str) -> bool:
    return bool(_WEEKDAY.match(without_brackets(text)))


def has_zone(digits: str) -> bool:
    """Whether a time from `in_digits` says how it stands to UTC."""
    return bool(_ZONE_AT_END.search(digits))
