"""The form in which a worker's wishes are given, wherever it is filled in."""

import datetime as dt
from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.store import rounds
from app.store.plant import plant_today
from app.store.rounds import BEST_RATING, Wishes
from app.store.stations import stations_of
from app.store.tables.lines import LineRow
from app.store.tables.rounds import AnswerRow, RoundRow
from app.store.tables.workers import WorkerRow
from app.web.forms import Form

RATINGS = [str(rating) for rating in range(1, BEST_RATING + 1)]
CLOSED = "This round has closed, so your answer was not saved. Tell your line leader if it matters to you."


def station_names(db: Session, line_id: int) -> dict[int, str]:
    """Every station, also those that a worker may not take: leaving them out would show a limitation."""
    stations = stations_of(db, line_id)
    names = [station.name for station in stations]
    return {s.id: s.label if names.count(s.name) > 1 else s.name for s in stations}


def filled_in(wishes: Wishes) -> Form:
    ratings = {f"rating-{station}": rating for station, rating in wishes.ratings.items()}
    places = {f"place-{station}": place for station, place in wishes.places.items()}
    return Form({"mode": "rate" if ratings else "order", "order": wishes.order} | places | ratings)


def read_wishes(form: Form, stations: dict[int, str], *, numbered: bool = False) -> Wishes:
    """A station that was removed while the form was open is passed over. `numbered` is for paper answers."""
    if form.choice("mode", ("order", "rate")) == "rate":
        typed = {station: form.choice(f"rating-{station}", RATINGS, required=False) for station in stations}
        return Wishes.from_ratings({s: int(rating) for s, rating in typed.items() if rating}, list(stations))
    if numbered:
        places = {s: form.integer(f"place-{s}", least=1, most=len(stations)) for s in stations}
        return Wishes({station: place for station, place in places.items() if place})
    by_text = {str(station): station for station in stations}
    order = dict.fromkeys(by_text[text] for text in form.many("order") if text in by_text)
    return Wishes({station: place for place, station in enumerate(order, 1)})


@dataclass(frozen=True)
class Ballot:
    """What one worker is asked, or was last asked, about one line."""

    line: LineRow
    round: RoundRow | None
    is_open: bool
    stations: dict[int, str]
    wishes: Wishes
    answered_at: dt.datetime | None
    lines: list[LineRow]  # all of the worker's


def ballot_for(db: Session, worker: WorkerRow, line_id: str = "") -> Ballot | None:
    """For the line asked for; else the first that waits for an answer. None without such a line."""
    today, served = plant_today(db), rounds.lines_of(db, worker.id)

    def answer_in(round_: RoundRow | None) -> AnswerRow | None:
        return db.get(AnswerRow, (round_.id, worker.id)) if round_ else None

    def urgency(entry: tuple[LineRow, RoundRow | None]) -> int:
        return 2 if not (entry[1] and entry[1].is_open(today)) else 1 if answer_in(entry[1]) else 0

    offered = [entry for entry in served if not line_id or str(entry[0].id) == line_id]
    if not offered:
        return None
    line, round_ = min(offered, key=urgency)
    answer = answer_in(round_)
    return Ballot(
        line=line,
        round=round_,
        is_open=bool(round_ and round_.is_open(today)),
        stations=station_names(db, line.id),
        wishes=rounds.wishes_of(db, worker.id, line.id),
        answered_at=answer.answered_at if answer else None,
        lines=[each for each, _ in served],
    )


def cast(db: Session, worker: WorkerRow, ballot: Ballot | None, form: Form, channel: str) -> bool:
    """Save the worker's own answer, or note in the form why not."""
    if ballot is None or ballot.round is None or not ballot.is_open:
        form.reject(None, CLOSED)
        return False
    wishes = read_wishes(form, ballot.stations)
    if form.ok and not wishes.places and not form.flag("no_wishes"):
        form.reject(None, "Choose at least one station, or press “I have no wishes”.")
    if form.ok:
        rounds.save_answer(
            db, ballot.round, worker.id, Wishes({}) if form.flag("no_wishes") else wishes, channel
        )
    return form.ok
