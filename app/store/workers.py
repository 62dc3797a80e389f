"""Workers, the lines they serve on, their personal links and their rankings."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.store.tables.lines import PinRow, ShiftRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import MemberRow, RankingRow, WorkerRow, new_link_token


def workers_of(session: Session, line_id: int, shift_id: int | None = None) -> list[WorkerRow]:
    """Those who serve on the line, on one shift or on any, without the archived."""
    query = select(WorkerRow).join(MemberRow).where(MemberRow.line_id == line_id, ~WorkerRow.archived)
    if shift_id is not None:
        query = query.where((MemberRow.shift_id == shift_id) | MemberRow.shift_id.is_(None))
    return list(session.scalars(query.order_by(MemberRow.place, WorkerRow.id)))


def worker_keys(workers: Iterable[WorkerRow]) -> dict[int, str]:
    """Each worker's key in a line file: the badge, else the name, else for namesakes "#" and the id."""
    keys = {worker.id: (worker.badge, worker.name) for worker in workers}
    uses = Counter(badge or name for badge, name in keys.values())
    return {id_: badge or (name if uses[name] == 1 else f"#{id_}") for id_, (badge, name) in keys.items()}


def next_member_place(session: Session, line_id: int) -> int:
    return 1 + (session.scalar(select(func.max(MemberRow.place)).where(MemberRow.line_id == line_id)) or 0)


def members_of(session: Session, line_id: int) -> dict[int, MemberRow]:
    """By worker id, the archived included."""
    members = session.scalars(select(MemberRow).where(MemberRow.line_id == line_id))
    return {member.worker_id: member for member in members}


def join_line(session: Session, line_id: int, workers: Iterable[WorkerRow], shift_id: int | None) -> None:
    """Those who already serve on the line stay as they are."""
    members, first = members_of(session, line_id), next_member_place(session, line_id)
    session.add_all(
        MemberRow(line_id=line_id, worker_id=worker.id, shift_id=shift_id, place=place)
        for place, worker in enumerate(workers, first)
        if worker.id not in members
    )
    session.flush()


def leave_line(session: Session, line_id: int, worker_ids: Collection[int]) -> None:
    """Their pins go too. Skills, rankings and limitations stay, in case they come back."""
    shifts = select(ShiftRow.id).where(ShiftRow.line_id == line_id)
    session.execute(delete(PinRow).where(PinRow.worker_id.in_(worker_ids), PinRow.shift_id.in_(shifts)))
    session.execute(
        delete(MemberRow).where(MemberRow.worker_id.in_(worker_ids), MemberRow.line_id == line_id)
    )


def worker_by_token(session: Session, token: str) -> WorkerRow | None:
    """Whose personal link this is. The links of archived workers are dead."""
    if not (token.isascii() and token.isprintable()):
        return None
    return session.scalar(select(WorkerRow).where(WorkerRow.link_token == token, ~WorkerRow.archived))


def renew_link(worker: WorkerRow) -> None:
    """Revoke the worker's personal link by giving them another."""
    worker.link_token = new_link_token()


def tiers(rows: Iterable[RankingRow]) -> list[list[int]]:
    """One worker's ranking as groups of equally liked station ids, favourite first."""
    by_place: dict[int, list[int]] = {}
    for row in sorted(rows, key=lambda row: (row.place, row.id)):
        by_place.setdefault(row.place, []).append(row.station_id)
    return list(by_place.values())


def ranking_rows(worker_id: int, ranking: Sequence[Sequence[int]]) -> list[RankingRow]:
    return [
        RankingRow(worker_id=worker_id, station_id=station_id, place=place)
        for place, tier in enumerate(ranking, 1)
        for station_id in tier
    ]


def set_ranking(session: Session, worker_id: int, line_id: int, ranking: Sequence[Sequence[int]]) -> None:
    """Replace a worker's ranking of one line's stations. `ranking` is as `tiers` gives it."""
    stations = select(StationRow.id).where(StationRow.line_id == line_id)
    session.execute(
        delete(RankingRow).where(RankingRow.worker_id == worker_id, RankingRow.station_id.in_(stations))
    )
    session.add_all(ranking_rows(worker_id, ranking))
    session.flush()
