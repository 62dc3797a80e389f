"""Putting a plan in force on dates. Each date is checked against the line as it stands on that date."""

import datetime as dt
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.model import Finding, Group, InputError, Plan
from app.model.periods import lay_out, moment
from app.model.splitting import joined, laid_on
from app.store.building import BuiltLine
from app.store.flags import Surroundings
from app.store.live_day import LiveDay, Offer, has_other_times, live_day
from app.store.published import add_revision, days_in_force, rotas
from app.store.rota import Rota, Team, minute_at
from app.store.tables.lines import ShiftRow
from app.store.tables.published import PublishedDayRow

MOST_DAYS = 93  # in one go
GRACE_MINUTES = 5  # a change this soon after a changeover starts at that changeover


@dataclass(frozen=True)
class Review:
    """What publishing an offer on one date would do."""

    offer: Offer
    date: dt.date
    replaces: Rota | None
    day: LiveDay | None = None
    obstacle: str = ""  # why there is no `day`

    @property
    def problems(self) -> tuple[Finding, ...]:
        """They may hold medical facts."""
        return self.day.problems if self.day else (Finding(rule="obstacle", message=self.obstacle),)

    @property
    def changes_nothing(self) -> bool:
        old, new = self.replaces, self.day
        if old is None or new is None or new.problems:
            return False
        was = (joined(old.line.periods), laid_on(new.line, old.line.periods, old.plan), old.teams)
        same_plan = was == (joined(new.line.periods), new.plan, self.teams)
        same_stations = [(s.name, s.exposure) for s in old.line.stations] == [
            (s.name, s.exposure) for s in new.line.stations
        ]
        same_zone = old.time_zone == new.line.time_zone
        return same_plan and same_stations and same_zone and old.covers(new.waivers)

    @property
    def teams(self) -> tuple[Team, ...]:
        return teams_on(self.offer, self.day) if self.day else ()


def offer_of(built: BuiltLine, plan: Plan, groups: Sequence[Group] = ()) -> Offer:
    """Without rings, everyone is in one group."""

    def stations(keys: Iterable[str | None]) -> tuple[str | None, ...]:
        return tuple(None if key is None else str(built.station_ids[key]) for key in keys)

    def workers(keys: Iterable[str]) -> tuple[str, ...]:
        return tuple(str(built.worker_ids[key]) for key in keys)

    teams = [Team(workers=workers(group.workers), stations=stations(group.stations)) for group in groups]
    rows = dict(zip(workers(plan), map(stations, plan.values()), strict=True))
    everyone = Team(workers=tuple(rows))
    return Offer(built.shift_id, built.line.periods, rows, built.line.goal, tuple(teams or [everyone]))


def teams_on(offer: Offer, day: LiveDay) -> tuple[Team, ...]:
    """The offer's groups on a day. One whose members have left their ring stays a group without one."""
    teams = []
    turns = [sum(not p.continues for p in day.line.periods[1 : n + 1]) for n in range(len(day.line.periods))]
    for team in offer.teams:
        ring = team.stations
        turning = ring and all(
            day.plan.get(worker) == tuple(ring[(place + turn) % len(ring)] for turn in turns)
            for place, worker in enumerate(team.workers)
        )
        members = tuple(worker for worker in team.workers if worker in day.plan)
        teams.append(team.changed(workers=members, stations=ring if turning else ()))
    if len(teams) == 1 and not teams[0].stations:
        return (teams[0].changed(workers=tuple(day.plan)),)
    return tuple(team for team in teams if team.workers)


def change_minute(starts: Iterable[int], now_minute: int) -> int:
    """The minute from which a change made now can hold."""
    return max((start for start in starts if 0 <= now_minute - start <= GRACE_MINUTES), default=now_minute)


def review(session: Session, offer: Offer, dates: Collection[dt.date], now: dt.datetime) -> list[Review]:
    shift = session.get_one(ShiftRow, offer.shift_id)
    around = Surroundings(session, shift.line_id, dates)
    published = days_in_force(min(dates), max(dates)).where(PublishedDayRow.shift_id == shift.id)
    in_force = {rota.row.date: rota for rota in rotas(session, published)}
    return [_review(around, offer, date, in_force.get(date), now) for date in sorted(dates)]


def _review(around: Surroundings, offer: Offer, date: dt.date, old: Rota | None, now: dt.datetime) -> Review:
    records = around.records
    shift, ends_at = (
        records.shift(offer.shift_id),
        moment(date, lay_out(offer.periods)[-1].end, records.time_zone),
    )
    started = old is not None and old.row.starts_at <= now
    if shift.archived or records.line.archived:
        return Review(offer, date, old, obstacle="This line or shift pattern is archived.")
    if ends_at <= now or (old and old.row.ends_at <= now):
        return Review(offer, date, old, obstacle="This shift is over.")
    if has_other_times(shift, offer.periods):
        return Review(offer, date, old, obstacle="The shift's times have changed since this plan was made.")
    since = 0
    if old and started:
        if has_other_times(shift, old.line.periods):
            return Review(offer, date, old, obstacle="This shift is under way, on other times.")
        since = change_minute((span.start for span in old.line.spans), minute_at(now, date, old.time_zone))
    try:
        return Review(
            offer, date, old, live_day(records, offer, date, around.others(shift.id, date), old, since)
        )
    except InputError as error:
        fault = error.faults[0]
        return Review(
            offer, date, old, obstacle=f"{fault.owner}: {fault.cause}" if fault.owner else fault.cause
        )


def put_in_force(
    session: Session,
    reviews: Iterable[Review],
    account_id: int | None,
    now: dt.datetime,
    reason: str = "",
    sign_off: str = "",
) -> list[PublishedDayRow]:
    """Raises `InputError` rather than publish a broken rule, or a waived one that nobody signed off."""
    rows = []
    for entry in reviews:
        if entry.day is None or entry.problems:
            raise InputError(f"{entry.date}: {entry.problems[0].redacted().message}")
        if entry.changes_nothing:
            continue
        if entry.day.waivers and not sign_off:
            raise InputError(
                f"{entry.date}: a rule that is switched off is exceeded, so it needs a sign-off."
            )
        if entry.replaces and not reason:
            raise InputError(f"{entry.date} is published already. Say why it changes.")
        about = {"account_id": account_id, "made_at": now, "reason": reason}
        signature = {"sign_off": sign_off, "signed_by": account_id} if entry.day.waivers else {}
        day = entry.day
        rows.append(
            add_revision(
                session, day.shift, day.line, day.plan, entry.teams, day.waivers, **about, **signature
            )
        )
    return rows


def publish(
    session: Session,
    offer: Offer,
    dates: Collection[dt.date],
    account_id: int | None,
    now: dt.datetime,
    reason: str = "",
    sign_off: str = "",
) -> list[PublishedDayRow]:
    return put_in_force(session, review(session, offer, dates, now), account_id, now, reason, sign_off)
