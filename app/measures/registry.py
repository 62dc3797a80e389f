"""Every score, rule and kind of hazard, gathered from their files."""

from functools import cache

from app.discovery import modules_in
from app.measures.hazard_kind import HazardKind
from app.measures.measure import Rule, Score
from app.model.line import Line, per_line

# These are no sums over workers, so check and solver each work them out from the others.
WHOLE_PLAN_SCORES = {
    "peak": "Highest share of a limit",
    "spread": "Unevenness of exposure",
    "peak_fatigue": "Highest fatigue",
}


@cache
def scores() -> dict[str, Score]:
    return {score.name: score for module in modules_in("app.measures.scores") for score in module.SCORES}


def score_labels() -> dict[str, str]:
    """Every score that a goal may name."""
    return {name: score.label for name, score in scores().items()} | WHOLE_PLAN_SCORES


def higher_is_better(score: str) -> bool:
    return score in scores() and scores()[score].higher_is_better


def direction(score: str) -> float:
    """The weight that turns a score into one to minimise."""
    return -1.0 if higher_is_better(score) else 1.0


@cache
def rules() -> tuple[Rule, ...]:
    return tuple(rule for module in modules_in("app.measures.rules") for rule in module.RULES)


@cache
def hazard_kinds() -> dict[str, type[HazardKind]]:
    modules = modules_in("app.measures.hazards")
    return {kind.kind: kind for module in modules for kind in getattr(module, "KINDS", ())}


@per_line
def hazards_of(line: Line) -> dict[str, HazardKind]:
    return {name: hazard_kinds()[hazard.kind](line, name) for name, hazard in line.hazards.items()}
