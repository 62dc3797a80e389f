"""What the API's routes share: who is calling, paging, and the kinds of value."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Generic, TypeVar

from fastapi import APIRouter, Depends, HTTPException, Query, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field
from sqlalchemy import Select
from sqlalchemy.orm import InstrumentedAttribute

from app.model.base import Text
from app.store.api_tokens import token_holder
from app.store.tables.base import LARGEST_ID
from app.store.tables.workers import WorkerRow
from app.store.viewer import Viewer
from app.web.sessions import READING_METHODS, database_for

PREFIX = "/api/v1"
MOST_DAYS = 366
Item = TypeVar("Item")
Row = TypeVar("Row")


def _iso_date(value: object) -> dt.date:
    try:
        date = dt.date.fromisoformat(value if isinstance(value, str) else "")
    except ValueError:
        raise ValueError("must be a date such as 2027-03-31") from None
    if not 1970 <= date.year < 2200:
        raise ValueError("must be in a year from 1970 to 2199")
    return date


Id = Annotated[int, Field(ge=1, le=LARGEST_ID)]
Date = Annotated[dt.date, BeforeValidator(_iso_date)]
Name = Annotated[Text, Field(min_length=1), AfterValidator(lambda text: " ".join(text.split()))]


class Sent(BaseModel):
    """What a caller sends. A misspelt key is an error, or it would be dropped unseen."""

    model_config = ConfigDict(extra="forbid", strict=True, use_attribute_docstrings=True)


class Answer(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


class Problem(Answer):
    detail: str
    """What is wrong, with its place. One fault on each line."""


class Page(Answer, Generic[Item]):
    items: list[Item]
    next: int | None
    """Send this as `after` to get the next page. Null on the last page."""


def api_router(tag: str) -> APIRouter:
    causes = {
        400: "The request cannot be read.",
        401: "The token is missing, wrong or revoked.",
        403: "The token or its account may not do this.",
        404: "There is no such record.",
        409: "It conflicts with what is stored.",
        413: "The request is too large.",
        422: "A value is wrong. Nothing was saved.",
        429: "Too many requests. Wait for the seconds in Retry-After.",
    }
    responses: Any = {status: {"model": Problem, "description": cause} for status, cause in causes.items()}
    return APIRouter(
        prefix=PREFIX, tags=[tag], responses=responses, generate_unique_id_function=lambda route: route.name
    )


_bearer = HTTPBearer(scheme_name="token", description="Made on the page API tokens.", auto_error=False)


def _caller(
    request: Request, sent: Annotated[HTTPAuthorizationCredentials | None, Depends(_bearer)]
) -> Viewer:
    with database_for(request).read() as db:
        found = sent and token_holder(db, sent.credentials)
    if not found:
        message = "Send a valid token in the header Authorization: Bearer TOKEN. Make one at /tokens."
        raise HTTPException(401, message, {"WWW-Authenticate": "Bearer"})
    viewer, token = found
    request.state.viewer = viewer
    if request.method not in READING_METHODS and not token.may_write:
        raise HTTPException(403, "This token may only read.")
    return viewer


Caller = Annotated[Viewer, Depends(_caller)]


async def _planner(viewer: Caller) -> Viewer:
    if not viewer.can_plan:
        raise HTTPException(403, "This needs the token of a planner or an administrator.")
    return viewer


PlanningCaller = Annotated[Viewer, Depends(_planner)]


@dataclass
class _Paging:
    """By id, so that records added in between shift no page."""

    limit: Annotated[int, Query(ge=1, le=500, description="The most items on a page.")] = 100
    after: Annotated[int, Query(ge=0, le=LARGEST_ID, description="`next` from the page before.")] = 0

    def of(self, query: Select[Row], id_column: InstrumentedAttribute[int]) -> Select[Row]:
        return query.where(id_column > self.after).order_by(None).order_by(id_column).limit(self.limit)

    def next(self, ids: Sequence[int]) -> int | None:
        return ids[-1] if len(ids) == self.limit else None


Paging = Annotated[_Paging, Depends()]


@dataclass
class _Dates:
    first: Annotated[Date, Query(description="The first day. A shift belongs to the day on which it starts.")]
    last: Annotated[Date | None, Query(description="The last day, within a year. Default: `first`.")] = None

    def __post_init__(self) -> None:
        self.until = self.last or self.first
        if not 0 <= (self.until - self.first).days < MOST_DAYS:
            raise HTTPException(422, "last: must be on or after first, and within a year of it.")


Dates = Annotated[_Dates, Depends()]
OfLine = Annotated[int | None, Query(ge=1, le=LARGEST_ID, description="Only this line.")]
OfWorker = Annotated[int | None, Query(ge=1, le=LARGEST_ID, description="Only this worker.")]


class WorkerRef(Answer):
    id: int
    badge: str | None
    name: str

    @staticmethod
    def of(row: WorkerRow) -> "WorkerRef":
        return WorkerRef(id=row.id, badge=row.badge, name=row.name)


class StationRef(Answer):
    id: int
    name: str
