"""Writes a line's records as the data of a line file, for one shift and date. Nothing is validated here."""

import datetime as dt
from collections.abc import Container
from functools import cached_property
from typing import Any

from app.measures.fit import ITEMS, item_key
from app.measures.measurements import by_period
from app.model import Period
from app.model.base import fold
from app.model.periods import MINUTES_A_DAY, clock_minutes, lay_out
from app.store.limitations import in_force, strictest
from app.store.line_records import LineRecords
from app.store.references import translated
from app.store.stations import station_data
from app.store.tables.stations import StationRow
from app.store.tables.workers import WorkerRow
from app.store.workers import tiers, worker_keys

Data = dict[str, Any]


class Draft:
    """Without a date, it is any day: today's limitations and skills, and no absences, loans or closures."""

    def __init__(
        self,
        records: LineRecords,
        shift_id: int | None = None,
        date: dt.date | None = None,
        *,
        events: bool = True,
        by_id: bool = False,
        for_export: bool = False,
        all_shifts: bool = False,
        hazards: Container[str] | None = None,
    ) -> None:
        self.records, self.date, self.events, self.by_id = records, date, events, by_id
        self.for_export = for_export
        self.hazards = {h: v for h, v in records.line.hazards.items() if hazards is None or h in hazards}
        self.shift = records.shift(shift_id)
        self.periods = [Period.model_construct(**period) for period in self.shift.periods]
        self.spans = lay_out(self.periods)
        self.numbers = range(1, len(self.spans) + 1)
        self.first = date or records.today
        self.last = self.first + dt.timedelta(days=(self.spans[-1].end - 1) // MINUTES_A_DAY)
        self.workers = [
            worker
            for worker in records.workers.values()
            if self._on_roster(worker.id)
            or self._is_borrowed(worker.id)
            or (all_shifts and worker.id in records.members)
        ]
        self.worker_keys = {w.id: str(w.id) for w in self.workers} if by_id else worker_keys(self.workers)
        self.station_keys = {s.id: str(s.id) if by_id else s.key for s in records.stations}

    def data(self) -> Data:
        line = self.records.line
        stations = {station.id: self.station(station) for station in self.records.stations}
        workers = {worker.id: self.worker(worker) for worker in self.workers}
        hours = [self._with_keys(rule) for rule in line.hour_rules]
        hours = [rule for rule in hours if rule["stations"] and rule.get("workers") != []]
        data = {
            "format": 1,
            "name": line.name,
            "source": line.source,
            "redacted": line.redacted,
            "periods": self.shift.periods,
            "stations": list(stations.values()),
            "workers": list(workers.values()),
            "hazards": self.hazards,
            "rules": line.rules | ({"hours": hours} if hours else {}),
            "pins": self._pins(workers, stations),
            "goal": line.goal,
            "settings": line.settings,
            "changes": self._changes(),
        }
        data = {key: value for key, value in data.items() if value or key in ("stations", "workers")}
        if self.for_export:
            return ({"date": self.first.isoformat()} if "changes" in data else {}) | line.other_keys | data
        if self.date or "changes" in data:
            data |= {"date": self.first.isoformat(), "time_zone": self.records.time_zone}
        return {key: value for key, value in line.other_keys.items() if key != "date"} | data

    def station(self, row: StationRow) -> Data:
        data = station_data(row)
        if self.by_id:
            data["id"] = self.station_keys[row.id]
        if row.competence_order is not None:
            data["competence_order"] = row.competence_order
        if "exposure" in data:
            measured = data["exposure"].items()
            data["exposure"] = {
                h: by_period(value, self.periods) for h, value in measured if h in self.hazards
            }
        closed = set(data.pop("closed", ())) & set(self.numbers)
        closing: set[int] = set()
        for crews in self.records.station_changes if self.date else ():
            applies = crews.station_id == row.id and crews.shift_id in (None, self.shift.id)
            if not (applies and crews.first <= self.first <= crews.last):
                continue
            if crews.crew == 0 and crews.from_time and crews.first == self.date:
                closing |= self._periods_after(crews.from_time) if self.events else set()
            else:
                most, closing = data.pop("max_crew", None), set()
                data |= {"crew": crews.crew} | (
                    {"max_crew": max(most, crews.crew)} if most and crews.crew else {}
                )
        return self._with_keys(data | ({"closed": sorted(closed | closing)} if closed | closing else {}))

    def worker(self, row: WorkerRow) -> Data:
        records, member = self.records, self.records.members.get(row.id)
        key = self.worker_keys[row.id]
        data: Data = {
            "name": row.name,
            "id": key if self.by_id or row.badge or key != row.name else None,
            "skills": [skill.name for skill in records.skills[row.id] if skill.holds_on(self.last)],
            "away": member.away if member and self._on_roster(row.id) else [],
            "ranking": tiers(records.rankings[row.id]),
        } | (member.other_keys if member else {})
        medical = [
            {"barred": [bar.station_id for bar in records.bars[row.id]]},
            in_force(records.limitations[row.id], self.first, self.last),
        ]
        data |= strictest(medical)
        data["away"] = sorted({*data["away"], *self._away(row.id)} & set(self.numbers))
        # Lines may spell one hazard differently, and a personal limit holds on all of them.
        for part in ("limits", "hazard_capacity", "doses"):
            given = sorted(data.get(part, {}).items(), key=lambda entry: entry[0] not in self.hazards)
            alike = ({part: {name: v}} for h, v in given for name in self.hazards if fold(name) == fold(h))
            data[part] = strictest(alike).get(part, {})
        data["capacities"] = {
            i: v for i, v in data.get("capacities", {}).items() if item_key(i) in self._items
        }
        return {k: v for k, v in self._with_keys(data).items() if v not in (None, [], {})}

    @cached_property
    def _items(self) -> set[str]:
        """What a capacity can be for on this line. A worker may have more, for other lines' movements."""
        own = [[*(row.movements or ()), *(row.frequencies or ())] for row in self.records.stations]
        return {item_key(name) for names in (*ITEMS.values(), *own) for name in names}

    def _with_keys(self, values: Data) -> Data:
        return translated(values, self.worker_keys, self.station_keys)

    def _on_roster(self, worker_id: int) -> bool:
        member = self.records.members.get(worker_id)
        return worker_id in self.records.guests or bool(member and member.shift_id in (None, self.shift.id))

    def _is_borrowed(self, worker_id: int) -> bool:
        loans = self.records.loans[worker_id]
        return any(loan.date == self.date and loan.shift_id == self.shift.id for loan in loans)

    def _away(self, worker_id: int) -> set[int]:
        """A period that is missed in part is missed."""
        away: set[int] = set()
        if not (self.date and self.events):
            return away
        for absence in self.records.absences[worker_id]:
            if absence.first <= self.date <= absence.last:
                away |= self._periods_after(absence.from_time if absence.first == self.date else None)
        elsewhere = set() if self._on_roster(worker_id) else set(self.numbers)
        loans = (loan for loan in self.records.loans[worker_id] if loan.date == self.date)
        for loan in sorted(loans, key=lambda loan: self._minute(loan.from_time)):
            if loan.shift_id == self.shift.id:
                arrives = self._minute(loan.from_time)
                elsewhere -= {number for number, span in enumerate(self.spans, 1) if span.start >= arrives}
            else:
                elsewhere |= self._periods_after(loan.from_time)
        return away | elsewhere

    def _minute(self, time: str | None) -> int:
        """A time of day on the shift's own clock: on a night shift, 02:00 comes after midnight."""
        if time is None:
            return 0
        minute = clock_minutes(time)
        gap_middle = (self.spans[-1].end - MINUTES_A_DAY + self.spans[0].start) / 2
        at_night = self.spans[-1].end >= MINUTES_A_DAY and minute < gap_middle
        return minute + MINUTES_A_DAY if at_night else minute

    def _periods_after(self, time: str | None) -> set[int]:
        return {number for number, span in enumerate(self.spans, 1) if span.end > self._minute(time)}

    def _pins(self, workers: dict[int, Data], stations: dict[int, Data]) -> list[Data]:
        """A pin lapses while its worker is away or its station is closed."""
        pins = []
        for pin in self.records.pins:
            if pin.shift_id != self.shift.id or pin.worker_id not in workers:
                continue
            if pin.station_id is not None:
                station = stations.get(pin.station_id, {"crew": 0})
                shut = [*station.get("closed", ()), *workers[pin.worker_id].get("away", ())]
                if station.get("crew") == 0 or pin.period in shut:
                    continue
            key = None if pin.station_id is None else self.station_keys[pin.station_id]
            pins.append({"worker": self.worker_keys[pin.worker_id], "period": pin.period, "station": key})
        return pins

    def _changes(self) -> list[Data]:
        changes = []
        for row in self.records.file_changes:
            who = {"worker": self.worker_keys.get(row.worker_id or 0)}
            who |= {"station": self.station_keys.get(row.station_id or 0)}
            if any(who.values()):
                dates = {"first": row.first, "last": row.last}
                change: Data = {key: date.isoformat() for key, date in dates.items() if date}
                changes.append(
                    change | {k: v for k, v in who.items() if v} | {"set": self._with_keys(row.values)}
                )
        return changes
