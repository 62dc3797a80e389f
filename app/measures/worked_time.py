"""Checking a day of which some periods are already worked.

What is over cannot be mended, so a rule broken then becomes a warning. Its dose still counts, and whoever is
already over a limit may do no more work.
"""

from collections.abc import Collection

from app.measures.check import findings
from app.model import Assessment, Finding, Line, Plan

Waiver = tuple[str | None, str | None, str | None]  # worker, station, hazard


def waiver_of(finding: Finding) -> Waiver:
    """What a sign-off covers."""
    return finding.worker, finding.station, finding.hazard


def check_rest(line: Line, plan: Plan, worked: int, signed: Collection[Waiver] | None = None) -> Assessment:
    """The findings of `check`, where only what touches the periods after `worked` is a violation.

    Given `signed`, so is every waived rule that it does not cover.
    """
    violations, warnings = findings(line, [(worker, line.day(plan, worker)) for worker in line.workers])
    unsigned = [
        finding
        for finding in warnings
        if signed is not None and finding.waived and waiver_of(finding) not in signed
    ]
    found = [(finding, _is_over(finding, plan, worked)) for finding in (*violations, *unsigned)]
    return Assessment(
        violations=tuple(finding for finding, over in found if not over),
        warnings=(
            *(_as_past(finding) for finding, over in found if over),
            *(finding for finding in warnings if finding not in unsigned),
        ),
    )


def _is_over(finding: Finding, plan: Plan, worked: int) -> bool:
    if finding.period is not None:
        return finding.period <= worked
    days = [plan[finding.worker]] if finding.worker else plan.values()
    periods = [
        period
        for day in days
        for period, station in enumerate(day)
        if station is not None and finding.station in (None, station)
    ]
    return bool(periods) and max(periods) < worked


def _as_past(finding: Finding) -> Finding:
    lead = "In the time already worked: "
    public = finding.public_message and lead + finding.public_message
    return finding.changed(message=lead + finding.message, public_message=public)
