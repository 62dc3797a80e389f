"""The page on which a planner asks for a day's plan."""

import datetime as dt
import json

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from app.insight.aims import informative_scores
from app.measures.registry import higher_is_better
from app.model import InputError
from app.model.limits import MOST_TEXT_LENGTH
from app.solve import Options, require_complete
from app.store.building import BuiltLine
from app.store.lines import shifts_of
from app.store.other_work import build_day
from app.store.plant import plant_today
from app.store.tables.lines import LineRow
from app.store.tables.runs import RunRow
from app.web.access import Db, Planner
from app.web.forms import Form, Posted
from app.web.lookup import StoredLine
from app.web.planning import choices
from app.web.planning.methods import methods, reject_if_unsuitable
from app.web.rendering import render
from app.web.run_access import start_run

router = APIRouter(prefix="/lines/{line_id}/plan")
MOST_REMEMBERED = 500


def _day(db: Session, line: LineRow, form: Form) -> tuple[BuiltLine | None, InputError | None]:
    """The line for the form's shift and date, or what stands in the way."""
    shifts = [str(shift.id) for shift in shifts_of(db, line.id)]
    shift = form.choice("shift", shifts, required=False)
    date: dt.date | None = form.date("date")
    try:
        built = build_day(db, line.id, int(shift) if shift else None, date)
        require_complete(built.line)
    except InputError as error:
        return None, error
    if "method" not in form.values or "rotation" not in form.values:  # the choices were not on offer yet
        aims = choices.offered_aims(built.line, bool(line.goal))
        form.values = Form(choices.usual_choices(built.line, aims, bool(line.goal))).values | form.values
    return built, None


def _page(
    request: Request,
    db: Session,
    line: LineRow,
    form: Form,
    built: BuiltLine | None,
    obstacle: InputError | None,
) -> Response:
    offered = {}
    if built:
        aims = choices.offered_aims(built.line, bool(line.goal))
        if form.ok and form.value("aim") not in (aim.key for aim in aims if aim.available):
            form.put("aim", choices.usual_choices(built.line, aims, bool(line.goal))["aim"])
        offered = {
            "day": built.line,
            "aims": aims,
            "scores": choices.weighable_scores(built.line),
            "higher_is_better": higher_is_better,
            "movements": choices.movements_of(built.line),
            "can_walk": "walking" in informative_scores(built.line),
            "methods": methods(),
        }
    return render(
        request,
        "planning/start.html",
        status=422 if request.method == "POST" and not form.flag("look") else 200,
        line=line,
        form=form,
        shifts=shifts_of(db, line.id),
        obstacle=obstacle,
        **offered,
    )


def _to_remember(form: Form) -> dict[str, str]:
    typed = [(name[:MOST_TEXT_LENGTH], form.value(name)[:40]) for name in form.values if name != "csrf_token"]
    return {name: value for name, value in typed[:MOST_REMEMBERED] if (name + value).isprintable()}


def _earlier_choices(db: Session, line: LineRow, run_id: int | None) -> dict[str, object]:
    run = db.get(RunRow, run_id) if run_id else None
    if run is None or run.line_id != line.id:
        return {}
    earlier: dict[str, object] = json.loads(run.parameters).get("choices", {})
    if "" < str(earlier.get("date", "")) < plant_today(db).isoformat():
        del earlier["date"]
    return ({"shift": run.shift_id} if run.shift_id else {}) | earlier


@router.get("")
def planning_page(
    request: Request, _: Planner, db: Db, line: StoredLine, like: int | None = None
) -> Response:
    """`like` is a run whose choices to start from. The address may also set `shift`, `date` and `rotation`."""
    asked = {
        name: request.query_params[name]
        for name in ("shift", "date", "rotation")
        if name in request.query_params
    }
    form = Form({"date": plant_today(db)} | _earlier_choices(db, line, like) | asked)
    return _page(request, db, line, form, *_day(db, line, form))


@router.post("")
def plan_the_rotation(request: Request, viewer: Planner, db: Db, line: StoredLine, form: Posted) -> Response:
    """With `look`, the form only comes back for another shift or date."""
    built, obstacle = _day(db, line, form)
    if built and not form.flag("look"):
        asked, label = choices.read_line(form, built.line, choices.offered_aims(built.line, bool(line.goal)))
        options = choices.read_options(form)
        if form.ok:
            reject_if_unsuitable(
                form, asked, Options(options["method"], parameters=options["method_parameters"])
            )
        if form.ok:
            typed = _to_remember(form)
            return start_run(
                request, db, viewer, "plan", built, asked, {"choices": typed}, label=label, **options
            )
    return _page(request, db, line, form, built, obstacle)
