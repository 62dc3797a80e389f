"""The least and the most time a day at some stations.

These rules have no ids, so an address names one by its content: a rule that someone has changed is gone.
"""

from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response

from app.model.periods import MINUTES_A_DAY
from app.store.stations import stations_of
from app.store.tables.lines import LineRow
from app.store.workers import workers_of
from app.web.access import Db, Planner
from app.web.forms import Form, Posted, fingerprint
from app.web.lookup import line_or_404
from app.web.plant.editing import form_page
from app.web.rendering import redirect

router = APIRouter(prefix="/lines/{line_id}/rules/hours")
GONE = "Someone else has changed or removed this rule."


def _index_of(line: LineRow, rule: str) -> int | None:
    return next((index for index, stored in enumerate(line.hour_rules) if fingerprint(stored) == rule), None)


def _page(request: Request, db: Db, line: LineRow, form: Form) -> Response:
    return form_page(
        request,
        "hour_rule",
        form,
        line=line,
        stations=[(station.id, station.label) for station in stations_of(db, line.id)],
        workers=[(worker.id, worker.label) for worker in workers_of(db, line.id)],
    )


def _ticked(form: Form, name: str, offered: list[int], stored: dict[str, Any]) -> list[int]:
    """The archived are not offered, but the rule must still hold for them if they come back."""
    ticked = [id_ for id_ in offered if form.has(name, id_)]
    return ticked and ticked + [id_ for id_ in stored.get(name) or () if id_ not in offered]


def _read(db: Db, line: LineRow, form: Form, stored: dict[str, Any]) -> dict[str, Any]:
    stations = _ticked(form, "stations", [station.id for station in stations_of(db, line.id)], stored)
    workers = _ticked(form, "workers", [worker.id for worker in workers_of(db, line.id)], stored)
    least, most = (form.number(name, least=0, most=MINUTES_A_DAY) for name in ("min_minutes", "max_minutes"))
    named = form.choice("who", ("everyone", "some")) == "some"
    if not stations:
        form.reject("stations", "Tick at least one station.")
    if named and not workers:
        form.reject("workers", "Tick at least one worker.")
    if not least and most is None:
        form.reject("max_minutes", "Enter a least time, a most time, or both.")
    elif most is not None and (least or 0) > most:
        form.reject("max_minutes", "This is less than the least time.")
    rule = {
        "stations": stations,
        "workers": workers if named else None,
        "min_minutes": least,
        "max_minutes": most,
    }
    return {key: value for key, value in rule.items() if value is not None}


@router.get("")
def edit(request: Request, db: Db, viewer: Planner, line_id: int, rule: str = "") -> Response:
    line = line_or_404(db, line_id)
    index = _index_of(line, rule)
    if rule and index is None:
        raise HTTPException(404, GONE)
    stored = {} if index is None else line.hour_rules[index]
    who = "everyone" if stored.get("workers") is None else "some"
    return _page(request, db, line, Form(stored | {"rule": rule, "who": who}))


@router.post("")
def save(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    index, rules = _index_of(line, form.value("rule")), list(line.hour_rules)
    rule = _read(db, line, form, {} if index is None else rules[index])
    if form.value("rule") and index is None:
        form.put("rule", "")
        form.reject(None, f"{GONE} Nothing was saved yet. Saving again adds yours as a new rule.")
    if not form.ok:
        return _page(request, db, line, form)
    if index is not None:
        rules[index] = rule
    elif rule not in rules:
        rules.append(rule)
    line.hour_rules = rules
    return redirect(request, f"/lines/{line.id}/rules", "Saved the time limit.")


@router.post("/remove")
def remove(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    index = _index_of(line, form.value("rule"))
    if index is None:
        return redirect(request, f"/lines/{line.id}/rules", GONE, "warn")
    line.hour_rules = [*line.hour_rules[:index], *line.hour_rules[index + 1 :]]
    return redirect(request, f"/lines/{line.id}/rules", "Removed the time limit.")
