"""Numbers, dates, times and ticks, as people and their spreadsheets spell them."""

import datetime as dt
import math
import re
import unicodedata
from collections.abc import Callable
from functools import cache
from typing import TypeVar

from app.files.tables.questions import Ambiguous, Dialogue, Question
from app.files.tables.table import Cell, Place
from app.model.errors import InputError

Read = TypeVar("Read")
YES = frozenset(
    [
        "x",
        "yes",
        "y",
        "1",
        "true",
        "✓",
        "✔",
        "☑",
        "☒",
        "√",
        "✅",
        "×",
        "ok",
        "ja",
        "j",
        "sí",
        "si",
        "sim",
        "oui",
        "wahr",
        "vrai",
        "verdadero",
        "vero",
        "tak",
    ]
)
NO = frozenset(
    [
        "no",
        "n",
        "0",
        "false",
        "-",
        "–",
        "—",
        "☐",
        "nein",
        "nee",
        "non",
        "não",
        "falsch",
        "faux",
        "falso",
        "nie",
    ]
)
MONTH_LANGUAGES = ("en", "de", "es", "fr", "it", "pt", "nl")
_FAILED_FORMULA = re.compile(r"#(N/A|NV|[A-Z/0 ]{3,15}[!?])")
_SPREADSHEET_EPOCH = dt.date(1899, 12, 30)
_TIME_OF_DAY = r"[T ,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)?\s*([ap]m|z|utc|[+-]\d\d:?\d\d)?$"


def shown(cell: Cell) -> str:
    """A cell as text: the number 7 is "7", not "7.0"."""
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    return str(cell)


def quoted(cell: Cell) -> str:
    """A cell for use in a message."""
    text = " ".join(shown(cell).split())
    return f'"{text[:60]}…"' if len(text) > 60 else f'"{text}"'


def refuse_failed_formula(cell: Cell) -> None:
    if isinstance(cell, str) and _FAILED_FORMULA.fullmatch(cell):
        raise ValueError(
            f"The formula here has no result ({cell}). Type the value, or mend it and save again."
        )


def is_failed_formula(text: str) -> bool:
    return bool(_FAILED_FORMULA.fullmatch(text))


def flag(cell: Cell) -> bool:
    word = shown(cell).casefold().rstrip("\ufe0f")
    if word not in YES and word not in NO:
        raise ValueError(f"{quoted(cell)} is neither yes nor no. Write yes, x or 1; or no.")
    return word in YES


def clock(cell: Cell) -> str:
    """A time of day as "HH:MM"."""
    if isinstance(cell, float) and 0 < cell < 1:  # a time whose format was lost: a fraction of the day
        return "{:02d}:{:02d}".format(*divmod(round(cell * 1440), 60))
    text = f"{cell:.2f}" if isinstance(cell, float) and not cell.is_integer() else shown(cell)
    text = re.sub(r"^(1899|1900|1904)-\d\d-\d\d(?:[ T]|$)", "", unicodedata.normalize("NFKC", text)) or "0"
    found = re.fullmatch(
        r"(\d\d?)(?:[:.,h]?(\d\d)(?::00(?:\.0+)?)?)?\s*(?:([ap])\.? ?m\.?|h|uhr)?", text.lower()
    )
    # 8.5 may be half past eight or 8:50.
    if found and not (isinstance(cell, float) and text.endswith(".50")):
        hours, minutes = int(found[1]), int(found[2] or 0)
        if found[3] and 1 <= hours <= 12:
            hours = hours % 12 + 12 * (found[3] == "p")
        if minutes < 60 and hours * 60 + minutes <= 1440:
            return f"{hours:02d}:{minutes:02d}"
    raise ValueError(f"{quoted(cell)} is not a time of day. Write it like 08:00 or 22:30.")


@cache
def _months() -> dict[str, int]:
    from babel.dates import get_month_names

    names = {"sept": 9, "mrz": 3}
    for language in MONTH_LANGUAGES:
        for style in (
            get_month_names("wide", locale=language),
            get_month_names("abbreviated", locale=language),
        ):
            names |= {name.casefold().rstrip("."): number for number, name in style.items()}
    return names


def _calendar_date(year: int, month: int, day: int) -> dt.date | None:
    try:
        return dt.date(year + 2000 if year < 100 else year, month, day)
    except ValueError:
        return None


