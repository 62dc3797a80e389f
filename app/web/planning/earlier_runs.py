"""Every run that was made for a line, with the plans that came of it."""

from collections import defaultdict

from fastapi import APIRouter, Request, Response
from sqlalchemy import func, select

from app.runs.job import jobs
from app.store.lines import shifts_of
from app.store.tables.accounts import Account
from app.store.tables.runs import PlanRow, RunRow
from app.web.access import Db, Planner
from app.web.lookup import StoredLine
from app.web.paging import page_of
from app.web.rendering import render

router = APIRouter()


@router.get("/lines/{line_id}/runs")
def earlier_runs(request: Request, _: Planner, db: Db, line: StoredLine) -> Response:
    page = page_of(request, db.scalar(select(func.count()).where(RunRow.line_id == line.id)) or 0, 25)
    query = select(RunRow, Account.name).outerjoin(Account).where(RunRow.line_id == line.id)
    runs = db.execute(query.order_by(RunRow.id.desc()).offset(page.offset).limit(page.size)).all()
    plans = defaultdict(list)
    of_these = select(PlanRow).where(PlanRow.run_id.in_([run.id for run, _ in runs]))
    for plan in db.scalars(of_these.order_by(PlanRow.id)):
        plans[plan.run_id].append(plan)
    return render(
        request,
        "planning/runs.html",
        line=line,
        runs=runs,
        plans=plans,
        page=page,
        titles={kind: job.title for kind, job in jobs().items()},
        shifts={shift.id: shift.name for shift in shifts_of(db, line.id, archived_too=True)},
    )
