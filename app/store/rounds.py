"""Ranking rounds, the answers given in them, and the short codes on workers' slips."""

import datetime as dt
import hashlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import delete, func, select
from sqlalchemy.orm import Session

from app.store.tables.base import now
from app.store.tables.lines import LineRow
from app.store.tables.rounds import AnswerRow, RoundRow
from app.store.tables.stations import StationRow
from app.store.tables.workers import MemberRow, RankingRow, WorkerRow
from app.store.workers import set_ranking

BEST_RATING, NEUTRAL_RATING = 5, 3
CODE_LETTERS = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"  # Crockford's base 32, which has no look-alikes
CODE_LENGTH = 8


@dataclass(frozen=True)
class Wishes:
    """Station id → place, from 1. Stations may share a place, and those left out come last."""

    places: Mapping[int, int]
    rated: bool = False

    @classmethod
    def from_ratings(cls, ratings: Mapping[int, int], station_ids: Sequence[int]) -> "Wishes":
        """An unrated station counts as neutral. Left out, it would come after one that was rated 1."""
        if any(rating <= NEUTRAL_RATING for rating in ratings.values()):
            ratings = {station: ratings.get(station, NEUTRAL_RATING) for station in station_ids}
        return cls({station: BEST_RATING + 1 - rating for station, rating in ratings.items()}, rated=True)

    @property
    def ratings(self) -> dict[int, int]:
        fits = self.rated and all(place <= BEST_RATING for place in self.places.values())
        return {station: BEST_RATING + 1 - place for station, place in self.places.items()} if fits else {}

    @property
    def order(self) -> list[int]:
        return sorted(self.places, key=lambda station: (self.places[station], station))


def latest_round(session: Session, line_id: int) -> RoundRow | None:
    return session.scalar(
        select(RoundRow).where(RoundRow.line_id == line_id).order_by(RoundRow.id.desc()).limit(1)
    )


def earlier_rounds(session: Session, latest: RoundRow, most: int = 10) -> list[tuple[RoundRow, int]]:
    """Newest first, each with its number of answers."""
    answers = select(func.count()).where(AnswerRow.round_id == RoundRow.id).scalar_subquery()
    query = select(RoundRow, answers).where(RoundRow.line_id == latest.line_id, RoundRow.id < latest.id)
    return [(row, count) for row, count in session.execute(query.order_by(RoundRow.id.desc()).limit(most))]


def lines_of(session: Session, worker_id: int) -> list[tuple[LineRow, RoundRow | None]]:
    """The lines on which a worker serves, each with its latest round."""
    newest = select(func.max(RoundRow.id)).where(RoundRow.line_id == LineRow.id).correlate(LineRow)
    query = (
        select(LineRow, RoundRow)
        .join(MemberRow, MemberRow.line_id == LineRow.id)
        .outerjoin(RoundRow, RoundRow.id == newest.scalar_subquery())
        .where(MemberRow.worker_id == worker_id, ~LineRow.archived)
    )
    return [(line, latest) for line, latest in session.execute(query.order_by(LineRow.name, LineRow.id))]


def answers_in(session: Session, round_id: int) -> dict[int, AnswerRow]:
    return {
        row.worker_id: row for row in session.scalars(select(AnswerRow).where(AnswerRow.round_id == round_id))
    }


def places_on_line(session: Session, line_id: int, worker_ids: Sequence[int]) -> dict[int, dict[int, int]]:
    """Worker id → station id → place."""
    query = select(RankingRow.worker_id, RankingRow.station_id, RankingRow.place).join(StationRow)
    query = query.where(
        StationRow.line_id == line_id, ~StationRow.archived, RankingRow.worker_id.in_(worker_ids)
    )
    places: dict[int, dict[int, int]] = defaultdict(dict)
    for worker_id, station_id, place in session.execute(query):
        places[worker_id][station_id] = place
    return places


def ranked_workers(session: Session, line_id: int) -> set[int]:
    query = select(RankingRow.worker_id).join(StationRow).distinct()
    return set(session.scalars(query.where(StationRow.line_id == line_id, ~StationRow.archived)))


def wishes_of(session: Session, worker_id: int, line_id: int) -> Wishes:
    last = (
        select(AnswerRow.rated)
        .join(RoundRow)
        .where(AnswerRow.worker_id == worker_id, RoundRow.line_id == line_id)
    )
    rated = session.scalar(last.order_by(RoundRow.id.desc()).limit(1))
    return Wishes(places_on_line(session, line_id, [worker_id])[worker_id], bool(rated))


def save_answer(session: Session, round_: RoundRow, worker_id: int, wishes: Wishes, channel: str) -> None:
    # Empty places are kept, so that ratings can be read back from them.
    ranking: list[list[int]] = [[] for _ in range(max(wishes.places.values(), default=0))]
    for station in wishes.order:
        ranking[wishes.places[station] - 1].append(station)
    set_ranking(session, worker_id, round_.line_id, ranking)
    session.merge(
        AnswerRow(
            round_id=round_.id, worker_id=worker_id, answered_at=now(), channel=channel, rated=wishes.rated
        )
    )


def open_round(session: Session, line_id: int, last_day: dt.date | None) -> RoundRow:
    round_ = RoundRow(line_id=line_id, last_day=last_day)
    session.add(round_)
    session.flush()
    return round_


def short_code(link_token: str) -> str:
    """40 bits drawn from the personal link, so that revoking the link revokes the code."""
    digest = hashlib.sha256(f"short code {link_token}".encode()).digest()
    letters = "".join(CODE_LETTERS[byte % len(CODE_LETTERS)] for byte in digest[:CODE_LENGTH])
    return f"{letters[:4]}-{letters[4:]}"


def worker_by_code(session: Session, typed: str) -> WorkerRow | None:
    """Case, spaces and dashes do not matter, nor O for 0, nor I or L for 1."""
    letters = "".join(filter(str.isalnum, typed.upper())).translate(str.maketrans("OIL", "011"))
    wanted = f"{letters[:4]}-{letters[4:]}"
    links = session.execute(select(WorkerRow.id, WorkerRow.link_token).where(~WorkerRow.archived))
    found = [worker_id for worker_id, token in links if token and short_code(token) == wanted]
    return session.get(WorkerRow, found[0]) if len(found) == 1 else None


def worker_export(session: Session, worker_id: int) -> dict[str, Any]:
    query = select(LineRow.name, AnswerRow.answered_at, AnswerRow.channel).select_from(AnswerRow)
    answers = session.execute(query.join(RoundRow).join(LineRow).where(AnswerRow.worker_id == worker_id))
    return {
        "ranking_answers": [
            {"line": line, "answered": when.isoformat(timespec="seconds"), "by": channel}
            for line, when, channel in answers
        ]
    }


def erase_worker(session: Session, worker_id: int) -> None:
    session.execute(delete(AnswerRow).where(AnswerRow.worker_id == worker_id))
