"""Who is trained in what, and so for which station."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.model.base import fold, folded
from app.store.tables.stations import StationRow
from app.store.tables.workers import MemberRow, SkillRow

FOR_GOOD = dt.date.max
Held = Mapping[str, dt.date]  # folded skill → the last day on which it counts
STATION_SKILL = "Trained at "


def skills_held(session: Session, worker_ids: Collection[int]) -> dict[int, dict[str, dt.date]]:
    held: dict[int, dict[str, dt.date]] = defaultdict(dict)
    query = select(SkillRow.worker_id, SkillRow.key, SkillRow.expires).where(
        SkillRow.worker_id.in_(worker_ids)
    )
    for worker_id, key, expires in session.execute(query):
        held[worker_id][key] = expires or FOR_GOOD
    return held


def skills_of(session: Session, worker_id: int) -> list[SkillRow]:
    return list(
        session.scalars(select(SkillRow).where(SkillRow.worker_id == worker_id).order_by(SkillRow.key))
    )


def skill_names(session: Session, line_id: int) -> list[str]:
    """The skills that anyone on the line holds."""
    members = select(MemberRow.worker_id).where(MemberRow.line_id == line_id)
    return sorted(session.scalars(select(SkillRow.name).where(SkillRow.worker_id.in_(members)).distinct()))


def trained_until(held: Held, needed: Iterable[str]) -> dt.date | None:
    """The last day on which all of these folded skills count, or None if one was never held."""
    until = FOR_GOOD
    for key in needed:
        if key not in held:
            return None
        until = min(until, held[key])
    return until


def set_skill(session: Session, worker_id: int, name: str, until: dt.date | None) -> None:
    """None takes the skill away."""
    this = (SkillRow.worker_id == worker_id) & (SkillRow.key == fold(name))
    if until is None:
        session.execute(delete(SkillRow).where(this))
        return
    row = session.scalar(select(SkillRow).where(this)) or SkillRow(
        worker_id=worker_id, key=fold(name), name=name
    )
    row.expires = None if until == FOR_GOOD else until
    session.add(row)
    session.flush()


def grant_to_all(session: Session, worker_ids: Collection[int], name: str) -> int:
    """Gives how many were without it. Expiry dates stay as they are, so nothing is renewed by the way."""
    key = fold(name)
    lacking = set(worker_ids) - set(session.scalars(select(SkillRow.worker_id).where(SkillRow.key == key)))
    session.add_all(SkillRow(worker_id=worker_id, key=key, name=name) for worker_id in sorted(lacking))
    return len(lacking)


def take_from_all(session: Session, worker_ids: Collection[int], name: str) -> None:
    session.execute(delete(SkillRow).where(SkillRow.worker_id.in_(worker_ids), SkillRow.key == fold(name)))


def own_skill(session: Session, station: StationRow) -> str:
    """The skill that stands for this station alone. It is made if there is none."""
    return _existing_own_skill(session, station) or _require_own_skill(session, station)


def set_trained_at(session: Session, worker_id: int, station: StationRow, until: dt.date | None) -> list[str]:
    """Train a worker for a station, or take that away, without touching skills that other stations share.

    Gives what the user should know beyond that.
    """
    held, notes = skills_held(session, [worker_id])[worker_id], []
    own = _existing_own_skill(session, station)
    others = [name for name in station.requires if name != own]
    if until is not None:
        if missing := [name for name in others if fold(name) not in held]:
            notes.append(f"They now also count as trained in {', '.join(missing)}.")
        for name in missing:
            set_skill(session, worker_id, name, until)
        # A shared skill may be a licence: only renewing that skill itself may extend it.
        for name in others:
            if held.get(fold(name), FOR_GOOD) < until:
                notes.append(
                    f"Their skill “{name}” ends on {held[fold(name)]}. Renew it in the view by skill."
                )
    if own is None and (
        trained_until(skills_held(session, [worker_id])[worker_id], folded(others)) or dt.date.min
    ) > (until or dt.date.min):
        own = _require_own_skill(session, station)
        notes.append(f"{station.name} now needs training of its own: tick it for anyone who joins the line.")
    if own is not None:
        set_skill(session, worker_id, own, until)
    return notes


def _existing_own_skill(session: Session, station: StationRow) -> str | None:
    """The required skill that means nothing but "trained for this station"."""
    elsewhere = session.scalars(
        select(StationRow.requires).where(StationRow.id != station.id, ~StationRow.archived)
    )
    shared = folded(name for names in elsewhere for name in names)
    own = [name for name in station.requires if fold(name) not in shared]
    if len(station.requires) == 1 and own:
        return own[0]
    return next((name for name in own if name.startswith(STATION_SKILL)), None)


def _require_own_skill(session: Session, station: StationRow) -> str:
    """Everyone on the line gets it, so that nobody's standing changes."""
    taken = set(session.scalars(select(SkillRow.key).distinct()))
    taken |= folded(name for names in session.scalars(select(StationRow.requires)) for name in names)
    name = plain = f"{STATION_SKILL}{station.name[:170]}"
    number = 1
    while fold(name) in taken:
        number += 1
        name = f"{plain} ({number})"
    station.requires = [*station.requires, name]
    members = session.scalars(select(MemberRow.worker_id).where(MemberRow.line_id == station.line_id)).all()
    session.add_all(SkillRow(worker_id=worker_id, key=fold(name), name=name) for worker_id in members)
    session.flush()
    return name
