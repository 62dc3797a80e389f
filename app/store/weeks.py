"""A line on each date of a week, with what its people have worked in the weeks before."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import replace

from sqlalchemy.orm import Session

from app.model.calendar import History
from app.store.building import BuiltLine, build_from
from app.store.exposure import recent_history
from app.store.line_records import load_line
from app.store.other_work import with_other_work


def build_days(
    session: Session, line_id: int, shift_id: int | None, dates: Sequence[dt.date]
) -> list[BuiltLine]:
    """`dates` are in order. Raises `InputError` where the line is incomplete."""
    records = load_line(session, line_id, dates[0], dates[-1])
    histories = recent_history(session, list(records.workers), dates[0])
    days = [build_from(records, shift_id, date) for date in dates]
    return [_with_history(replace(day, line=with_other_work(session, day)), histories) for day in days]


def _with_history(built: BuiltLine, histories: Mapping[int, History]) -> BuiltLine:
    keys = {str(id_): key for id_, key in built.station_keys.items()}
    workers = []
    for worker in built.line.workers:
        if history := histories.get(built.worker_ids[worker.key]):
            minutes = {keys.get(id_, f"elsewhere {id_}"): m for id_, m in history.station_minutes.items()}
            worker = worker.changed(history=history.changed(station_minutes=minutes))
        workers.append(worker)
    return replace(built, line=built.line.changed(workers=tuple(workers)))