class Spelling:
    """Reads the numbers and dates of one file.

    03/04/2027 and 1,250 can each be read in two ways. Other cells of the file often settle which; where they
    do not, `settle` asks.
    """

    def __init__(self, dialogue: Dialogue) -> None:
        self._settled = {key: dialogue.answers.get(key, "") for key in ("dates", "decimal")}
        self._evidence: dict[str, set[str]] = {"dates": set(), "decimal": set()}
        self._open: dict[str, Question] = {}

    def settle(self, read: Callable[[], Read]) -> Read:
        """Call `read`, which uses this object, and again if its first pass had to guess."""
        try:
            result = read()
            if not self._open:
                return result
        except InputError as error:
            if not self._open or isinstance(error, Ambiguous):
                raise
        if unsettled := [question for key, question in self._open.items() if len(self._evidence[key]) != 1]:
            raise Ambiguous(*unsettled)
        self._settled |= {key: min(self._evidence[key]) for key in self._open}
        self._open = {}
        return read()

    def _choose(self, key: str, readings: dict[str, Read], cell: Cell, place: Place, told: str) -> Read:
        if len(readings) == 1:
            self._evidence[key] |= set(readings)
        elif self._settled[key] in readings:
            return readings[self._settled[key]]
        elif len(set(readings.values())) > 1 and key not in self._open:
            text = f"{place}: {quoted(cell)} can be read in two ways. Which is meant?".removeprefix(": ")
            self._open[key] = Question(
                key, text, {way: told.format(value) for way, value in readings.items()}
            )
        return next(iter(readings.values()))

    def number(self, cell: Cell, place: Place) -> float:
        if isinstance(cell, float) and math.isfinite(cell):
            return cell
        text = unicodedata.normalize("NFKC", shown(cell)[:60]).replace("−", "-").lstrip("'")
        text = re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", text)
        readings = {}
        for way, mark, group in (("point", ".", ","), ("comma", ",", ".")):
            whole = rf"(\d+|[1-9]\d?\d?([{group}]\d\d\d)+)"
            if re.fullmatch(rf"[+-]?({whole}([{mark}]\d*)?|[{mark}]\d+)([eE][+-]?\d{{1,3}})?", text):
                readings[way] = float(text.replace(group, "").replace(mark, "."))
        if not readings or len(shown(cell)) > 60 or not all(map(math.isfinite, readings.values())):
            raise ValueError(f"{quoted(cell)} is not a number. Write the number alone, without a unit.")
        return self._choose("decimal", readings, cell, place, "{:g}")

    def date(self, cell: Cell, place: Place) -> dt.date:
        text = re.sub(_TIME_OF_DAY, "", unicodedata.normalize("NFKC", shown(cell)[:80]), flags=re.IGNORECASE)
        readings = {way: date for way, date in _date_readings(text).items() if date and date.year >= 1900}
        if not readings:
            raise ValueError(f"{quoted(cell)} is not a date. Write it like 2027-04-30.")
        if "plain" in readings:
            return readings["plain"]
        return self._choose("dates", readings, cell, place, "{0.day} {0:%B %Y}")


def _date_readings(text: str) -> dict[str, dt.date | None]:
    if re.fullmatch(r"[2-7]\d{4}", text):  # a date whose format was lost: days since the epoch
        return {"plain": _SPREADSHEET_EPOCH + dt.timedelta(days=int(text))}
    if found := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text) or re.fullmatch(
        r"(\d{4})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)[.日]?", text
    ):
        return {"plain": _calendar_date(*map(int, found.groups()))}
    if found := re.fullmatch(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?", text):
        first, second, year = int(found[1]), int(found[3]), int(found[4])
        if found[2] == ".":  # nobody who writes dots puts the month first
            return {"plain": _calendar_date(year, second, first)}
        return {"dmy": _calendar_date(year, second, first), "mdy": _calendar_date(year, first, second)}
    numbers = re.findall(r"\d+", text)
    months = [_months()[word] for word in re.findall(r"[^\W\d]{3,}", text.casefold()) if word in _months()]
    if months and len(numbers) == 2:
        day, year_text = numbers[::-1] if len(numbers[0]) == 4 else numbers
        if len(day) <= 2 and len(year_text) in (2, 4):
            return {"plain": _calendar_date(int(year_text), months[-1], int(day))}
    return {}
