"""What is evened out over days: strain, heavy stations, unmet wishes, and work against free periods.

Each is a rate per hour at work, so time off earns nobody a harder week. The past counts as what a person bore
beyond the team's mean rate of that time, so a newcomer owes nothing and is owed nothing.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from app.measures import registry
from app.measures.arrays import Cost, Floats, Ints, Problem
from app.model import Line, Worker
from app.solve.days import Listed, whole_plan
from app.solve.evaluate import Evaluator
from app.solve.problem import build_problem

STRAINS = ("fatigue", "risk")
# Where they pull apart, health comes first. Heavy stations are mostly in the strain already.
IMPORTANCE = {"fatigue": 1.0, "risk": 1.0, "work": 0.5, "heavy": 0.05, "preference": 0.05}
LEAST_SPREAD = 0.02  # of the mean rate; keeps the price finite where all are level


@dataclass(frozen=True)
class Shift:
    """One day's line in numbers."""

    line: Line
    evaluator: Evaluator
    costs: dict[str, Cost]  # by burden
    heaviness: Floats  # [station], 0 … 1
    hours: Floats  # [worker], at work, whether busy or free

    @classmethod
    def of(cls, line: Line) -> "Shift":
        problem, scores = build_problem(line), registry.scores()
        hours = np.array([span.hours for span in line.spans])
        heaviness = _heaviness(line, problem, hours)
        evaluator = Evaluator(problem)
        costs = {name: scores[name].cost(line) for name in STRAINS if scores[name].has_data(line)}
        if any(worker.ranking for worker in line.workers):
            costs["preference"] = scores["preference"].cost(line)
        for name, by_station in (("heavy", heaviness), ("work", np.ones(problem.free))):
            costs[name] = Cost(cells=np.outer(hours, np.append(by_station, 0))[None])
        return cls(line, evaluator, costs, heaviness, problem.present @ hours)


def _heaviness(line: Line, problem: Problem, hours: Floats) -> Floats:
    """The mean of a station's demands, risks and doses, each as a share of the heaviest station's."""
    risk = line.settings.risk
    measures = [
        np.array([sum(station.demand.values()) for station in line.stations], dtype=float),
        np.array(
            [sum(getattr(risk, level) for level in s.risk.values()) for s in line.stations], dtype=float
        ),
    ]
    for dose in problem.doses:
        if dose.limit is not None:
            cells = np.where(np.isfinite(dose.cells), dose.cells, 0)
            measures.append(cells.mean(axis=0).sum(axis=0)[:-1] / hours.sum())
    shares = [measure / measure.max() for measure in measures if measure.max() > 0]
    heaviness: Floats = np.mean(shares, axis=0) if shares else np.zeros(problem.free)
    return heaviness


def _past(burden: str, worker: Worker, shift: Shift, stations_known: bool) -> float | None:
    """The worker's total in their history, or None where that does not say."""
    history, index = worker.history, shift.line.station_index
    if history is None or not history.minutes:
        return None
    if burden not in ("heavy", "work"):
        return history.scores.get(burden)
    if not stations_known:
        return None
    if burden == "work":
        return sum(history.station_minutes.values()) / 60
    usual = float(shift.heaviness.mean())  # for the stations of other lines
    return sum(
        minutes / 60 * (float(shift.heaviness[index[key]]) if key in index else usual)
        for key, minutes in history.station_minutes.items()
    )


@dataclass(frozen=True)
class _Burden:
    name: str
    importance: Floats  # [person]; 0 for those whom it does not concern
    offset: Floats  # [person]; a total of `-offset` over the days is the team's mean rate
    width: Floats  # [person]; this much more is one standard deviation of the rates
    floor: float  # the standing of whoever was best off at the start

    def standing(self, people: Ints | slice, totals: Floats) -> Floats:
        return (totals + self.offset[people]) / self.width[people]

    def price(self, people: Ints | slice, totals: Floats) -> Floats:
        """A square, so the worst off count most. It never falls, so nobody is loaded for evenness' sake."""
        above: Floats = np.maximum(self.standing(people, totals) - self.floor, 0)
        return self.importance[people] * above**2


