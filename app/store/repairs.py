"""The two ends of a repair: what its run is given, and putting what it found in force."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from sqlalchemy.orm import Session

from app.measures.worked_time import waiver_of
from app.model import Finding
from app.model.changes import Change, changes_between, with_closed
from app.store.aliases import alias, concealed_plan
from app.store.flags import Surroundings, running_since
from app.store.live_day import LiveDay, Offer, live_day
from app.store.published import add_revision
from app.store.publishing import change_minute, teams_on
from app.store.rota import Rota, instant, minute_at
from app.store.tables.events import StationChangeRow
from app.store.tables.published import PublishedDayRow
from app.wording import listed

TIME_TO_ACCEPT = dt.timedelta(minutes=10)  # after its first move was due, a repair is worked out anew


@dataclass(frozen=True)
class Broken:
    """A plan that does not fit a date: the one in force, or one that a planner wants to publish."""

    around: Surroundings
    offer: Offer
    date: dt.date
    in_force: Rota | None
    is_draft: bool = False

    def day(self, since: int) -> LiveDay:
        others = self.around.others(self.offer.shift_id, self.date)
        signed = self.in_force.signed if self.in_force and not self.is_draft else None
        return live_day(self.around.records, self.offer, self.date, others, self.in_force, since, signed)


def repair_order(broken: Broken, now: dt.datetime) -> tuple[LiveDay, dict[str, Any]]:
    """The day to repair, and the run's parameters."""
    since = _since(broken, now)
    day = broken.day(since)
    signed = day.signed if day.signed is not None else map(waiver_of, day.waivers)
    return day, {
        "date": broken.date.isoformat(),
        "day_id": broken.in_force.row.id if broken.in_force else None,
        "since": since,
        "starts": [span.start for span in day.line.spans],
        "worked": day.worked,
        "settled": _first_trouble(day),
        "plan": concealed_plan(day.plan, day.built.worker_ids),
        "signed": sorted(([worker and alias(int(worker)), *rest] for worker, *rest in signed), key=str),
    }


def _since(broken: Broken, now: dt.datetime) -> int:
    """Now, unless the period under way is sound: then it need not be cut in two."""
    rota = broken.in_force
    if rota is None or now < rota.row.starts_at:
        return 0
    day, minute = broken.day(running_since(rota, now)), minute_at(now, broken.date, rota.time_zone)
    spans, first = day.line.spans, _first_trouble(day)
    if first == len(spans) or spans[first].start > minute:
        return min((span.start for span in spans if span.start >= minute), default=spans[-1].end)
    return change_minute((span.start for span in spans), minute)


def _first_trouble(day: LiveDay) -> int:
    """The index of the first period that a problem touches."""

    def first(finding: Finding) -> int:
        return finding.period - 1 if finding.period and finding.rule != "max_stay_minutes" else day.worked

    return min(map(first, day.problems), default=len(day.line.periods))


@dataclass(frozen=True)
class Proposal:
    """One valid way on."""

    number: int
    before: LiveDay
    after: LiveDay
    closed: tuple[str, ...]
    closed_from: int  # a period, from 1

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        return changes_between(self.after.line, self.before.plan, self.after.plan)

    @property
    def closing(self) -> str:
        """Such as "Press and Pack from 10:30"."""
        line = self.after.line
        names = listed(line.label(line.station(key)) for key in self.closed)
        return names and f"{names} from {line.periods[self.closed_from - 1].start}"


def still_valid(
    broken: Broken, order: Mapping[str, Any], ways: Sequence[Mapping[str, Any]], now: dt.datetime
) -> Iterator[Proposal]:
    """Those of a run's ways, keyed by ids, that hold on the line as it stands at this moment."""
    day = broken.day(order["since"])
    line, worked = day.line, day.worked
    if [span.start for span in line.spans] != order["starts"]:
        return
    for number, way in enumerate(ways):
        plan = {worker: tuple(cells) for worker, cells in way["plan"].items()}
        if {w: cells[:worked] for w, cells in plan.items()} != {w: c[:worked] for w, c in day.plan.items()}:
            continue
        if not {key for cells in plan.values() for key in cells} <= {None, *line.station_index}:
            continue
        closed = tuple(key for key in way["close"] if key in line.station_index)
        after = replace(day, line=with_closed(line, closed, way["from_period"] - 1), plan=plan, missing=())
        proposal = Proposal(number, day, after, closed, way["from_period"])
        due = (instant(line, line.spans[change.period - 1].start) for change in proposal.changes)
        is_late = broken.in_force is not None and any(moment + TIME_TO_ACCEPT < now for moment in due)
        if not after.problems and not is_late:
            yield proposal


def accept(
    session: Session,
    broken: Broken,
    proposal: Proposal,
    account_id: int,
    now: dt.datetime,
    reason: str,
    sign_off: str = "",
) -> PublishedDayRow:
    """A draft's waived rules need `sign_off`. A published day's keep the one that they have."""
    day, date = proposal.after, broken.date
    time = day.line.periods[proposal.closed_from - 1].start
    session.add_all(
        StationChangeRow(
            station_id=int(key), shift_id=day.shift.id, first=date, last=date, crew=0, from_time=time
        )
        for key in proposal.closed
    )
    about: dict[str, Any] = {"account_id": account_id, "made_at": now}
    about["reason"] = f"{reason}; closed {proposal.closing}" if proposal.closed else reason
    waivers = day.waivers
    if broken.in_force and not broken.is_draft:
        old = broken.in_force
        waivers = [finding for finding in waivers if old.covers([finding])]
        about |= {"kind": "repaired", "sign_off": old.row.sign_off, "signed_by": old.row.signed_by}
    elif waivers:
        about |= {"sign_off": sign_off, "signed_by": account_id}
    return add_revision(session, day.shift, day.line, day.plan, teams_on(broken.offer, day), waivers, **about)
