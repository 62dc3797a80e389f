"""What may be shown to someone without medical access."""

import math
from collections.abc import Iterable

from app.measures.check import check
from app.measures.registry import hazard_kinds
from app.measures.rules.eligibility import eligible
from app.model import Assessment, Finding, Line, Plan, Worker
from app.model.line import per_line
from app.model.worker import MEDICAL_KEYS


@per_line
def redact(line: Line) -> Line:
    """The line without medical data. The stations that it ruled out become plain bars."""
    blank = {key: Worker.model_fields[key].get_default() for key in MEDICAL_KEYS}
    # Past scores were worked out from limitations, so they go too.
    hidden = _personal_hazards(line)
    stripped = line.changed(
        workers=tuple(
            w.changed(
                history=None, doses={h: dose for h, dose in w.doses.items() if h not in hidden}, **blank
            )
            for w in line.workers
        )
    )
    lifted = eligible(stripped) & ~eligible(line)
    workers = []
    for worker, row in zip(stripped.workers, lifted, strict=True):
        barred = {line.station_index[key] for key in worker.barred} | set(row.nonzero()[0].tolist())
        workers.append(worker.changed(barred=tuple(line.stations[index].key for index in sorted(barred))))
    changes = tuple(change for change in line.changes if not change.set.keys() & set(MEDICAL_KEYS))
    return line.changed(workers=tuple(workers), changes=changes, redacted=True)


def _personal_hazards(line: Line) -> set[str]:
    """Those whose dose from other work may have been worked out from a capacity or a personal limit."""
    kinds = hazard_kinds()
    scales = (kinds[hazard.kind].scale(name, hazard) for name, hazard in line.hazards.items())
    return {scale.name for scale in scales if scale.personal or math.isinf(scale.shared_limit)}


def redacted_findings(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Repeats are merged, because their number would tell how many limitations someone has."""
    return tuple(dict.fromkeys(finding.redacted() for finding in findings))


def as_seen_without_medical_access(line: Line, plan: Plan) -> Assessment:
    """True line totals and verdicts; personal figures as for a worker with no limitation."""
    true, plain = check(line, plan), check(redact(line), plan)
    return true.changed(
        workers=plain.workers,
        doses=plain.doses,
        violations=redacted_findings(true.violations),
        warnings=redacted_findings(true.warnings),
    )
