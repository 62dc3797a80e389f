"""Common shift patterns to start from."""

from dataclasses import dataclass

from app.model.periods import DAY_SHIFT


@dataclass(frozen=True)
class Preset:
    label: str
    summary: str
    times: tuple[tuple[str, str], ...]


def _times(text: str) -> tuple[tuple[str, str], ...]:
    return tuple((period[:5], period[6:]) for period in text.split())


FOUR_WITH_BREAK = "4 periods, a 30-minute break"
PRESETS = {
    "day": Preset("Day, 08:00–16:30", FOUR_WITH_BREAK, DAY_SHIFT),
    "early": Preset(
        "Early, 06:00–14:00", FOUR_WITH_BREAK, _times("06:00-08:00 08:00-10:00 10:30-12:15 12:15-14:00")
    ),
    "late": Preset(
        "Late, 14:00–22:00", FOUR_WITH_BREAK, _times("14:00-16:00 16:00-18:00 18:30-20:15 20:15-22:00")
    ),
    "night": Preset(
        "Night, 22:00–06:00", FOUR_WITH_BREAK, _times("22:00-00:00 00:00-02:00 02:30-04:15 04:15-06:00")
    ),
    "hourly": Preset(
        "Hourly, 08:00–16:30",
        "8 periods, a 30-minute break",
        _times("08:00-09:00 09:00-10:00 10:00-11:00 11:00-12:00")
        + _times("12:30-13:30 13:30-14:30 14:30-15:30 15:30-16:30"),
    ),
    "twelve": Preset(
        "Twelve hours, 06:00–18:00",
        "6 periods, two 30-minute breaks",
        _times("06:00-08:00 08:00-10:00 10:30-12:15 12:15-14:00 14:30-16:15 16:15-18:00"),
    ),
}
