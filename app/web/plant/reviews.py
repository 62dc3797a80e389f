"""Occupational health's list: whose limitations hold, and which are due for review."""

import datetime as dt

from fastapi import APIRouter, Request, Response
from sqlalchemy import select

from app.store import audit
from app.store.plant import plant_today
from app.store.tables.limitations import LimitationRow
from app.store.tables.workers import WorkerRow
from app.web.access import Db, Medical
from app.web.plant.listing import listing, natural
from app.web.rendering import render

router = APIRouter()


def _is_due(record: LimitationRow, today: dt.date) -> bool:
    return record.origin == "unreviewed" or (record.review is not None and record.review <= today)


@router.get("/limitations")
def reviews(request: Request, db: Db, viewer: Medical) -> Response:
    today = plant_today(db)
    rows = db.execute(
        select(LimitationRow, WorkerRow)
        .join(WorkerRow)
        .where(LimitationRow.origin != "capacity", ~WorkerRow.archived)
        .order_by(WorkerRow.name, LimitationRow.id)
    ).all()
    current = [record for record, _ in rows if record.overlaps(today, dt.date.max)]
    due = {record.id for record in current if _is_due(record, today)}
    found = listing(
        request,
        rows,
        text=lambda row: row[1].label,
        archived=lambda row: not row[0].overlaps(today, dt.date.max),
        sorts={
            "review": lambda row: (row[0].id not in due, row[0].review or dt.date.max),
            "name": lambda row: natural(row[1].label),
            "starts": lambda row: row[0].starts or dt.date.min,
            "ends": lambda row: row[0].ends or dt.date.max,
        },
    )
    audit.record(db, viewer, "medical.read", detail="list of limitations")
    return render(request, "plant/reviews.html", found=found, due=due, today=today)
