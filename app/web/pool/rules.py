"""The printable rules of thumb."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from fastapi import APIRouter, HTTPException, Request, Response

from app.insight.patterns import OPEN, Branch, frequency_table, sequence_tree, templates
from app.insight.rule_sentences import reliability_in_words, sentences
from app.insight.rules_of_thumb import GroupRules, group_name
from app.web.access import Db, Planner
from app.web.lookup import line_or_404
from app.web.paging import page_of
from app.web.pool.stored import StoredPool, pool_or_404
from app.web.rendering import render

router = APIRouter()
GROUPS_A_PAGE = 24
TEMPLATES_SHOWN = 2
STATIONS_SHOWN = 20
FAVOURITES = 2


@dataclass
class Section:
    """What the page says about one worker or capacity group. Stations are numbers."""

    number: int
    pool: StoredPool
    group: GroupRules

    def __post_init__(self) -> None:
        line = self.pool.line
        self.name, self.sentences = group_name(line, self.group), sentences(line, self.group.hours)
        self.days = self.pool.days[:, self.group.workers].reshape(-1, len(line.periods))
        self.counts = frequency_table(self.days, len(line.stations))
        self.distinct = int(self.counts[0].sum())

    @property
    def favourites(self) -> list[list[tuple[int, float]]]:
        """For each period, the commonest stations with their shares of the distinct days."""
        return [
            [(int(s), row[s] / self.distinct) for s in np.argsort(-row, kind="stable")[:FAVOURITES] if row[s]]
            for row in self.counts
        ]

    @cached_property
    def table(self) -> dict[int, list[int]]:
        totals = self.counts.sum(axis=0)
        commonest = sorted(np.argsort(-totals, kind="stable")[:STATIONS_SHOWN].tolist())
        return {station: self.counts[:, station].tolist() for station in commonest if totals[station]}

    @property
    def tree(self) -> list[list[tuple[Branch, int]]]:
        """As the rows of a table: the branches that start in each row, with how many rows they span."""
        return list(_tree_rows(sequence_tree(self.days)))


def _tree_rows(branches: tuple[Branch, ...]) -> Iterator[list[tuple[Branch, int]]]:
    for branch in branches:
        first, *rest = list(_tree_rows(branch.then)) or [[]]
        yield [(branch, 1 + len(rest)), *first]
        yield from rest


@router.get("/lines/{line_id}/pool/rules")
def rules_of_thumb(
    request: Request,
    db: Db,
    viewer: Planner,
    line_id: int,
    run: int | None = None,
    by: str = "",
    detail: str = "",
) -> Response:
    grouped = by == "group"
    if grouped and not viewer.medical:
        raise HTTPException(
            403, "Who is in which capacity group is medical data, so this needs medical access."
        )
    pool = pool_or_404(db, viewer, line_or_404(db, line_id), run, medical=grouped)
    guide = (pool.guide_by_group if grouped else None) or pool.guide
    page = page_of(request, len(guide.groups), GROUPS_A_PAGE)
    sections = [Section(number, pool, group) for number, group in page.of(list(enumerate(guide.groups)))]
    return render(
        request,
        "pool/rules.html",
        line_id=line_id,
        pool=pool,
        grouped=grouped,
        page=page,
        sections=sections,
        detail=detail,
        detailed=[section for section in sections if detail in ("all", str(section.number))] or sections[:1],
        reliability=guide.reliability,
        verdict=reliability_in_words(guide.reliability, pool.run.parameters["within"]),
        keys=[*pool.line.station_index, None],
        shown_workers=sorted(worker for section in sections for worker in section.group.workers)[
            :GROUPS_A_PAGE
        ],
        templates=templates(pool.days)[:TEMPLATES_SHOWN],
        open_cell=OPEN,
    )
