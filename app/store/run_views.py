"""A stored run or plan as one viewer may see it: with names put back, and without what they may not know."""

from functools import cached_property
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session, undefer_group

from app.measures.check import check
from app.measures.redaction import redact, redacted_findings
from app.model import Line, Plan, Result
from app.model.worker import MEDICAL_KEYS
from app.store.aliases import Names
from app.store.building import BuiltLine
from app.store.staleness import Staleness, has_changed, staleness_of
from app.store.tables.runs import PlanRow, RunRow

MEDICAL_OUTPUT = "medical"  # the key under which a job returns what only medical access may see


def is_result(value: Any) -> bool:
    return isinstance(value, dict) and {"status", "plan", "workers", "violations"} <= value.keys()


def without_medical_facts(line: Line, result: Result, *, by_hand: bool = False) -> Result:
    """Verdicts stay true. Personal figures are those of a worker with no limitation.

    So are the totals of a plan made by hand: what one swap changes would give a limitation away.
    """
    rows = result.plan or result.draft
    changes: dict[str, Any] = {
        "violations": redacted_findings(result.violations),
        "warnings": redacted_findings(result.warnings),
        "conflicts": tuple(dict.fromkeys(conflict.redacted() for conflict in result.conflicts)),
        "workers": {},
        "doses": {},
    }
    if rows:
        plain = check(redact(line), rows)
        changes |= {"workers": plain.workers, "doses": plain.doses}
        if by_hand:
            unbounded = (None,) * len(line.goal)
            changes |= {"scores": plain.scores, "objective": plain.objective, "bound": unbounded}
    return result.changed(**changes)


class _View:
    """`line` is safe to show. `true_line` holds medical data: check and plan with it, and never show it."""

    def __init__(self, run: RunRow, names: Names, line: str, *, medical: bool) -> None:
        self.run, self.names, self.redacted = run, names, not medical
        self.run_id, self.line_id, self.shift_id, self.kind = run.id, run.line_id, run.shift_id, run.kind
        self.true_line = names.line(line)
        self.worker_ids = {worker.key: names.worker_ids[worker.key] for worker in self.true_line.workers}
        self.station_ids: dict[str, int] = run.station_ids

    @cached_property
    def line(self) -> Line:
        return redact(self.true_line) if self.redacted else self.true_line

    @property
    def holds_medical_data(self) -> bool:
        values = (getattr(worker, key) for worker in self.true_line.workers for key in MEDICAL_KEYS)
        return any(value or value == 0 for value in values) or bool(self.true_line.changes)

    @property
    def built(self) -> BuiltLine:
        """The same input, to start another run from."""
        return BuiltLine(
            line=self.true_line,
            line_id=self.line_id,
            shift_id=self.shift_id or 0,
            worker_ids=self.worker_ids,
            station_ids=self.station_ids,
            worker_keys={worker_id: key for key, worker_id in self.worker_ids.items()},
            station_keys={station_id: key for key, station_id in self.station_ids.items()},
        )

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """As the job was given them, and not redacted."""
        parameters: dict[str, Any] = self.names.data(self.run.parameters)
        return parameters

    @cached_property
    def output(self) -> dict[str, Any]:
        """The job's data. Dumped results, findings and conflicts in it are redacted wherever they are."""
        data: dict[str, Any] = self.names.data(self.run.output)
        if self.redacted:
            data = {key: self._public(value) for key, value in data.items() if key != MEDICAL_OUTPUT}
        return data

    def seen(self, result: Result, *, by_hand: bool = False) -> Result:
        """Any result for `true_line`, as this viewer may see it."""
        return without_medical_facts(self.true_line, result, by_hand=by_hand) if self.redacted else result

    def _public(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self._public(entry) for entry in value]
        if not isinstance(value, dict):
            return value
        if is_result(value):
            result = Result.model_validate(value)
            return without_medical_facts(self._run_line, result).model_dump(mode="json")
        if value.get("public_message"):
            return public_entry(value)
        return {key: self._public(entry) for key, entry in value.items()}

    @cached_property
    def _run_line(self) -> Line:
        return self.names.line(self.run.line)


def public_entry(entry: dict[str, Any]) -> dict[str, Any]:
    """A dumped finding or conflict without its medical fact."""
    hidden = {"rule": "restriction", "hazard": None} if "rule" in entry else {}
    return entry | hidden | {"message": entry["public_message"], "public_message": None}


class PlanView(_View):
    def __init__(self, db: Session, row: PlanRow, run: RunRow, names: Names, *, medical: bool) -> None:
        super().__init__(run, names, row.line or run.line, medical=medical)
        self.row, self.id, self.label, self.by_hand = row, row.id, row.label, row.by_hand
        self._db = db

    @cached_property
    def true_result(self) -> Result:
        return Result.model_validate(self.names.data(self.row.result))

    @cached_property
    def result(self) -> Result:
        return self.seen(self.true_result, by_hand=self.by_hand)

    @property
    def plan(self) -> Plan | None:
        """None unless it keeps every rule. What an invalid result ended on is `result.draft`."""
        return self.true_result.plan

    @cached_property
    def stale(self) -> Staleness:
        """Whatever calls the plan valid asks this too."""
        return staleness_of(self._db, self.built, self.plan)


class RunView(_View):
    def __init__(self, db: Session, run: RunRow, *, medical: bool) -> None:
        super().__init__(run, Names(db, run.id), run.line, medical=medical)
        self.id, self._db = run.id, db

    @cached_property
    def is_outdated(self) -> bool:
        return has_changed(self._db, self.built)

    @cached_property
    def plan_rows(self) -> list[PlanRow]:
        """What the job returned, in its order, without later edits by hand."""
        rows = self._db.scalars(select(PlanRow).where(PlanRow.run_id == self.id).order_by(PlanRow.id))
        return [row for row in rows if self.run.finished_at and row.created_at <= self.run.finished_at]

    @cached_property
    def plans(self) -> list[PlanView]:
        ids = [row.id for row in self.plan_rows]
        whole = select(PlanRow).where(PlanRow.id.in_(ids)).order_by(PlanRow.id).options(undefer_group("data"))
        medical = not self.redacted
        return [
            PlanView(self._db, row, self.run, self.names, medical=medical) for row in self._db.scalars(whole)
        ]
