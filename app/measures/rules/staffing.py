"""Every station has its crew in every period, and nobody works while away."""

from collections import Counter
from collections.abc import Iterator

from app.measures.arrays import Problem
from app.measures.measure import Days, Rule, worked
from app.model import Finding, Line
from app.wording import people


def _wrong_crews(line: Line, days: Days) -> Iterator[Finding]:
    counts = Counter((period, station.key) for _, day in days for period, station in worked(day))
    for period, times in enumerate(line.periods):
        for station in line.stations:
            (fewest, most), count = station.places(period), counts[period, station.key]
            if fewest <= count <= most:
                continue
            wanted = f"needs {fewest}" if count < fewest else f"takes at most {most}" if most else "is closed"
            has = people(count) if count else "nobody"
            message = f"{line.label(station)} has {has} in period {period + 1} ({times.label}) but {wanted}."
            yield Finding(rule="staffing", message=message, station=station.key, period=period + 1)


def _restrict_crews(line: Line, problem: Problem) -> None:
    for period in range(problem.periods):
        problem.need[period], problem.room[period] = zip(
            *(s.places(period) for s in line.stations), strict=True
        )
    problem.allowed[:, :, :-1] &= problem.room > 0


def _wrong_presence(line: Line, days: Days) -> Iterator[Finding]:
    for worker, day in days:
        for period, station in enumerate(day):
            when = f"period {period + 1} ({line.periods[period].label})"
            if station and not worker.is_present(period):
                rule, what = "away", f"is away in {when} but is put on {line.label(station)}"
            elif not station and worker.is_present(period) and line.rules.everyone_works:
                rule, what = "everyone_works", f"has no station in {when}, but everyone is to work"
            else:
                continue
            yield Finding(
                rule=rule, message=f"{line.label(worker)} {what}.", worker=worker.key, period=period + 1
            )


def _restrict_presence(line: Line, problem: Problem) -> None:
    problem.allowed[:, :, :-1] &= problem.present[:, :, None]
    if line.rules.everyone_works:
        problem.allowed[:, :, -1] &= ~problem.present


RULES = (
    Rule("staffing", _wrong_crews, _restrict_crews),
    Rule("presence", _wrong_presence, _restrict_presence),
)
