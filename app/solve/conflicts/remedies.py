"""What would give a line a plan: each change is tried by solving again. No limit or medical bar is ever lifted."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice

from app.measures.registry import hazards_of
from app.measures.rules.eligibility import bars
from app.model import Line, Station, Worker
from app.solve.budget import Budget
from app.solve.conflicts.facts import Fact, Remedy
from app.solve.engine import solve_problem
from app.solve.problem import build_problem
from app.solve.what_if import eased, with_closed_all_day, with_newcomers, with_training
from app.wording import listed, people

MOST_TRIED, MOST_OFFERED = 8, 3  # of one kind
ORDINALS = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"]
SOLVES = " That solves it."
NOT_ENOUGH = " That may not be enough by itself."


class Remedies:
    def __init__(self, line: Line, budget: Budget) -> None:
        self.line, self.budget = line, budget

    def for_shortage(self, stations: list[Station], others: list[Worker], lacking: int) -> tuple[str, ...]:
        """`others` are present, and may not work at the stations."""
        closings = self._closings(stations, lacking)
        return self._offer([self._trainings(stations, others), self._newcomers(lacking), closings])

    def for_facts(self, facts: Sequence[Fact], stations: list[Station]) -> tuple[str, ...]:
        scarce = [self.line.station(fact.stations[0]) for fact in facts if fact.kind == "eligible"]
        stations = sorted((s for s in stations if s.crew), key=self._highest_share, reverse=True)
        relaxed = [[fact.remedy] for fact in facts if fact.remedy][:MOST_TRIED]
        kinds = [
            self._trainings(scarce, self.line.workers),
            *relaxed,
            self._newcomers(1),
            self._closings(stations, 1),
        ]
        limits = [fact.hazard for fact in facts if fact.hazard]
        reductions = filter(
            None, (self._reduction(s, name) for s in stations[:MOST_OFFERED] for name in limits)
        )
        return self._offer([islice(reductions, 2), *kinds])

    def _reduction(self, station: Station, hazard: str) -> Remedy | None:
        """The least reduction at one station that is enough."""
        ladder = [
            Remedy(
                f"Reduce the exposure at its source: {self.line.label(station)} {easing.text} would do.",
                partial(eased, self.line, {(station.key, hazard): easing}),
            )
            for easing in hazards_of(self.line)[hazard].easings(station)
        ]
        if not ladder or not self._is_enough(ladder[-1]):
            return None
        return ladder[bisect_left(ladder, True, hi=len(ladder) - 1, key=self._is_enough)]

    def _offer(self, kinds: Sequence[Iterable[Remedy]]) -> tuple[str, ...]:
        """Those that are enough. Where none is shown to be, the first of each kind."""
        enough: list[str] = []
        firsts: list[str] = []
        for kind in kinds:
            tried = list(islice(kind, MOST_TRIED))
            firsts += [remedy.text.removesuffix(SOLVES) + NOT_ENOUGH for remedy in tried[:1]]
            most = 1 if tried and tried[0].text.endswith(SOLVES) else MOST_OFFERED
            enough += islice((remedy.text for remedy in tried if self._is_enough(remedy)), most)
        return tuple(enough or firsts)

    def _is_enough(self, remedy: Remedy) -> bool:
        if self.budget.is_over:
            return False
        problem = build_problem(remedy.applied().changed(goal=({"crew": 1},)))
        problem.goal = []
        return solve_problem(problem, self.budget.of_whole(0.04)).days is not None

    def _trainings(self, stations: Sequence[Station], workers: Sequence[Worker]) -> Iterator[Remedy]:
        line = self.line
        for worker in workers:
            for station in stations[:MOST_TRIED]:
                if [finding.rule for finding in bars(line, worker, station)] == ["requires"]:
                    text = f"Train {line.label(worker)} for {line.label(station)}."
                    yield Remedy(text, partial(with_training, line, worker, station))

    def _newcomers(self, fewest: int) -> Iterator[Remedy]:
        present = sum(len(set(worker.away)) < len(self.line.periods) for worker in self.line.workers)
        for number in range(fewest, fewest + 4):
            nth = f"a {ORDINALS[present]} worker" if 0 < present < len(ORDINALS) else "a worker"
            added = nth.replace("a eighth", "an eighth") if number == 1 else people(number)
            text = f"Add {added} who may work at these stations."
            yield Remedy(text + SOLVES, partial(with_newcomers, self.line, number))

    def _closings(self, stations: list[Station], lacking: int) -> Iterator[Remedy]:
        """Enough stations to free `lacking` people, starting from each in turn."""
        seen = set()
        for first in range(len(stations)):
            closed: list[Station] = []
            for station in stations[first:] + stations[:first]:
                if sum(each.crew for each in closed) < lacking:
                    closed.append(station)
            if (keys := frozenset(station.key for station in closed)) not in seen:
                seen.add(keys)
                text = f"Close {listed(map(self.line.label, closed))}."
                yield Remedy(text, partial(with_closed_all_day, self.line, closed))

    def _highest_share(self, station: Station) -> float:
        """Of a shared limit, for a whole day there: the harshest stations are the likeliest to close."""
        day, worker = (station,) * len(self.line.periods), self.line.workers[0]
        hazards = [hazard for hazard in hazards_of(self.line).values() if not hazard.personal]
        return max(
            (hazard.dose(worker, day) / min(hazard.shared_limit, 1e9) for hazard in hazards), default=0.0
        )
