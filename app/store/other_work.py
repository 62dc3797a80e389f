"""Nobody is in two places at once, and doses follow a person from line to line."""

import datetime as dt
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.measures.hazard_kind import HazardKind
from app.measures.registry import hazards_of
from app.model import Finding, InputError, Line, Worker
from app.model.base import fold
from app.model.splitting import shift_minute
from app.store.building import BuiltLine, build
from app.store.published import ONE_DAY, days_of_workers, rotas
from app.store.rota import Rota, instant
from app.store.tables.events import LoanRow
from app.store.tables.published import PublishedDayRow

MINUTES_OF_A_FULL_DOSE = 8 * 60


@dataclass
class Elsewhere:
    """What the other published shifts mean for one line's day."""

    line: Line
    places: dict[tuple[str, int], str] = field(default_factory=dict)  # (worker, period from 1) → where
    warnings: list[Finding] = field(default_factory=list)


def build_day(session: Session, line_id: int, shift_id: int | None, date: dt.date | None) -> BuiltLine:
    """The line to plan from, which takes account of the shifts that its people work elsewhere on the date."""
    built = build(session, line_id, shift_id, date)
    return replace(built, line=with_other_work(session, built))


def with_other_work(session: Session, built: BuiltLine) -> Line:
    """A dated line with people away while another published shift has them, and with the doses they bring."""
    line, date = built.line, built.line.date
    if date is None:
        return line
    near = days_of_workers(list(built.worker_keys), date - ONE_DAY, date + ONE_DAY)
    others = rotas(session, near.where(PublishedDayRow.shift_id != built.shift_id))
    loans = session.scalars(select(LoanRow).where(LoanRow.shift_id == built.shift_id, LoanRow.date == date))
    keys = built.worker_keys
    arrives = {keys[loan.worker_id]: arrival(line, loan) for loan in loans if loan.worker_id in keys}
    found = elsewhere(line, others, built.worker_ids, arrives)
    held = tuple(pin for pin in line.pins if not (pin.station and (pin.worker, pin.period) in found.places))
    return found.line if held == line.pins else found.line.changed(pins=held)


def arrival(line: Line, loan: LoanRow) -> dt.datetime:
    return instant(line, shift_minute(line, loan.from_time or line.periods[0].start))


def elsewhere(
    line: Line, others: Sequence[Rota], worker_ids: Mapping[str, int], arrives: Mapping[str, dt.datetime]
) -> Elsewhere:
    """`arrives` says when each borrowed worker leaves their other work for this line."""
    found = Elsewhere(line)
    if not others:
        return found
    times = [(instant(line, span.start), instant(line, span.end)) for span in line.spans]
    workers = []
    for worker in line.workers:
        key, until = str(worker_ids[worker.key]), arrives.get(worker.key)
        away, doses = set(worker.away), dict(worker.doses)
        for rota in (rota for rota in others if key in rota.row.plan):
            work = [s for s in rota.stints(key) if s.station_id and (until is None or s.starts_at < until)]
            spells = [(s.starts_at, min(s.ends_at, until or s.ends_at)) for s in work]
            for period, (start, end) in enumerate(times, 1):
                if any(begins < end and start < ends for begins, ends in spells):
                    away.add(period)
                    found.places[worker.key, period] = f"{rota.row.line_name}, {rota.row.shift_name}"
            here = [end for period, (_, end) in enumerate(times, 1) if period not in away]
            if not ((spells or until) and here and rota.row.date == line.date):
                continue
            minutes = sum((ends - begins).total_seconds() / 60 for begins, ends in spells)
            for name, hazard in hazards_of(line).items():
                dose = _measured_dose(hazard, worker, key, rota, until)
                if (
                    dose is None
                    and spells
                    and spells[0][0] < here[-1]
                    and math.isfinite(hazard.limit(worker))
                ):
                    # The shared limit is the higher, and unlike a personal one it is no medical fact.
                    full = hazard.shared_limit if math.isfinite(hazard.shared_limit) else hazard.limit(worker)
                    dose = full * minutes / MINUTES_OF_A_FULL_DOSE
                    found.warnings.append(_not_measured(line, worker, name, rota))
                doses[name] = doses.get(name, 0.0) + (dose or 0.0)
        workers.append(worker.changed(away=tuple(sorted(away)), doses=doses))
    found.line = line.changed(workers=tuple(workers))
    return found


def _same_hazards(hazard: HazardKind, rota: Rota) -> Iterator[str]:
    """The other line's name for a hazard: the same, or the only one of a kind that needs no name."""
    kind, unit = hazard.hazard.kind, (hazard.hazard.model_extra or {})
    alike = [
        name
        for name, other in rota.hazards.items()
        if other.kind == kind
        and all((other.model_extra or {}).get(k) == unit.get(k) for k in ("unit", "units"))
    ]
    yield from (name for name in alike if fold(name) == fold(hazard.name))
    if len(alike) == 1 and kind not in ("sum", "ocra"):  # these are told apart by name alone
        yield alike[0]


def _measured_dose(
    hazard: HazardKind, worker: Worker, key: str, rota: Rota, until: dt.datetime | None
) -> float | None:
    """The other line's measurements under this line's standard."""
    name = next(_same_hazards(hazard, rota), None)
    if name is None:
        return None
    capacity = {name: worker.hazard_capacity[hazard.name]} if hazard.name in worker.hazard_capacity else {}
    there = hazard.hazard.changed(when_free=rota.hazards[name].when_free)
    try:
        dose = rota.dose(worker.changed(id=key, hazard_capacity=capacity), name, until, there)
    except InputError:
        return None
    return dose if math.isfinite(dose) else None


def _not_measured(line: Line, worker: Worker, hazard: str, rota: Rota) -> Finding:
    message = (
        f"{hazard} is not measured on {rota.row.line_name}, so {line.label(worker)}'s time there counts as "
        "work at the daily limit."
    )
    return Finding(rule="not_measured_elsewhere", message=message, worker=worker.key)
