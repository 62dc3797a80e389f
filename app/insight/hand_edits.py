"""Changing a plan by hand: what is refused, what a change would break, and what it would cost."""

import statistics
from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass

from app.measures import registry
from app.measures.check import check, doses_of_day, scores_of_day
from app.measures.measure import Days
from app.measures.redaction import redact, redacted_findings
from app.measures.rules.eligibility import bars
from app.measures.rules.pins import pin_in_words
from app.model import Finding, Line, Plan, Station, Worker

Change = dict[str, tuple[str | None, ...]]  # the new days of the workers whom it touches
_NEED_EVERYONE = ("staffing", "pins", "rotation")  # all other rules judge each worker's day alone


def swap(plan: Plan, first: str, second: str, periods: Sequence[int]) -> Change:
    """Two workers exchange their places in these periods, counted from 0."""

    def day(own: str, other: str) -> tuple[str | None, ...]:
        return tuple(plan[other if period in periods else own][period] for period in range(len(plan[own])))

    return {first: day(first, second), second: day(second, first)}


def move(plan: Plan, worker: str, period: int, station: str | None) -> Change:
    """One worker goes to a station, or becomes free, and nobody takes their place."""
    return {worker: (*plan[worker][:period], station, *plan[worker][period + 1 :])}


def refusals(line: Line, plan: Plan, change: Change) -> list[Finding]:
    """Why the change cannot be made even in a draft: somebody is away, may not work there, or is pinned."""
    found = []
    for key, day in change.items():
        worker = line.worker(key)
        for period, (old, new) in enumerate(zip(plan[key], day, strict=True)):
            if new is None or new == old:
                continue
            if worker.is_present(period):
                found += bars(line, worker, line.station(new))
            else:
                message = f"{line.label(worker)} is away in period {period + 1}."
                found.append(Finding(rule="away", message=message, worker=key, period=period + 1))
    for pin in line.pins:
        held = plan[pin.worker][pin.period - 1] == pin.station
        if held and pin.worker in change and change[pin.worker][pin.period - 1] != pin.station:
            message = f"{pin_in_words(line, pin)}. Take the pin out first."
            found.append(Finding(rule="pin", message=message, worker=pin.worker, period=pin.period))
    return list(dict.fromkeys(found))


def open_places(line: Line, plan: Plan, worker: str, period: int) -> list[Station | None]:
    """Where the worker could go with nobody giving way: stations with room, and being free if spared."""
    crews, own = Counter(day[period] for day in plan.values()), plan[worker][period]
    places: list[Station | None] = [
        station
        for station in line.stations
        if station.key != own and crews[station.key] < station.places(period)[1]
    ]
    misplaced = own is not None and bool(
        refusals(line, {**plan, **move(plan, worker, period, None)}, {worker: plan[worker]})
    )
    if own is not None and (misplaced or crews[own] > line.station(own).places(period)[0]):
        places.append(None)
    return places


@dataclass(frozen=True)
class Offer:
    """What would happen if `worker` took over the cell, and its holder took their place."""

    worker: Worker
    obstacles: tuple[Finding, ...] = ()  # refusals, or rules that would newly be broken
    cost: tuple[float, ...] = ()  # the change in each goal level; lower is better
    scores: Mapping[str, float] | None = None  # the change in each score that is a sum over workers

    @property
    def verdict(self) -> str:
        """On the first goal level that changes: "better", "worse" or "same"."""
        change = next((level for level in self.cost if abs(level) > 1e-9), 0.0)
        return "better" if change < 0 else "worse" if change > 0 else "same"


class Adviser:
    """Judges changes to one plan.

    Verdicts always come from the true line. Without medical access their reasons are the public ones, and
    every figure is worked out as if nobody had a limitation, since the cost of a swap would give one away.
    """

    def __init__(self, line: Line, plan: Plan, medical: bool, only: Container[str] | None = None) -> None:
        self.line, self.plan, self.medical, self.only = line, plan, medical, only
        self.priced = line if medical else redact(line)
        true = check(line, plan, only if medical else ())
        self.assessment = (true if medical else check(self.priced, plan, only)).changed(
            violations=self.told(true.violations), warnings=self.told(true.warnings)
        )
        self._already_broken = set(true.violations)

    def told(self, findings: Sequence[Finding]) -> tuple[Finding, ...]:
        return tuple(findings) if self.medical else redacted_findings(findings)

    def offers(self, holder: str, periods: Sequence[int]) -> tuple[list[Offer], list[Offer]]:
        """Who can swap with the holder and break no rule, best first; and who cannot, with the reasons."""
        eligible, others = [], []
        for worker in self.line.workers:
            change = swap(self.plan, holder, worker.key, periods)
            if change[holder] == self.plan[holder]:
                continue
            if obstacles := refusals(self.line, self.plan, change) or list(self._newly_broken(change)):
                others.append(Offer(worker, self.told(obstacles)))
            else:
                eligible.append(self._priced(worker, change))
        return sorted(eligible, key=lambda offer: offer.cost), others

    def _newly_broken(self, change: Change) -> Iterator[Finding]:
        days = _days(self.line, change)
        for rule in registry.rules():
            if rule.name not in _NEED_EVERYONE:
                yield from (
                    found for found in rule.broken(self.line, days) if found not in self._already_broken
                )
        handed_over = sorted(map(str, change.values())) == sorted(str(self.plan[key]) for key in change)
        if self.line.rules.rotation == "cyclic" and not handed_over:  # exchanging whole days keeps any ring
            ring_rule = next(rule for rule in registry.rules() if rule.name == "rotation")
            if not any(found.rule == "rotation" for found in self._already_broken):
                yield from list(ring_rule.broken(self.line, _days(self.line, {**self.plan, **change})))[:1]

    def _priced(self, worker: Worker, change: Change) -> Offer:
        line, before = self.priced, self.assessment
        after = {
            who.key: scores_of_day(line, who, day, doses_of_day(line, who, day), self.only)
            for who, day in _days(line, change)
        }
        sums = {
            name: round(sum(after[key][name] - before.workers[key][name] for key in change), 9)
            for name in registry.scores()
            if name in before.scores
        }
        changes = dict(sums)
        for name in line.goal_scores - sums.keys():
            changes[name] = round(_whole_plan_score(name, before.workers | after) - before.scores[name], 9)
        cost = tuple(
            sum(weight * changes[name] for name, weight in level.items() if weight) for level in line.goal
        )
        return Offer(worker, cost=cost, scores=changes)


def _days(line: Line, rows: Plan) -> Days:
    return [(line.worker(key), line.day(rows, line.worker(key))) for key in rows]


def _whole_plan_score(name: str, workers: Mapping[str, Mapping[str, float]]) -> float:
    if name != "spread":
        return max(own.get("fatigue" if name == "peak_fatigue" else name, 0.0) for own in workers.values())
    shares = [own.get("peak", 0.0) for own in workers.values() if own["crew"]]
    return statistics.variance(shares) if len(shares) > 1 else 0.0
