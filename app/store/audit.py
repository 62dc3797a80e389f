"""Writes the audit log."""

from sqlalchemy.orm import Session

from app.store.database import writing
from app.store.tables.audit import AuditEntry
from app.store.viewer import Viewer


def record(
    db: Session,
    viewer: Viewer | None,
    action: str,
    *,
    worker_id: int | None = None,
    line_id: int | None = None,
    detail: str = "",
) -> None:
    """Log `action` ("medical.read", "medical.change", …). A change and its entry commit together.

    `detail` says where, such as "workbook export". It must hold no worker's name and no medical fact.
    """
    account_id = viewer.id if viewer else None
    with writing(db) as session:
        session.add(
            AuditEntry(
                account_id=account_id, action=action, worker_id=worker_id, line_id=line_id, detail=detail
            )
        )
