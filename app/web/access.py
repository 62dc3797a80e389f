"""What a page asks for in its signature: the database, and a viewer of some role."""

from collections.abc import AsyncIterator, Iterator
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from sqlalchemy.orm import Session

from app.store.viewer import Viewer
from app.web.sessions import READING_METHODS, database_for, viewer_of

__all__ = ["Administrator", "Db", "Medical", "Planner", "Staff", "Viewer", "require_line", "turn"]


async def turn(request: Request) -> AsyncIterator[None]:
    # Waiting here costs no thread. Otherwise waiting writers could take every thread, and the one that
    # holds the database's lock would have none left to finish on.
    reads = request.method in READING_METHODS
    async with request.app.state.readers if reads else request.app.state.writers:
        yield


def _session(request: Request, _: Annotated[None, Depends(turn, scope="function")]) -> Iterator[Session]:
    writing = request.method not in READING_METHODS
    with database_for(request).session(writing=writing) as session:
        yield session
        if writing and not getattr(request.state, "refused", False):
            session.commit()


# Read-only for GET. Otherwise one transaction, which commits before the answer is sent, unless the page
# raises or is rendered with an error status.
Db = Annotated[Session, Depends(_session, scope="function")]


def _staff(request: Request) -> Viewer:
    viewer = viewer_of(request)
    if viewer is None:
        raise HTTPException(401, "Sign in first.")
    return viewer


Staff = Annotated[Viewer, Depends(_staff)]


async def _planner(viewer: Staff) -> Viewer:
    if not viewer.can_plan:
        raise HTTPException(403, "This page is for planners. An administrator can change your role.")
    return viewer


async def _administrator(viewer: Staff) -> Viewer:
    if not viewer.is_admin:
        raise HTTPException(403, "This page is for administrators.")
    return viewer


async def _medical(viewer: Staff) -> Viewer:
    if not viewer.medical:
        raise HTTPException(403, "This page needs medical access, which an administrator can grant.")
    return viewer


Planner = Annotated[Viewer, Depends(_planner)]  # administrators may plan too
Administrator = Annotated[Viewer, Depends(_administrator)]
Medical = Annotated[Viewer, Depends(_medical)]  # never a supervisor


def require_line(viewer: Viewer, line_id: int) -> None:
    if not viewer.may_see_line(line_id):
        raise HTTPException(
            403, "This is not one of your lines. An administrator can add it to your account."
        )
