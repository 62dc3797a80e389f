"""Aims in plain words, and the goals that they stand for.

Scores come in unrelated units: places in a ranking grow with the size of the line, fatigue does not. Added up
as they are, the largest would decide alone. So each is divided by its leverage: how much it typically changes
when two workers exchange their stations for one period.
"""

import math
import random
from collections.abc import Mapping
from dataclasses import dataclass

from app.measures import registry
from app.model import Day, Line
from app.model.limits import MOST_GOAL_LEVELS

Goal = tuple[dict[str, float], ...]
EXCHANGES_SAMPLED = 400
STRAINS = ("fatigue", "risk")
SKILLS = ("competence", "misfit")
SECOND_PLACE = 0.25  # strain still counts under another aim, or favourites would keep their station all day


@dataclass(frozen=True)
class Aim:
    key: str
    label: str
    explanation: str
    importance: Goal  # before scaling; empty where the line lacks the data

    @property
    def available(self) -> bool:
        return bool(self.importance)


def informative_scores(line: Line) -> set[str]:
    """The scores for which the line has data that can tell one plan from another."""
    names = {name for name, score in registry.scores().items() if score.has_data(line)} | {"repeats"}
    if not any(worker.ranking for worker in line.workers):
        names.discard("preference")
    if not any(station.skills or station.competence_order for station in line.stations):
        names.discard("competence")
    if not any(station.demand for station in line.stations):
        names.discard("fatigue")
    if "fatigue" in names:
        names.add("peak_fatigue")
    if line.hazards:
        names |= {"peak", "spread"}
    return names


def aims_for(line: Line) -> list[Aim]:
    """The four main aims, available or not, then those that only some lines have a use for."""
    known = informative_scores(line)
    if not any(station.demands for station in line.stations):
        known.discard("misfit")  # worked out from movements alone, it says nothing about skills
    strains, skills = [s for s in STRAINS if s in known], [s for s in SKILLS if s in known]
    wishes = ["preference"] if "preference" in known else []

    def shared(names: list[str], importance: float = 1.0) -> dict[str, float]:
        return {name: importance / len(names) for name in names}

    def led_by(names: list[str]) -> Goal:
        return (shared(names) | shared(strains or ["repeats"], SECOND_PLACE),) if names else ()

    def aim(key: str, label: str, does: str, needs: str, importance: Goal) -> Aim:
        return Aim(key, label, does if importance else needs, importance)

    mixed = sum(map(bool, (strains, wishes, skills))) > 1
    aims = [
        aim(
            "balanced",
            "Balanced",
            "Strain, wishes and skills count alike, as far as they are known.",
            "Needs two of these: movements, rankings, helpful skills.",
            (shared(strains or ["repeats"]) | shared(wishes) | shared(skills),) if mixed else (),
        ),
        aim(
            "fatigue",
            "Least fatigue",
            "A strained part of the body gets rest at the next station.",
            "Needs the movements or risk levels of the stations.",
            (shared(strains[:1]),) if strains else (),
        ),
        aim(
            "wishes",
            "Workers' wishes",
            "People get the stations that they ranked highest. Strain counts a little.",
            "Needs rankings from the workers.",
            led_by(wishes),
        ),
        aim(
            "skills",
            "Best skills",
            "Each station gets those best suited to it. Strain counts a little.",
            "Needs the skills that help at the stations.",
            led_by(skills),
        ),
    ]
    return aims + _special_aims(line, strains)


def _special_aims(line: Line, strains: list[str]) -> list[Aim]:
    aims = []
    then: Goal = ({strains[0]: 1.0},) if strains else ()
    if line.hazards:
        words = "The highest dose is kept as far under its limit as it can be."
        aims.append(Aim("exposure", "Lowest exposure", words, ({"peak": 1.0}, *then)))
        if len(line.workers) > sum(station.crew for station in line.stations):
            words = "The smallest crew that keeps every limit."
            aims.append(Aim("crew", "Fewest people", words, ({"crew": 1.0}, {"peak": 1.0})))
    if not strains:
        words = "Everyone sees as many different stations as they can."
        aims.append(Aim("variety", "Most variety", words, ({"repeats": 1.0},)))
    return aims


def leverage(line: Line, score: str) -> float:
    """The root mean square of a score's change under random exchanges. The same line gives the same value."""
    of_day = registry.scores()[score].of_day
    stations = [station for station in line.stations if station.crew]
    if len(stations) < 2 or len(line.workers) < 2:
        return 0.0
    chance, periods = random.Random(0), len(line.periods)
    samples = max(50, min(EXCHANGES_SAMPLED, EXCHANGES_SAMPLED * 16 // periods**2))
    changes = []
    for _ in range(samples):
        one, other = chance.sample(line.workers, 2)
        first: Day = tuple(chance.choices(stations, k=periods))
        second: Day = tuple(chance.choices(stations, k=periods))
        at = chance.randrange(periods)
        before = of_day(line, one, first) + of_day(line, other, second)
        after = of_day(line, one, (*first[:at], second[at], *first[at + 1 :]))
        after += of_day(line, other, (*second[:at], first[at], *second[at + 1 :]))
        changes.append(after - before)
    typical = math.hypot(*changes) / math.sqrt(samples)
    return typical if typical > 1e-9 else 0.0


def _scaled(line: Line, level: Mapping[str, float]) -> dict[str, float]:
    if len(level) == 1:
        return dict(level)
    # A score that no exchange moved in the sample is left at its face value.
    weights = {name: importance / (leverage(line, name) or 1.0) for name, importance in level.items()}
    unit = next(iter(weights.values()))
    return {name: float(f"{weight / unit:.2g}") for name, weight in weights.items()}


def goal_for(line: Line, aim: Aim) -> Goal:
    """The aim's first score has weight 1."""
    return tuple(_scaled(line, level) for level in aim.importance)


def goal_in_words(goal: Goal) -> str:
    labels = registry.score_labels()

    def level_in_words(level: Mapping[str, float]) -> str:
        plain = all(weight == 1 for weight in level.values())
        return " + ".join(
            labels[name].lower() + ("" if plain else f" × {weight:g}") for name, weight in level.items()
        )

    return ", then ".join(level_in_words(level) for level in goal)


def with_short_walks(line: Line, goal: Goal) -> Goal:
    """Walking joins the last level in second place. It follows a level that exchanges cannot be scaled to."""
    *first, last = goal
    if "walking" in last:
        return goal
    sizes = [abs(weight) * leverage(line, name) for name, weight in last.items() if name in registry.scores()]
    if len(sizes) < len(last) or not any(sizes):
        return (*goal, {"walking": 1.0}) if len(goal) < MOST_GOAL_LEVELS else goal
    weight = SECOND_PLACE * max(sizes) / (leverage(line, "walking") or 1.0)
    return (*first, last | {"walking": float(f"{weight:.2g}")})
