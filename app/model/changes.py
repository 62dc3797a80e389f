"""What a repair does to a day: cells that change, and stations that close."""

from collections.abc import Collection

from app.model.base import Record
from app.model.line import Line, Plan


class Change(Record):
    worker: str
    period: int  # from 1
    before: str | None
    after: str | None


def changes_between(line: Line, before: Plan, after: Plan) -> tuple[Change, ...]:
    """The changed cells of those who are present."""
    return tuple(
        Change(worker=worker.key, period=period + 1, before=old, after=new)
        for worker in line.workers
        for period, (old, new) in enumerate(zip(before[worker.key], after[worker.key], strict=True))
        if old != new and worker.is_present(period)
    )


def with_closed(line: Line, stations: Collection[str], first: int) -> Line:
    """The line with these stations closed, and without pins to them, from the period at index `first` on."""
    shut = range(first + 1, len(line.periods) + 1)
    return line.changed(
        stations=tuple(
            station.changed(closed=tuple(sorted({*station.closed, *shut})))
            if station.key in stations
            else station
            for station in line.stations
        ),
        pins=tuple(pin for pin in line.pins if pin.station not in stations or pin.period <= first),
    )


def with_absent(line: Line, absent: Collection[str], first: int) -> Line:
    """The line with these workers away, and without their pins, from the period at index `first` on."""
    gone = range(first + 1, len(line.periods) + 1)
    return line.changed(
        workers=tuple(
            worker.changed(away=tuple(sorted({*worker.away, *gone}))) if worker.key in absent else worker
            for worker in line.workers
        ),
        pins=tuple(pin for pin in line.pins if pin.worker not in absent or pin.period <= first),
    )
