"""A week too large to spell out on paper: each station gets a number, and a key names them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from app.web.daily.board import Board

LETTERS_PER_LINE = 26  # in a day's column of the sheet that spells stations out
MOST_LINES_EACH, MOST_LINES = 5, 100  # that is three pages
MOST_COLUMNS = 45


@dataclass(frozen=True)
class NumberedWeek:
    numbers: dict[str, int]  # by the station's name
    tables: list[list[Board]]  # the days that fit side by side


def numbered_week(week: Sequence[Board], people: int) -> NumberedWeek | None:
    """None where the names fit."""
    names = dict.fromkeys(station.name for day in week for station in day.line.stations)
    periods = max(len(day.line.periods) for day in week)
    lines_each = periods * math.ceil(max(map(len, names), default=1) / LETTERS_PER_LINE)
    if lines_each <= MOST_LINES_EACH or lines_each * people <= MOST_LINES:
        return None
    tables: list[list[Board]] = []
    for day in week:
        if not tables or sum(len(one.line.periods) for one in (*tables[-1], day)) > MOST_COLUMNS:
            tables.append([])
        tables[-1].append(day)
    return NumberedWeek({name: number for number, name in enumerate(names, 1)}, tables)