class Ledger:
    """Who bears what over some days. The plans that it starts from set the scale of each burden."""

    def __init__(self, shifts: Sequence[Shift], plans: Sequence[Ints]) -> None:
        self.shifts = shifts
        people = {w.key: (w, shift) for shift in reversed(shifts) for w in shift.line.workers}
        number = {key: index for index, key in enumerate(people)}
        self._people = [np.array([number[w.key] for w in shift.line.workers]) for shift in shifts]
        self._borne = {name: np.zeros((len(shifts), len(people))) for s in shifts for name in s.costs}
        hours = np.zeros(len(people))
        for day, plan in enumerate(plans):
            hours[self._people[day]] += shifts[day].hours
            self.enter(day, plan)
        self._burdens = list(self._scaled(list(people.values()), hours))

    def _scaled(self, people: Sequence[tuple[Worker, Shift]], hours: Floats) -> Iterator[_Burden]:
        stations_known = any(worker.history and worker.history.station_minutes for worker, _ in people)
        for name, borne in self._borne.items():
            concerned = (hours > 0) & [name != "preference" or bool(w.ranking) for w, _ in people]
            totals = borne.sum(axis=0)
            if not totals[concerned].any():
                continue
            if name == "work" and not any(
                s.evaluator.has_spare and not s.evaluator.unlisted for s in self.shifts
            ):
                continue  # nobody is ever free, or the free periods are shared before all else
            past, past_hours = np.zeros(len(people)), np.zeros(len(people))
            for person, (worker, shift) in enumerate(people):
                total = _past(name, worker, shift, stations_known)
                if concerned[person] and worker.history and total is not None:
                    past[person], past_hours[person] = total, worker.history.minutes / 60
            mean = totals[concerned].sum() / hours[concerned].sum()
            offset = past - past_hours * past.sum() / (past_hours.sum() or 1) - mean * hours
            all_hours = np.where(concerned, hours + past_hours, 1.0)
            rates = ((totals + offset) / all_hours)[concerned]
            spread = max(float(rates.std()), LEAST_SPREAD * mean)
            # Weighted by hours, one more unit costs the same for any two people who stand at the same rate.
            importance = IMPORTANCE[name] * concerned * all_hours / all_hours[concerned].sum()
            yield _Burden(
                name, importance, offset, spread * all_hours, min(float(rates.min()) / spread, -1.0)
            )

    def enter(self, day: int, plan: Ints) -> None:
        shift = self.shifts[day]
        for name, cost in shift.costs.items():
            self._borne[name][day, self._people[day]] = shift.evaluator.cost(cost, whole_plan(plan))

    @property
    def unfairness(self) -> float:
        return float(sum(b.price(slice(None), self._borne[b.name].sum(axis=0)).sum() for b in self._burdens))

    @property
    def most_strained(self) -> float:
        """Where the most strained person stands, or 0 on a line without strain."""
        for burden in self._burdens:
            if burden.name in STRAINS:
                standing = burden.standing(slice(None), self._borne[burden.name].sum(axis=0))
                return float(standing[burden.importance > 0].max())
        return 0.0

    def cost_of(self, day: int) -> Cost:
        """The unfairness that each possible day of a worker would leave, with all other days as they are."""
        shift, people = self.shifts[day], self._people[day]
        burdens = [burden for burden in self._burdens if burden.name in shift.costs]
        rest = [self._borne[b.name].sum(axis=0) - self._borne[b.name][day] for b in burdens]

        def by_day(workers: Ints, days: Ints) -> Floats:
            listed, who, prices = Listed(workers, days), people[workers], np.zeros(len(workers))
            for burden, others in zip(burdens, rest, strict=True):
                prices += burden.price(
                    who, others[who] + shift.evaluator.cost(shift.costs[burden.name], listed)
                )
            return prices

        return Cost(by_day=by_day)
