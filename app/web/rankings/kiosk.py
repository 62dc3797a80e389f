"""A shared screen on the shop floor.

Nothing of one worker may be left for the next. So the address never changes, no cookie says who is there, and
the code travels in the form alone. The page swaps its content in place, so Back finds nothing.
"""

from fastapi import APIRouter, Request, Response

from app.web.access import Db
from app.web.forms import Form, Posted
from app.web.personal import holder_of_code
from app.web.rankings.ballot import ballot_for, cast, filled_in
from app.web.rendering import render

router = APIRouter()
PAGE = "rankings/kiosk.html"


@router.get("/kiosk")
def kiosk(request: Request) -> Response:
    return render(request, PAGE, form=Form())


@router.post("/kiosk")
def use_kiosk(request: Request, db: Db, form: Posted) -> Response:
    worker, status = holder_of_code(request, db, form)
    if worker is None:
        form.put("code", "")  # a nearly right code must not stay on a shared screen
        return render(request, PAGE, status=status, form=form)
    code, ballot = form.value("code"), ballot_for(db, worker, form.value("line"))
    if not form.value("mode"):
        form = filled_in(ballot.wishes) if ballot else Form()
    elif cast(db, worker, ballot, form, "kiosk"):
        return render(request, PAGE, form=Form(), thanks=True)
    return render(
        request, PAGE, status=200 if form.ok else 422, form=form, worker=worker, ballot=ballot, code=code
    )
