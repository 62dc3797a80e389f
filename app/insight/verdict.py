"""What a result comes to, in a planner's words."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from app.measures import registry
from app.model import Assessment, Finding, Result
from app.wording import listed

COMPARED = ("fatigue", "risk", "peak")  # the first that a line has is set against no rotation
WAIVED = {
    "unable_bars_station": "the bar on movements that someone is unable to do",
    "high_bars_high": "the bar on high demands for the highly limited",
    "redesign_first": "the redesign that a station needs",
}


@dataclass(frozen=True)
class Verdict:
    tone: str  # ok, warn or error
    headline: str
    detail: str = ""


def _waived_rule(finding: Finding) -> str:
    if finding.rule == "limit" and finding.hazard:
        return f"the {finding.hazard} limit"
    return WAIVED.get(finding.rule, "a personal restriction")


def rules_kept(result: Assessment) -> str:
    waived = dict.fromkeys(_waived_rule(finding) for finding in result.warnings if finding.waived)
    if not waived:
        return "All rules are kept"
    return f"All rules are kept except {listed(waived, most=4)}, which {'was' if len(waived) == 1 else 'were'} waived"


def _change_in_words(value: float, before: float) -> str:
    """To go before "without rotation"."""
    if math.isclose(value, before, rel_tol=0.005, abs_tol=1e-9):
        return "the same as"
    if before <= 0:
        return "higher than"
    share = abs(value / before - 1) * 100
    whole = min(round(share), 99) if 0 < value < before else round(share)
    return f"{max(whole, 1)}\u00a0% {'lower' if value < before else 'higher'} than"


def _against_no_rotation(result: Result, unrotated: Mapping[str, float]) -> str:
    known = (name for name in COMPARED if name in result.scores and name in unrotated)
    name = next((name for name in known if result.scores[name] or unrotated[name]), None)
    if name is None:
        return ""
    subject = "the highest dose" if name == "peak" else registry.score_labels()[name].lower()
    return f"{subject} is {_change_in_words(result.scores[name], unrotated[name])} without rotation"


def gap_in_words(gap: float) -> str:
    """Rounded up, because it is a promise."""
    digits = 2 if gap < 0.001 else 1 if gap < 0.1 else 0
    return f"{math.ceil(gap * 100 * 10**digits - 1e-9) / 10**digits:.{digits}f}\u00a0%"


def _closeness(result: Result) -> str:
    if result.status == "optimal":
        return "no better plan exists for this aim"
    if result.gap:
        return f"the plan is at most {gap_in_words(result.gap)} from the best possible"
    return "it is not known how close this is to the best possible"


def verdict_on(result: Result, unrotated: Mapping[str, float], *, stopped: bool = False) -> Verdict:
    """`unrotated` holds the line's totals without rotation, as far as they are known."""
    if result.status == "infeasible":
        return Verdict(
            "error", "No plan can keep all the rules.", "More time would not help: something has to change."
        )
    if result.status == "unknown":
        ended = "The run was stopped" if stopped else "The run ran out of time"
        return Verdict(
            "warn", f"{ended} before it found a plan.", "There may well be one. Give it more time."
        )
    if result.status == "invalid":
        return Verdict(
            "error", "This plan breaks a rule, so it must not be used.", "It cannot be printed or published."
        )
    middle = _against_no_rotation(result, unrotated)
    parts = [part for part in (rules_kept(result), middle, _closeness(result)) if part]
    early = stopped and result.status != "optimal"
    return Verdict(
        "warn" if any(finding.waived for finding in result.warnings) else "ok",
        f"{'; '.join(parts[:-1])}; and {parts[-1]}." if middle else f"{parts[0]}, and {parts[1]}.",
        "The run was stopped early, and this is the best plan that it had." if early else "",
    )
