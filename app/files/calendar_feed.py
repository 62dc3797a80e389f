"""Events as an iCalendar feed (RFC 5545)."""

import datetime as dt
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

MOST_LINE_BYTES = 75


@dataclass(frozen=True)
class CalendarEvent:
    uid: str
    revision: int
    made_at: dt.datetime
    starts_at: dt.datetime
    ends_at: dt.datetime
    title: str
    place: str
    tentative: bool = False


def write_calendar(name: str, events: Iterable[CalendarEvent]) -> str:
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Ergorota//Rotation//EN"]
    lines += [f"X-WR-CALNAME:{_text(name)}", "REFRESH-INTERVAL;VALUE=DURATION:PT15M", "X-PUBLISHED-TTL:PT15M"]
    for event in events:
        lines += [
            "BEGIN:VEVENT",
            f"UID:{_text(event.uid)}",
            f"SEQUENCE:{event.revision}",
            f"DTSTAMP:{_time(event.made_at)}",
            f"DTSTART:{_time(event.starts_at)}",
            f"DTEND:{_time(event.ends_at)}",
            f"SUMMARY:{_text(event.title)}",
            f"LOCATION:{_text(event.place)}",
            f"STATUS:{'TENTATIVE' if event.tentative else 'CONFIRMED'}",
            "END:VEVENT",
        ]
    return "".join("\r\n ".join(_folded(line)) + "\r\n" for line in [*lines, "END:VCALENDAR"])


def _time(instant: dt.datetime) -> str:
    return f"{instant.astimezone(dt.UTC):%Y%m%dT%H%M%SZ}"


def _text(text: str) -> str:
    return "\\n".join(re.sub(r"[\\;,]", r"\\\g<0>", text).splitlines())


def _folded(line: str) -> Iterator[str]:
    """In parts that leave room for the space that continues a line, and split no character."""
    while line:
        part = line.encode()[: MOST_LINE_BYTES - 1].decode(errors="ignore")
        yield part
        line = line[len(part) :]
