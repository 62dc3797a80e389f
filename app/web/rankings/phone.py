"""A worker's own page, opened by the link or the code on their slip."""

from fastapi import APIRouter, Request, Response

from app.web.access import Db
from app.web.forms import Form, Posted
from app.web.personal import Holder, holder_of_code
from app.web.rankings.ballot import ballot_for, cast, filled_in
from app.web.rendering import redirect, render

router = APIRouter()


@router.get("/my")
def ask_for_code(request: Request) -> Response:
    return render(request, "rankings/code.html", form=Form())


@router.post("/my")
def open_by_code(request: Request, db: Db, form: Posted) -> Response:
    worker, status = holder_of_code(request, db, form)
    if worker is None:
        return render(request, "rankings/code.html", status=status, form=form)
    return redirect(request, f"/my/{worker.link_token}")


@router.get("/my/{token}")
def own_wishes(request: Request, db: Db, worker: Holder, line: str = "") -> Response:
    ballot = ballot_for(db, worker, line) or ballot_for(db, worker)
    form = filled_in(ballot.wishes) if ballot else Form()
    return render(request, "rankings/own.html", worker=worker, ballot=ballot, form=form)


@router.post("/my/{token}")
def send_wishes(request: Request, db: Db, worker: Holder, form: Posted) -> Response:
    ballot = ballot_for(db, worker, form.value("line"))
    if cast(db, worker, ballot, form, "link") and ballot:
        here = f"/my/{worker.link_token}?line={ballot.line.id}"
        return redirect(request, here, "Thank you. Your wishes are saved.")
    return render(request, "rankings/own.html", status=422, worker=worker, ballot=ballot, form=form)
