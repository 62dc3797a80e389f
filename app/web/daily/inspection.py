"""The exposure record as a workbook for an inspection."""

from collections.abc import Iterator, Sequence

from app.files.tables.writer import Column, Sheet, Value, write_workbook
from app.measures.hazard_scale import HazardScale
from app.store.exposure import Entry
from app.store.exposure_totals import Medical, Stretch, hazards_in, stretches
from app.store.rota import spells
from app.store.tables.workers import WorkerRow

People = Sequence[tuple[WorkerRow, list[Entry]]]
WHO = (Column("Worker"), Column("Badge", text=True))
DOSE = (
    "Hazard",
    "Unit",
    "Mean daily dose",
    "Highest daily dose",
    "Limit",
    "Highest share of limit (%)",
    "Days over",
)


def inspection_workbook(people: People, medical: Medical, notes: Sequence[str]) -> bytes:
    sheets = []
    hazards: dict[str, HazardScale] = {}
    for by, name, first in (
        ("day", "Days", "Date"),
        ("week", "Weeks", "Week from"),
        ("month", "Months", "Month from"),
    ):
        rows: list[list[Value]] = []
        for worker, entries in people:
            record = stretches(entries, by, medical)
            hazards |= hazards_in(record)
            rows += ([worker.name, worker.badge, *row] for stretch in record for row in _dose_rows(stretch))
        columns: list[Column | str] = [*WHO, first, "Days worked", "Hours at stations", *DOSE]
        sheets.append(Sheet(name, columns, rows, f"Exposure record by {by}", notes))
    return write_workbook([*sheets, _work(people), _measurements(people), _methods(list(hazards.values()))])


def _dose_rows(stretch: Stretch) -> Iterator[list[Value]]:
    start: list[Value] = [stretch.first, stretch.days, round(stretch.minutes / 60, 2)]
    if not stretch.doses:
        yield [*start, "Nothing measured"]
    for key in stretch.doses:
        top = stretch.highest(key)
        scale, share = top.scale, top.share
        doses = (stretch.mean(key), top.amount, *(() if share is None else (top.limit,)))
        figures: list[Value] = [_figure(scale, dose) for dose in doses]
        against = [None, None] if share is None else [round(100 * share, 2), stretch.days_over(key)]
        yield [*start, scale.name, scale.unit, *figures, *([None] if share is None else []), *against]


def _figure(scale: HazardScale, dose: float) -> Value:
    """A level in decibels does not exist for no dose at all."""
    return round(scale.figure(dose), 4) if dose > 0 else scale.describe(dose)


def _work(people: People) -> Sheet:
    rows: list[list[Value]] = [
        [
            worker.name,
            worker.badge,
            row.date,
            row.line_name,
            row.shift_name,
            row.revision,
            stint.start,
            stint.end,
            stint.minutes,
            stint.station or "Free",
        ]
        for worker, entries in people
        for entry in entries
        for row in [entry.rota.row]
        for stint in spells(entry.stints)
    ]
    return Sheet(
        "Work", [*WHO, "Date", "Line", "Shift", "Revision", "From", "Until", "Minutes", "Station"], rows
    )


def _in_words(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key.replace('_', ' ')} {_in_words(part)}" for key, part in value.items())
    if isinstance(value, list):
        return f"({'; '.join(map(_in_words, value))})"
    return "not measured" if value is None else str(value)


def _measurements(people: People) -> Sheet:
    """Each value that was in force, with the first and the last date on which it was used."""
    used: dict[tuple[str, ...], list[Value]] = {}
    days = {entry.rota.row.id: entry.rota.row for _, entries in people for entry in entries}
    for row in sorted(days.values(), key=lambda row: row.date):
        for station in row.line["stations"]:
            for hazard, value in station.get("exposure", {}).items():
                key = (row.line_name, station["name"], hazard, _in_words(value))
                used.setdefault(key, [row.date, row.date])[1] = row.date
    rows = [[*key, *dates] for key, dates in sorted(used.items())]
    return Sheet("Measurements", ["Line", "Station", "Hazard", "Value", "First used", "Last used"], rows)


def _methods(hazards: Sequence[HazardScale]) -> Sheet:
    record = "This is what was published and repaired, less reported absences. It is no personal dosimetry."
    rows = [["The record", record], *([scale.name, text] for scale in hazards for text in scale.method())]
    return Sheet("Methods", ["Subject", Column("How it is worked out", width=110)], rows)
