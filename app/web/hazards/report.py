"""The printable assessment report: inputs, method, sources, limits and results."""

from importlib.metadata import version
from typing import Any

from fastapi import APIRouter, Request, Response

from app.insight.aims import goal_in_words
from app.measures.hazard_kind import HazardKind
from app.measures.measurements import by_clock
from app.measures.registry import hazards_of, score_labels
from app.store.hazards import measurement_in_words
from app.web.access import Db, Planner
from app.web.hazards.exposure import assessment
from app.web.hazards.typed_fields import fields_of
from app.web.rendering import render
from app.web.run_access import load_plan

router = APIRouter()


def _settings(hazard: HazardKind) -> list[tuple[str, str, bool]]:
    """Each with its label, its value in words, and whether it is an unconfirmed default."""
    settings = []
    for field in fields_of(hazard.options_type):
        value = getattr(hazard.options, field.key)
        if value is not None and hazard.uses(field.key):
            unit = "" if "–" in field.unit else field.unit  # a range such as 0–7 is only a hint
            number = f"{value:g} {unit}".strip() if field.is_number else str(value)
            told = dict(field.choices).get(str(value), number)
            settings.append((field.label, told, field.unconfirmed and value == field.default))
    if hazard.when_free is not None:
        settings.append(("While someone is free", hazard.describe_value(hazard.when_free), False))
    return settings


def _inputs(hazard: HazardKind) -> dict[str, Any]:
    line = hazard.line
    return {
        "settings": _settings(hazard),
        "stations": [
            (
                line.label(station),
                measurement_in_words(hazard, by_clock(station.exposure[hazard.name], line.periods)),
            )
            for station in line.stations
        ],
    }


@router.get("/plans/{plan_id}/report")
def report(request: Request, db: Db, viewer: Planner, plan_id: int, medical: str = "") -> Response:
    view = load_plan(db, viewer, plan_id, medical=medical != "no")
    return render(
        request,
        "hazards/report.html",
        inputs={name: _inputs(hazard) for name, hazard in hazards_of(view.line).items()},
        confidential=not view.redacted and view.holds_medical_data,
        goal=goal_in_words(view.line.goal),
        score_labels=score_labels(),
        version=version("ergorota"),
        **assessment(db, viewer, view),
    )
