"""Publishing a plan on a range of dates, or each day of a planned week."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, HTTPException, Request, Response
from sqlalchemy.orm import Session

from app.model import Finding
from app.model.periods import moment
from app.store.flags import Surroundings
from app.store.published import latest_teams, worker_names
from app.store.publishing import MOST_DAYS, Review, offer_of, put_in_force, review
from app.store.repairs import Broken
from app.store.tables.lines import LineRow, ShiftRow
from app.store.viewer import Viewer
from app.store.workers import workers_of
from app.web.access import Db, Planner
from app.web.daily.board import as_told, day_url
from app.web.daily.clock import Now
from app.web.daily.repair import queue_repair
from app.web.formats import plant_zone
from app.web.forms import Form, Posted
from app.web.rendering import redirect, render
from app.web.run_access import PlanView, load_plan, load_run
from app.wording import plural

router = APIRouter()
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
KEPT_FIELDS = ("first", "last", "weekday", "monitor")


@dataclass(frozen=True)
class Entry:
    """One date on the page."""

    plan_id: int
    review: Review
    problems: list[Finding]

    @property
    def is_due(self) -> bool:
        return not self.problems and not self.review.changes_nothing


class Publishing:
    """The page for one plan, whose dates are chosen, or for a week's plans, which have their own."""

    def __init__(
        self, request: Request, db: Session, viewer: Viewer, plans: Sequence[PlanView], week: bool
    ) -> None:
        self.request, self.db, self.viewer, self.week = request, db, viewer, week
        self.plans = [view for view in plans if view.plan is not None]
        self.unplanned = [view.true_line.date for view in plans if view.plan is None]
        if not self.plans or self.plans[0].shift_id is None:
            raise HTTPException(409, "Only a plan that keeps every rule can be published.")
        self.view = self.plans[0]
        self.shift = db.get_one(ShiftRow, self.view.shift_id)
        self.offers = [offer_of(view.built, view.plan or {}, view.true_result.groups) for view in self.plans]
        self.teams = max((offer.teams for offer in self.offers), key=len)
        self.monitor_choices = {str(row.id): row.label for row in workers_of(db, self.view.line_id)}

    def usual(self, now: dt.datetime) -> Form:
        """The plan's own date, or else the next shift and the rest of its week."""
        line, zone = self.view.true_line, plant_zone(self.request)
        first = now.astimezone(zone).date()
        first += dt.timedelta(moment(first, line.spans[-1].end, zone.key) <= now)
        last = first + dt.timedelta(max(0, 4 - first.weekday()))
        if line.date and line.date >= first:
            first = last = line.date
        form = Form({"first": first, "last": last, "weekday": sorted({*range(5), first.weekday()})})
        for number, team in enumerate(latest_teams(self.db, self.shift.id)):
            form.put(f"monitor_{number}", team.monitor_id)
            form.put(f"monitor_name_{number}", team.monitor_name)
        return form

    def _monitors(self, form: Form) -> list[dict[str, Any]]:
        """For each group, as keys of a `Team`. A typed name goes before one from the list."""
        chosen: list[dict[str, Any]] = []
        for number in range(len(self.teams)):
            name, id_ = form.text(f"monitor_name_{number}", longest=80), form.value(f"monitor_{number}")
            listed = id_ in self.monitor_choices and not name
            chosen.append({"monitor_id": int(id_)} if listed else {"monitor_name": name})
        return chosen

    def named_monitors(self, form: Form) -> list[str]:
        names = (
            one.get("monitor_name") or self.monitor_choices.get(str(one.get("monitor_id")))
            for one in self._monitors(form)
        )
        return list(dict.fromkeys(filter(None, names)))

    def entries(self, form: Form, now: dt.datetime) -> list[Entry]:
        chosen, dates = self._monitors(form), [] if self.week else _dates(form)
        entries = []
        for view, offer in zip(self.plans, self.offers, strict=True):
            teams = tuple(team.changed(**monitor) for team, monitor in zip(offer.teams, chosen, strict=False))
            own = [view.true_line.date] if self.week and view.true_line.date else dates
            for found in review(self.db, replace(offer, teams=teams), own, now) if own else ():
                entries.append(Entry(view.id, found, as_told(found.problems, self.viewer)))
        return entries

    def page(self, form: Form, entries: list[Entry]) -> Response:
        due = [entry.review for entry in entries if entry.is_due]
        return render(
            self.request,
            "daily/publish.html",
            status=200 if form.ok or self.request.method == "GET" else 422,
            form=form,
            this=self,
            view=self.view,
            line=self.db.get_one(LineRow, self.view.line_id),
            weekdays=list(enumerate(WEEKDAYS)),
            names=worker_names(self.db, {int(key) for team in self.teams for key in team.workers}),
            entries=entries,
            due=due,
            replacing=sum(found.replaces is not None for found in due),
            waivers=as_told((w for found in due if found.day for w in found.day.waivers), self.viewer),
            doubts=list(dict.fromkeys(doubt for found in due if found.day for doubt in found.day.doubts)),
        )

    def show(self, now: dt.datetime) -> Response:
        asked = self.request.query_params
        form = Form(asked) if "first" in asked else self.usual(now)
        return self.page(form, self.entries(form, now))

    def submit(self, form: Form, now: dt.datetime) -> Response:
        entries = self.entries(form, now)
        if form.flag("check") or not form.ok:
            return self.page(form, entries)
        if adapt := next((e for e in entries if e.review.date.isoformat() == form.value("adapt")), None):
            return self._adapt(adapt, form, now)
        due = [entry.review for entry in entries if entry.is_due]
        reason = form.text("reason", required=any(found.replaces for found in due))
        sign_off = form.text("sign_off", required=any(found.day and found.day.waivers for found in due))
        left_out = [entry for entry in entries if entry.problems]
        if left_out and not due:
            form.reject(None, "Nothing was published: the plan does not hold on the dates marked below.")
        if not form.ok:
            return self.page(form, entries)
        rows = put_in_force(self.db, due, self.viewer.id, now, reason, sign_off)
        news = f"Published for {plural(len(rows), 'day')}." if rows else "That is published already."
        if left_out:
            kept = {name: values for name, values in form.values.items() if name.startswith(KEPT_FIELDS)}
            there = f"{self.request.url.path}?{urlencode(kept, doseq=True)}#dates"
            return redirect(
                self.request, there, f"{news} {plural(len(left_out), 'day')} left out: see below.", "warn"
            )
        first = entries[0].review.date
        there = f"/published?line={self.view.line_id}&week={first}"
        return redirect(self.request, there if len(entries) > 1 else day_url(self.shift.id, first), news)

    def _adapt(self, entry: Entry, form: Form, now: dt.datetime) -> Response:
        found = entry.review
        if found.day is None:
            raise HTTPException(409, found.obstacle)
        around = Surroundings(self.db, self.view.line_id, [found.date])
        broken = Broken(around, found.offer, found.date, found.replaces, is_draft=True)
        teams = [team.model_dump(mode="json") for team in found.offer.teams]
        reason = form.text("reason") or f"Plan {entry.plan_id}, adapted to this date"
        return queue_repair(
            self.request, self.db, self.viewer, broken, now, plan_id=entry.plan_id, teams=teams, reason=reason
        )


