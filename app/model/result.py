"""What checking and planning give back."""

from typing import Any, Literal, Self

from app.model.base import Record

Status = Literal["optimal", "feasible", "infeasible", "unknown", "invalid"]
PlanRows = dict[str, tuple[str | None, ...]]


class Finding(Record):
    """A broken rule, or a warning."""

    rule: str
    message: str
    worker: str | None = None
    station: str | None = None
    period: int | None = None  # from 1
    hazard: str | None = None
    waived: bool = False  # a rule that was switched off and then exceeded: publishing needs a sign-off
    public_message: str | None = None  # set wherever `message` gives a medical fact away

    def redacted(self) -> Self:
        if self.public_message is None:
            return self
        # A finding that does not name the person in public must not point at them either.
        worker = None if self.rule == "unmatched_name" else self.worker
        return self.changed(
            rule="restriction", message=self.public_message, public_message=None, worker=worker, hazard=None
        )


class Conflict(Record):
    """A few facts that cannot hold together, and what would resolve them."""

    message: str
    workers: tuple[str, ...] = ()
    stations: tuple[str, ...] = ()
    remedies: tuple[str, ...] = ()
    public_message: str | None = None  # remedies never hold medical facts

    def redacted(self) -> Self:
        return self.changed(message=self.public_message or self.message, public_message=None)


class Group(Record):
    """A ring. Worker i starts at place i and moves one place on at each changeover. None is a free place."""

    stations: tuple[str | None, ...]
    workers: tuple[str, ...]


class Assessment(Record):
    """A plan's scores, and what it breaks."""

    objective: tuple[float, ...] | None = None
    scores: dict[str, float] = {}
    workers: dict[str, dict[str, float]] = {}
    doses: dict[str, dict[str, float]] = {}  # worker → hazard → dose
    groups: tuple[Group, ...] = ()
    violations: tuple[Finding, ...] = ()
    warnings: tuple[Finding, ...] = ()

    def as_json(self) -> dict[str, Any]:
        data = self.model_dump(mode="json")
        for key in ("violations", "warnings", "conflicts"):
            if key in data:
                data[key] = [{k: v for k, v in entry.items() if v is not None} for entry in data[key]]
        return data


class Result(Assessment):
    status: Status
    method: str = "auto"
    seconds: float = 0
    bound: tuple[float | None, ...] | None = None
    plan: PlanRows | None = None
    draft: PlanRows | None = None  # what an `invalid` run ended on
    conflicts: tuple[Conflict, ...] = ()

    @property
    def gap(self) -> float | None:
        """At most this share above the best possible, on the first goal level that is not proven."""
        if self.status == "optimal":
            return 0.0
        for value, bound in zip(self.objective or (), self.bound or (), strict=False):
            if bound is None:
                return None
            if value - bound > 1e-9 * max(1.0, abs(value)):
                return (value - bound) / min(abs(value), abs(bound)) if value * bound > 0 else None
        return None
