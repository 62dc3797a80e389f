"""Scores as these pages show them."""

from collections.abc import Callable, Iterable

from app.insight.aims import informative_scores
from app.measures import registry
from app.measures.registry import direction
from app.model import Line
from app.web.template_helpers import number, percent

_DIGITS = {"crew": 0, "repeats": 0, "spread": 4}
_UNITS = {
    "crew": "people",
    "peak": "of the limit",
    "spread": "variance",
    "preference": "places in rankings",
    "competence": "places in order of skill",
    "repeats": "pairs of periods",
    "walking": "metres",
}


class Scores:
    """The scores that say something about a line, those of its goal first."""

    def __init__(self, line: Line) -> None:
        self.labels = registry.score_labels()
        goal = [name for level in line.goal for name, weight in level.items() if weight]
        others = informative_scores(line) - {"spread"}
        if not any(station.demands for station in line.stations):  # they would only restate the movements
            others -= {"misfit", "shortfall", "turnover"}
        if len(line.workers) <= sum(station.crew for station in line.stations):
            others.discard("crew")
        self.goal = list(dict.fromkeys(goal))
        self.names = list(dict.fromkeys([*goal, *(name for name in self.labels if name in others)]))

    def among(self, known: Iterable[str]) -> list[str]:
        there = set(known)
        return [name for name in self.names if name in there]

    @staticmethod
    def unit(name: str) -> str:
        return _UNITS.get(name, "points")

    @staticmethod
    def better(name: str) -> str:
        return "higher is better" if direction(name) < 0 else "lower is better"

    @staticmethod
    def value(name: str, value: float | None) -> str:
        if name == "walking":
            return f"{number(value, 0)}\u00a0m"
        return percent(value, 1) if name == "peak" else number(value, _DIGITS.get(name, 1))

    @staticmethod
    def tick(name: str) -> Callable[[float], str]:
        return lambda value: f"{100 * value:.6g}\u00a0%" if name == "peak" else f"{value:.8g}"

    @staticmethod
    def verdict(name: str, change: float) -> str:
        return "" if not change else "better" if change * direction(name) < 0 else "worse"

    def change(self, name: str, change: float) -> str:
        return ("+" if change > 0 else "−" if change < 0 else "±") + self.value(name, abs(change))
