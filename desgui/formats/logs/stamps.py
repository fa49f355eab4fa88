"""Telling time stamps from other cells. A stamp stays text: 01/02/2026 is never taken for a date of the calendar."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from desgui.formats.logs.headings import is_date_heading, is_later_time, is_part_of_time, is_time_heading

_MONTH = r"(?:jan|f[eé][bv]|m[aä]r|a[pv]r|ma[iy]|ju[nil]|aug|ao[uû]|sep|o[ck]t|nov|d[eé][cz])[^\W\d]*\.?"
_DATE = (
    r"(?:\d{4}[-./年]\d\d?[-./月]\d\d?日?|\d\d?[-/]\d\d?[-/]\d\d(?:\d\d)?|\d\d?\.\d\d?\.\d{4}|\d\d\.\d\d\.\d\d"
    rf"|\d\d?[-. ]+{_MONTH}[-, ]+\d\d(?:\d\d)?|{_MONTH} +\d\d?(?:,? \d{{4}})?)"
)
_CLOCK = r"\d+:\d\d(?::\d\d)?(?:[.,:]\d+)?(?: ?[ap]m)?(?: ?(?:z|utc|gmt|ces?t))?(?: ?[+-]\d\d:?\d\d)?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?"
STAMP = rf"(?i:{_WEEKDAY}{_DATE},?\s+{_CLOCK}(?: 20\d\d)?|{_CLOCK}\s+{_DATE}|{_DATE}|{_CLOCK})"
"""A pattern for a stamp, with the blanks that it may hold."""

_has_date = re.compile(rf"(?<![\w.]){_DATE}(?!\.?\d)", re.IGNORECASE).search
_has_clock = re.compile(r"\d:\d\d").search
_is_plain_stamp = re.compile(STAMP).fullmatch
_is_number = re.compile(
    r"""(?:t[#=])? [-+]?\d[\d.,]* (?:e[-+]?\d+)? [ ]?(?:[mµun]?s)?
      | \d{8} [-t_ ] \d{4,6} (?:[.,_]\d+)? z?     # 20260301_080000
      | (?:l?time|l?t)\# \d[\d_.dhmsun]*          # a controller's T#1s200ms""",
    re.IGNORECASE | re.VERBOSE,
).fullmatch


def is_stamp(cell: str) -> bool:
    if not (_has_clock(cell) or _has_date(cell)):
        return False
    return bool(_is_plain_stamp(cell)) or sum(map(str.isdigit, cell)) > sum(map(str.isalpha, cell))


def is_figure(cell: str) -> bool:
    """A stamp or a number, which rows of data have and headers lack."""
    return bool(_is_number(cell)) or is_stamp(cell)


def time_columns(row: Sequence[str], headings: Sequence[str], event: int) -> tuple[int, ...]:
    """The column of the stamp, or those of its date and its time of day. There may be none."""
    cells = {
        column: cell
        for column, (heading, cell) in enumerate(zip_longest(headings, row, fillvalue=""))
        if column != event and not is_later_time(heading)
    }
    named = [column for column, heading in enumerate(headings) if column in cells and is_time_heading(heading)]
    stamps = [column for column, cell in cells.items() if is_stamp(cell)]
    parts = [column for column, heading in enumerate(headings) if is_part_of_time(heading)]
    if len(parts) > 2 and not stamps:
        return tuple(parts)
    stamps.sort(key=lambda column: column not in named)
    dates = [column for column in stamps if _has_date(row[column])]
    clocks = [column for column in stamps if _has_clock(row[column])]
    if dates and dates[0] in clocks:
        return (dates[0],)
    dates = dates or [column for column in named if column not in clocks and is_date_heading(headings[column])]
    # Under another heading a time of day may be a duration.
    times = [column for column in (*clocks, *named) if column not in dates and (dates or not named or column in named)]
    if dates or times:
        return tuple(sorted(dates[:1] + times[:1]))
    numbers = [column for column, cell in cells.items() if _is_number(cell)]
    if headings:
        return (0,) if 0 in numbers and not row[0].isdigit() else ()
    # Of a row's number and its time, the time has more digits.
    numbers = [column for column in numbers if column < event or not row[column].isdigit() or len(row[column]) > 8]
    return tuple(sorted(numbers, key=lambda column: (column > event, -len(row[column])))[:1])


def date_and_time(stamp: str) -> tuple[str, str]:
    """The first is empty unless the stamp has both."""
    date, clock = _has_date(stamp), re.search(rf"(?<![\d:]){_CLOCK}", stamp, re.IGNORECASE)
    return (date[0], clock[0]) if date and clock else ("", stamp)


def runs_backwards(stamps: Sequence[str]) -> bool:
    """Whether the newest entry seems to come first. One fall is no sign of it: midnight does that too."""
    keys = [[float(figure) for figure in re.findall(r"\d+(?:\.\d+$)?", stamp.replace(",", "."))] for stamp in stamps]
    falls = sum(later < earlier for earlier, later in pairwise(keys))
    return falls > 1 + 2 * sum(later > earlier for earlier, later in pairwise(keys))
