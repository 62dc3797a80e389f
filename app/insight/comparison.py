"""One plan beside another: scores, changed cells, and who gains and who loses."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from app.measures.registry import direction
from app.model import Assessment, Line, Plan, Worker


@dataclass(frozen=True)
class Difference:
    score: str
    before: float
    after: float

    @property
    def change(self) -> float:
        return 0.0 if math.isclose(self.before, self.after, abs_tol=1e-9) else self.after - self.before

    @property
    def share(self) -> float | None:
        return self.change / abs(self.before) if self.before else None

    @property
    def verdict(self) -> str:
        """ "better", "worse" or "same"."""
        signed = self.change * direction(self.score)
        return "better" if signed < 0 else "worse" if signed > 0 else "same"


@dataclass(frozen=True)
class WorkerOutcome:
    worker: Worker
    changed_cells: int
    differences: Mapping[str, Difference]

    @property
    def verdict(self) -> str:
        """ "gains" if nothing gets worse, "loses" if nothing gets better, else "mixed"; or "same"."""
        verdicts = {difference.verdict for difference in self.differences.values()} - {"same"}
        return (
            "mixed"
            if len(verdicts) == 2
            else "gains"
            if "better" in verdicts
            else "loses"
            if verdicts
            else "same"
        )


@dataclass(frozen=True)
class Comparison:
    scores: Mapping[str, Difference]
    workers: tuple[WorkerOutcome, ...]

    @property
    def changed_cells(self) -> int:
        return sum(outcome.changed_cells for outcome in self.workers)

    def count(self, verdict: str) -> int:
        return sum(outcome.verdict == verdict for outcome in self.workers)


def differences(before: Mapping[str, float], after: Mapping[str, float]) -> dict[str, Difference]:
    return {name: Difference(name, before[name], after[name]) for name in before if name in after}


def compare(
    line: Line, before: tuple[Plan, Assessment], after: tuple[Plan, Assessment], personal: set[str]
) -> Comparison:
    """Both plans were checked on `line`. Only the `personal` scores decide who gains and who loses."""
    (old_plan, old), (new_plan, new) = before, after
    outcomes = []
    for worker in line.workers:
        cells = sum(was != now for was, now in zip(old_plan[worker.key], new_plan[worker.key], strict=True))
        own = {name: value for name, value in old.workers[worker.key].items() if name in personal}
        outcomes.append(WorkerOutcome(worker, cells, differences(own, new.workers[worker.key])))
    return Comparison(differences(old.scores, new.scores), tuple(outcomes))
