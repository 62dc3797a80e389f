"""A line's hazards, and what is still missing for each."""

import math
from typing import Any

from fastapi import APIRouter, Request, Response

from app.measures.hazard_scale import HazardScale
from app.measures.hazards.substances import NOTICE
from app.measures.registry import hazard_kinds
from app.store.hazards import measurement_gap, scale_of
from app.store.limitations import in_force
from app.store.line_records import LineRecords, load_line
from app.web.access import Db, Planner
from app.web.hazards.common import hazard_url
from app.web.lookup import line_or_404
from app.web.rendering import render
from app.wording import listed

router = APIRouter()
MOST_USED = ("noise", "jsi", "ocra", "vibration", "sum")


def _place_in_the_list(kind: type[HazardScale]) -> int:
    return (*MOST_USED, kind.kind).index(kind.kind)


def _lacking_personal_data(scale: HazardScale, records: LineRecords) -> list[str]:
    """Where everyone needs an entry, the lack of one tells nothing about a person's health."""
    if not scale.personal and (math.isfinite(scale.shared_limit) or not scale.enforce):
        return []
    keys = ("hazard_capacity",) if scale.personal else ("hazard_capacity", "limits")
    medical = {
        id_: in_force(records.limitations[id_], records.today, records.today) for id_ in records.members
    }
    return [
        records.workers[id_].label
        for id_, known in medical.items()
        if id_ in records.workers and not any(scale.name in known.get(key, ()) for key in keys)
    ]


def _card(scale: HazardScale, records: LineRecords) -> dict[str, Any]:
    shifts = [shift for shift in records.shifts if not shift.archived]
    return {
        "scale": scale,
        "limit": scale.describe(scale.shared_limit) if math.isfinite(scale.shared_limit) else None,
        "unmeasured": [s.label for s in records.stations if measurement_gap(scale, s, shifts)],
        "lacking": _lacking_personal_data(scale, records),
    }


@router.get("/lines/{line_id}/hazards")
def hazards(request: Request, db: Db, viewer: Planner, line_id: int) -> Response:
    records = load_line(db, line_or_404(db, line_id))
    return render(
        request,
        "hazards/overview.html",
        line=records.line,
        stations=len(records.stations),
        cards=[
            _card(scale_of(name, definition), records) for name, definition in records.line.hazards.items()
        ],
        kinds=sorted(hazard_kinds().values(), key=_place_in_the_list),
        notice=NOTICE,
        hazard_url=hazard_url,
        listed=listed,
    )
