"""The planning form: what it offers for a line, and the line that a filled-in form asks for."""

from typing import Any

from app.insight.aims import (
    Aim,
    Goal,
    aims_for,
    goal_for,
    goal_in_words,
    informative_scores,
    with_short_walks,
)
from app.measures import registry
from app.measures.soundness import require_sound
from app.model import InputError, Line
from app.model.base import fold
from app.model.limits import MOST_GOAL_LEVELS, MOST_PERIODS, MOST_RUN_SECONDS
from app.model.settings import FatigueSettings
from app.solve.options import DEFAULT_SECONDS
from app.web.forms import Form
from app.web.planning.methods import methods, read_settings

OWN = "own"
MOST_WEIGHT, MOST_STEPS = 1_000_000, 10_000_000


def offered_aims(line: Line, has_own_goal: bool) -> list[Aim]:
    """A goal that the line brought along comes first, unless one of the aims says the same."""
    aims = aims_for(line)
    if has_own_goal and not _same_aim(line, aims):
        words = goal_in_words(line.goal)
        aims.insert(0, Aim(OWN, "The line's own goal", f"From its file: {words}.", line.goal))
    return aims


def _same_aim(line: Line, aims: list[Aim]) -> Aim | None:
    unscaled = all(len(level) == 1 for level in line.goal)
    return next((aim for aim in aims if unscaled and aim.importance == line.goal), None)


def _goal_of(line: Line, aim: Aim) -> Goal:
    return line.goal if aim.key == OWN else goal_for(line, aim)


def weighable_scores(line: Line) -> dict[str, str]:
    usable = informative_scores(line) | (line.goal_scores & registry.score_labels().keys())
    return {name: label for name, label in registry.score_labels().items() if name in usable}


def movements_of(line: Line) -> dict[str, str]:
    """Folded name → name, for the movements that some station demands."""
    names = (name for s in line.stations for name in (*(s.movements or ()), *(s.frequencies or ())))
    demanded = {movement for station in line.stations for movement in station.demand}
    return {fold(name): name for name in names if fold(name) in demanded}


def usual_choices(line: Line, aims: list[Aim], has_own_goal: bool) -> dict[str, object]:
    aim = (has_own_goal and _same_aim(line, aims)) or next(aim for aim in aims if aim.available)
    fatigue = line.settings.fatigue
    values: dict[str, object] = {
        "aim": aim.key,
        "rotation": line.rules.rotation,
        "ring_size": line.rules.ring_size,
        "threshold": fatigue.threshold,
        "divisor": fatigue.divisor,
        "method": "auto",
        "seconds": DEFAULT_SECONDS,
        "seed": 0,
    }
    values |= {f"movement.{fold(name)}": weight for name, weight in fatigue.weights.items()}
    for level, weights in enumerate(_goal_of(line, aim), 1):
        for name, weight in weights.items():
            values |= {f"weight.{name}": abs(weight), f"level.{name}": level}
    return values


def _typed_goal(form: Form, line: Line) -> Goal:
    levels: dict[int, dict[str, float]] = {}
    for name in weighable_scores(line):
        weight = form.number(f"weight.{name}", least=0, most=MOST_WEIGHT)
        level = form.integer(f"level.{name}", least=1, most=MOST_GOAL_LEVELS) or 1
        if weight:
            levels.setdefault(level, {})[name] = -weight if registry.higher_is_better(name) else weight
    if not levels:
        form.reject("own_weights", "Give at least one score a weight above 0, or untick this.")
    return tuple(levels[level] for level in sorted(levels))


def _read_goal(form: Form, line: Line, aims: list[Aim]) -> tuple[Goal, str]:
    if form.flag("own_weights"):
        return _typed_goal(form, line), "Own weights"
    by_key = {aim.key: aim for aim in aims}
    aim = by_key.get(form.choice("aim", by_key) or "")
    if aim is None or not aim.available:
        form.reject("aim", f"This shift lacks the data for that aim. {aim.explanation if aim else ''}")
        return (), ""
    goal = _goal_of(line, aim)
    if form.flag("short_walks") and "walking" in informative_scores(line):
        return with_short_walks(line, goal), f"{aim.label}, short walks"
    return goal, aim.label


def _read_fatigue(form: Form, line: Line) -> FatigueSettings:
    usual = line.settings.fatigue
    if "threshold" not in form.values:
        return usual
    threshold = form.number("threshold", least=0, most=3)
    weights = {
        name: form.number(f"movement.{key}", least=0, most=1_000) for key, name in movements_of(line).items()
    }
    return FatigueSettings(
        threshold=usual.threshold if threshold is None else threshold,
        divisor=form.number("divisor", least=0.01, most=1_000) or usual.divisor,
        weights={name: weight for name, weight in weights.items() if weight is not None},
    )


def read_line(form: Form, line: Line, aims: list[Aim]) -> tuple[Line, str]:
    """The line as it is to be planned, and a name for the run. Both count only if the form is still `ok`."""
    rotation = form.choice("rotation", ("cyclic", "free"))
    ring_size = form.integer("ring_size", least=2, most=MOST_PERIODS) if rotation == "cyclic" else None
    line = line.changed(
        rules=line.rules.changed(rotation=rotation or "free", ring_size=ring_size),
        settings=line.settings.changed(fatigue=_read_fatigue(form, line)),
    )
    goal, aim = _read_goal(form, line, aims)
    line = line.changed(goal=goal)
    if form.ok:
        try:
            require_sound(line)
        except InputError as error:
            form.add_faults(error)
    return line, f"{aim}, {rotation}"


def read_options(form: Form) -> dict[str, Any]:
    method = methods()[form.choice("method", methods(), required=False) or "auto"]
    steps = form.integer("iterations", least=1, most=MOST_STEPS)
    seconds = form.number("seconds", least=0.1, most=MOST_RUN_SECONDS)
    return {
        "method": method.key,
        "method_parameters": read_settings(form, method),
        "iterations": steps,
        "seconds": seconds or (None if steps else DEFAULT_SECONDS),
        "seed": form.integer("seed") or 0,
    }
