"""The audit log's page. It says who opened whose record, never what the record holds."""

from typing import Any

from fastapi import APIRouter, Request, Response
from sqlalchemy import Select, func, select

from app.store.tables.accounts import Account
from app.store.tables.audit import AuditEntry
from app.store.tables.lines import LineRow
from app.store.tables.workers import WorkerRow
from app.web.access import Administrator, Db
from app.web.forms import Form
from app.web.paging import page_of
from app.web.rendering import render

router = APIRouter()

IN_WORDS = {
    "medical.read": "Read medical data",
    "medical.change": "Changed medical data",
    "rule.switched_off": "Switched off a medical rule",
    "wall.create": "Made a wall display link",
    "wall.revoke": "Revoked a wall display link",
    "worker.export": "Exported a worker's data",
    "worker.erase": "Erased a worker",
    "account.add": "Added an account",
    "account.change": "Changed an account",
    "password.change": "Chose a password",
    "password.reset": "Reset a password",
    "sign-in": "Signed in",
    "sign-in.refused": "Was refused sign-in",
    "import": "Imported data",
    "token.add": "Made an API token",
    "token.revoke": "Revoked an API token",
    "backup": "Made a backup",
    "restore": "Restored a backup",
}


def in_words(action: str) -> str:
    return IN_WORDS.get(action) or action.replace(".", ": ").replace("_", " ").capitalize()


@router.get("/audit")
def audit_log(request: Request, db: Db, viewer: Administrator, action: str = "", q: str = "") -> Response:
    def narrowed(query: Select[*tuple[Any, ...]]) -> Select[*tuple[Any, ...]]:
        if action:
            query = query.where(AuditEntry.action == action)
        if text := q.strip():
            authors = select(Account.id).where(Account.name.icontains(text, autoescape=True))
            named = WorkerRow.name.icontains(text, autoescape=True) | (WorkerRow.badge == text)
            workers = select(WorkerRow.id).where(named)
            query = query.where(AuditEntry.account_id.in_(authors) | AuditEntry.worker_id.in_(workers))
        return query

    page = page_of(request, db.scalar(narrowed(select(func.count(AuditEntry.id)))) or 0)
    entries = (
        select(AuditEntry, Account.name, WorkerRow, LineRow.name)
        .outerjoin(Account, Account.id == AuditEntry.account_id)
        .outerjoin(WorkerRow, WorkerRow.id == AuditEntry.worker_id)
        .outerjoin(LineRow, LineRow.id == AuditEntry.line_id)
        .order_by(AuditEntry.id.desc())
    )
    actions = db.scalars(select(AuditEntry.action).distinct().order_by(AuditEntry.action))
    return render(
        request,
        "accounts/audit.html",
        rows=db.execute(narrowed(entries).offset(page.offset).limit(page.size)).all(),
        page=page,
        form=Form({"action": action, "q": q}),
        actions=[(name, in_words(name)) for name in actions],
        in_words=in_words,
    )
