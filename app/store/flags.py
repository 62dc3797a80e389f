"""Whether published days that are not over yet still keep every rule."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from sqlalchemy import ColumnElement, func, select, update
from sqlalchemy.orm import Session
from sqlalchemy.orm.attributes import set_committed_value

from app.model import Finding, InputError
from app.store.database import writing
from app.store.line_records import LineRecords, load_line
from app.store.live_day import LiveDay, Offer, has_other_times, live_day
from app.store.published import ONE_DAY, days_of_workers, rotas
from app.store.rota import Rota, minute_at
from app.store.tables.line_changes import LineChangeCount
from app.store.tables.published import PublishedDayRow

OTHER_TIMES = Finding(rule="times", message="The shift's times have changed. A planner must publish it anew.")
NO_SHIFT = Finding(rule="times", message="This line or shift pattern has been archived.")


class Surroundings:
    """All that decides whether one line's plans hold on some dates, read in a fixed number of queries."""

    def __init__(self, session: Session, line_id: int, dates: Collection[dt.date]) -> None:
        self._session, self._first, self._last = session, min(dates), max(dates)
        self.records = load_line(session, line_id, self._first, self._last)
        self._others: dict[int, list[Rota]] = {}

    def others(self, shift_id: int, date: dt.date) -> list[Rota]:
        if shift_id not in self._others:
            near = days_of_workers(list(self.records.workers), self._first - ONE_DAY, self._last + ONE_DAY)
            self._others[shift_id] = rotas(self._session, near.where(PublishedDayRow.shift_id != shift_id))
        return [rota for rota in self._others[shift_id] if abs(rota.row.date - date) <= ONE_DAY]

    def day(self, rota: Rota, since: int) -> LiveDay:
        """The published day as it now stands, frozen up to a minute of the shift's clock."""
        date = rota.row.date
        others = self.others(rota.row.shift_id, date)
        return live_day(self.records, Offer.of_rota(rota), date, others, rota, since, rota.signed)

    def problems(self, rota: Rota, now: dt.datetime) -> tuple[Finding, ...]:
        """They may hold medical facts."""
        if fault := times_fault(self.records, rota, now):
            return (fault,)
        try:
            return self.day(rota, running_since(rota, now)).problems
        except InputError as error:
            causes = (
                f"{fault.owner}: {fault.cause}" if fault.owner else fault.cause for fault in error.faults
            )
            return tuple(Finding(rule="incomplete", message=cause) for cause in causes)


def times_fault(records: LineRecords, rota: Rota, now: dt.datetime) -> Finding | None:
    """What no repair can mend. A shift that has begun runs on as it was published."""
    shift = records.shift(rota.row.shift_id)
    if rota.row.starts_at <= now:
        return None
    if shift.archived or records.line.archived:
        return NO_SHIFT
    return (
        OTHER_TIMES
        if has_other_times(shift, rota.line.periods) or records.time_zone != rota.time_zone
        else None
    )


def running_since(rota: Rota, now: dt.datetime) -> int:
    """The minute at which the period under way began, or at which the last one ended."""
    minute = minute_at(now, rota.row.date, rota.time_zone)
    edges = (edge for span in rota.line.spans for edge in (span.start, span.end))
    return max((edge for edge in edges if edge <= minute), default=0)


def problems_of(session: Session, rota: Rota, now: dt.datetime) -> tuple[Finding, ...]:
    """Why a day in force is no longer valid. A day that is over has no problems left."""
    if not rota.row.current or rota.row.ends_at <= now:
        return ()
    return Surroundings(session, rota.row.line_id, [rota.row.date]).problems(rota, now)


def still_to_come(now: dt.datetime, line_ids: Collection[int] | None) -> list[ColumnElement[bool]]:
    """Conditions for the days in force that are not over, on these lines or on all."""
    conditions = [PublishedDayRow.current.is_(True), PublishedDayRow.ends_at > now]
    return conditions if line_ids is None else [*conditions, PublishedDayRow.line_id.in_(line_ids)]


def refresh_flags(
    session: Session, rows: Iterable[PublishedDayRow], now: dt.datetime, most: int | None = None
) -> set[int]:
    """Bring `flagged` up to date before showing these days. Gives the ids left unchecked beyond `most`."""
    open_rows = [row for row in rows if row.current and row.ends_at > now]
    if not open_rows:
        return set()
    counts = select(LineChangeCount.line_id, LineChangeCount.changes)
    counts = counts.where(LineChangeCount.line_id.in_({row.line_id for row in open_rows}))
    changes = dict(session.execute(counts).all())
    stale = [row.id for row in open_rows if row.checked_at_change != changes[row.line_id]]
    if due := stale[:most]:
        _judge(
            session, rotas(session, select(PublishedDayRow).where(PublishedDayRow.id.in_(due))), changes, now
        )
    return set(stale[len(due) :])


def refresh_some_flags(
    session: Session, now: dt.datetime, line_ids: Collection[int] | None, most: int
) -> bool:
    """Check some days whose line has changed, a line at a time. True if that was all of them."""
    stale = (
        select(PublishedDayRow)
        .join(LineChangeCount, LineChangeCount.line_id == PublishedDayRow.line_id)
        .where(*still_to_come(now, line_ids), PublishedDayRow.checked_at_change != LineChangeCount.changes)
        .order_by(PublishedDayRow.line_id, PublishedDayRow.starts_at)
    )
    rows = session.scalars(stale.limit(most + 1)).all()
    refresh_flags(session, rows[:most], now)
    return len(rows) <= most


def count_flagged(session: Session, now: dt.datetime, line_ids: Collection[int] | None) -> int:
    return (
        session.scalar(select(func.count()).where(*still_to_come(now, line_ids), PublishedDayRow.flagged))
        or 0
    )


def _judge(session: Session, stale: Sequence[Rota], changes: dict[int, int], now: dt.datetime) -> None:
    by_line = defaultdict(list)
    for rota in stale:
        by_line[rota.row.line_id].append(rota)
    verdicts = []
    for line_id, days in by_line.items():
        around = Surroundings(session, line_id, [rota.row.date for rota in days])
        for rota in days:
            verdict = {"flagged": bool(around.problems(rota, now)), "checked_at_change": changes[line_id]}
            verdicts.append({"id": rota.row.id, **verdict})
            for column, value in verdict.items():
                set_committed_value(rota.row, column, value)
    with writing(session) as own:
        own.execute(update(PublishedDayRow), verdicts)