def _dates(form: Form) -> list[dt.date]:
    first, last = form.date("first", required=True), form.date("last")
    if first is None or "last" in form.errors:
        return []
    count = ((last or first) - first).days + 1
    if not 0 < count <= MOST_DAYS:
        form.reject("last", f"Choose a last day on or after the first, within {MOST_DAYS} days of it.")
        return []
    every = (first + dt.timedelta(days) for days in range(count))
    dates = [date for date in every if count == 1 or form.has("weekday", date.weekday())]
    if not dates:
        form.reject("weekday", "None of these weekdays falls between the two dates.")
    return dates


def _of_plan(request: Request, db: Session, viewer: Viewer, plan_id: int) -> Publishing:
    return Publishing(request, db, viewer, [load_plan(db, viewer, plan_id, medical=False)], week=False)


def _of_week(request: Request, db: Session, viewer: Viewer, run_id: int) -> Publishing:
    plans = load_run(db, viewer, run_id, "week", medical=False).plans
    return Publishing(request, db, viewer, plans, week=True)


@router.get("/plans/{plan_id}/publish")
def plan_form(request: Request, db: Db, viewer: Planner, now: Now, plan_id: int) -> Response:
    return _of_plan(request, db, viewer, plan_id).show(now)


@router.post("/plans/{plan_id}/publish")
def publish_plan(request: Request, db: Db, viewer: Planner, now: Now, plan_id: int, form: Posted) -> Response:
    return _of_plan(request, db, viewer, plan_id).submit(form, now)


@router.get("/runs/{run_id}/publish")
def week_form(request: Request, db: Db, viewer: Planner, now: Now, run_id: int) -> Response:
    return _of_week(request, db, viewer, run_id).show(now)


@router.post("/runs/{run_id}/publish")
def publish_week(request: Request, db: Db, viewer: Planner, now: Now, run_id: int, form: Posted) -> Response:
    return _of_week(request, db, viewer, run_id).submit(form, now)
