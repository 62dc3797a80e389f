"""Filters and functions that every template may use."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any
from urllib.parse import quote, urlencode

from markupsafe import Markup
from starlette.requests import Request

from app.measures.hazard_scale import share_in_words
from app.model import Finding, Line, Pin, Plan, Station, Worker
from app.web.plant.listing import natural
from app.wording import duration, plural

STATION_COLOURS = 12  # the classes st-0 … st-11 in plans.css


def number(value: float | None, digits: int = 1) -> str:
    """A missing value is a dash, never 0. Thousands are parted by a space, which no country misreads."""
    if value is None or not math.isfinite(value):
        return "–"
    return f"{value:z,.{digits}f}".replace(",", "\u202f").replace("-", "−")


def percent(share: float | None, digits: int = 0) -> str:
    return "–" if share is None or not math.isfinite(share) else f"{number(100 * share, digits)}\u00a0%"


def of_limit(share: float | None) -> str:
    """A dose as a share of its limit. One that is over never reads as 100 %."""
    return "–" if share is None else share_in_words(share, 0)


def attributes(values: Mapping[str, object]) -> Markup:
    """Keyword arguments as HTML attributes: `hx_get` becomes `hx-get`, and None or False is left out."""
    return Markup().join(
        Markup(' {}="{}"').format(name.replace("_", "-"), "" if value is True else value)
        for name, value in values.items()
        if value is not None and value is not False
    )


def field_id(name: str) -> str:
    return "field-" + quote(name, safe="").replace("%", "_")


def with_query(request: Request, **changes: object) -> str:
    """This page's address with some parameters replaced. None removes one."""
    kept = [(name, value) for name, value in request.query_params.multi_items() if name not in changes]
    query = urlencode(kept + [(name, str(value)) for name, value in changes.items() if value is not None])
    return f"{request.url.path}?{query}" if query else request.url.path


def station_class(line: Line, key: str | None) -> str:
    return "st-free" if key is None else f"st-{line.station_index[key] % STATION_COLOURS}"


def cells_of(marks: Iterable[Pin | Finding]) -> set[tuple[str | None, int | None]]:
    return {(mark.worker, mark.period) for mark in marks}


def by_name(workers: Iterable[Worker]) -> list[Worker]:
    return sorted(workers, key=lambda worker: natural(worker.name))


def crews_by_station(line: Line, plan: Plan) -> list[tuple[Station | None, list[list[Worker]]]]:
    """Who is at each station in each period. A last row without a station holds those who are free."""
    keys: list[str | None] = [*line.station_index, None]
    crews: dict[str | None, list[list[Worker]]] = {key: [[] for _ in line.periods] for key in keys}
    for worker in line.workers:
        for period, key in enumerate(plan[worker.key]):
            if key is not None or worker.is_present(period):
                crews[key][period].append(worker)
    rows: list[tuple[Station | None, list[list[Worker]]]] = [(s, crews[s.key]) for s in line.stations]
    return [*rows, (None, crews[None])] if any(crews[None]) else rows


FILTERS: dict[str, Callable[..., Any]] = {
    helper.__name__: helper for helper in (number, percent, of_limit, duration, plural, attributes, by_name)
}
GLOBALS: dict[str, Callable[..., Any]] = {
    helper.__name__: helper for helper in (field_id, with_query, station_class, cells_of, crews_by_station)
}
