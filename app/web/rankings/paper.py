"""Slips to hand out, forms for those without a phone, and typing in what comes back."""

from urllib.parse import urlsplit

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from app.store import audit, rounds
from app.store.plant import plant_today
from app.store.rounds import Wishes
from app.store.tables.lines import LineRow
from app.store.tables.rounds import RoundRow
from app.store.tables.workers import WorkerRow
from app.store.workers import renew_link, workers_of
from app.web.access import Db, Planner
from app.web.charts.qr import qr_code
from app.web.forms import Form, Posted, fingerprint
from app.web.gate import is_loopback
from app.web.lookup import StoredLine, member_or_404
from app.web.paging import page_of
from app.web.rankings.ballot import filled_in, read_wishes, station_names
from app.web.rendering import redirect, render
from app.web.sessions import public_url

router = APIRouter(prefix="/lines/{line_id}/rankings")
SLIPS_AT_ONCE = 200


@router.get("/slips")
def slips(
    request: Request, _: Planner, db: Db, line: StoredLine, worker: int | None = None, show: str = ""
) -> Response:
    latest = rounds.latest_round(db, line.id)
    answered = rounds.answers_in(db, latest.id) if latest and show == "waiting" else {}
    workers = workers_of(db, line.id) if worker is None else [member_or_404(db, line, worker)]
    links = [(each, each.link_token) for each in workers if each.link_token and each.id not in answered]
    page = page_of(request, len(links), SLIPS_AT_ONCE)
    start = public_url(request, "/my")
    return render(
        request,
        "rankings/slips.html",
        line=line,
        last_day=latest.last_day if latest and latest.is_open(plant_today(db)) else None,
        slips=[
            (each, token, rounds.short_code(token), qr_code(f"{start}/{token}"))
            for each, token in page.of(links)
        ],
        page=page,
        start=start,
        unreachable=is_loopback(urlsplit(start).hostname or ""),
    )


@router.get("/form")
def blank_form(request: Request, _: Planner, db: Db, line: StoredLine) -> Response:
    return render(request, "rankings/blank_form.html", line=line, stations=station_names(db, line.id))


@router.post("/{worker_id:int}/new-link")
def revoke_link(request: Request, viewer: Planner, db: Db, line: StoredLine, worker_id: int) -> Response:
    renew_link(member_or_404(db, line, worker_id))
    audit.record(db, viewer, "link.revoke", worker_id=worker_id, line_id=line.id)
    message = "The old link and code no longer work. Print this new slip."
    return redirect(request, f"/lines/{line.id}/rankings/slips?worker={worker_id}", message)


def _fingerprint(wishes: Wishes) -> str:
    return fingerprint(sorted(wishes.places.items()))


def _answer_page(
    request: Request, db: Session, line: LineRow, worker: WorkerRow, form: Form, status: int
) -> Response:
    stations = station_names(db, line.id)
    return render(
        request, "rankings/paper.html", status=status, line=line, worker=worker, stations=stations, form=form
    )


def _round_for_paper(db: Session, line: LineRow) -> RoundRow:
    """A late paper still counts toward the last round. The first paper of a line opens one."""
    return rounds.latest_round(db, line.id) or rounds.open_round(db, line.id, None)


@router.get("/{worker_id:int}")
def paper_answer(request: Request, _: Planner, db: Db, line: StoredLine, worker_id: int) -> Response:
    worker, wishes = member_or_404(db, line, worker_id), rounds.wishes_of(db, worker_id, line.id)
    form = filled_in(wishes)
    form.put("seen", _fingerprint(wishes))
    return _answer_page(request, db, line, worker, form, 200)


@router.post("/{worker_id:int}")
def save_paper_answer(
    request: Request, _: Planner, db: Db, line: StoredLine, worker_id: int, form: Posted
) -> Response:
    worker = member_or_404(db, line, worker_id)
    wishes = read_wishes(form, station_names(db, line.id), numbered=True)
    if not form.ok:
        return _answer_page(request, db, line, worker, form, 422)
    stored = _fingerprint(rounds.wishes_of(db, worker_id, line.id))
    if form.value("seen") != stored:
        form.put("seen", stored)
        form.reject(None, f"Another answer for {worker.label} came in meanwhile. Save again to replace it.")
        return _answer_page(request, db, line, worker, form, 409)
    rounds.save_answer(db, _round_for_paper(db, line), worker_id, wishes, "paper")
    return redirect(request, f"/lines/{line.id}/rankings", "The paper answer is saved.")
