"""The link behind a line's wall display."""

from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.store.tables.lines import LineRow
from app.store.tables.published import WallLinkRow
from app.store.tables.workers import new_link_token


def wall_token(session: Session, line_id: int) -> str | None:
    return session.scalar(select(WallLinkRow.token).where(WallLinkRow.line_id == line_id))


def line_on_wall(session: Session, token: str) -> LineRow | None:
    if not (token.isascii() and token.isprintable()):
        return None
    return session.scalar(select(LineRow).join(WallLinkRow).where(WallLinkRow.token == token))


def create_wall_link(session: Session, line_id: int) -> None:
    if wall_token(session, line_id) is None:
        session.add(WallLinkRow(line_id=line_id, token=new_link_token()))


def revoke_wall_link(session: Session, line_id: int) -> None:
    session.execute(delete(WallLinkRow).where(WallLinkRow.line_id == line_id))
