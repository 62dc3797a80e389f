"""Hour rules, and how far they can be trusted, in plain sentences."""

from collections import defaultdict
from collections.abc import Iterable

from app.insight.hour_rules import Bound, Conditional, HourRules
from app.insight.rule_sampling import Reliability
from app.model import Line
from app.wording import duration, listed


def names(line: Line, stations: Iterable[int], joint: str = "and") -> str:
    """Never cut short: a rule must name every station that it is about."""
    return listed((line.label(line.stations[station]) for station in stations), joint, len(line.stations) + 1)


def _amount(line: Line, least: int | None, most: int | None) -> str:
    if most == 0:
        return "no time"
    if least and least == most:
        return f"exactly {duration(least)}"
    if most is None or most >= sum(span.real_minutes for span in line.spans):
        return f"at least {duration(least)}" if least else "any time"
    return f"between {duration(least)} and {duration(most)}" if least else f"at most {duration(most)}"


def _phrase(line: Line, bound: Bound) -> str:
    together = " together" if len(bound.stations) > 1 else ""
    return f"{_amount(line, bound.least, bound.most)} at {names(line, bound.stations)}{together}"


def _sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}."


def sentence_for(line: Line, rule: Bound | Conditional) -> str:
    if isinstance(rule, Bound):
        return _sentence(_phrase(line, rule))
    condition = _phrase(line, Bound(stations=(rule.station,), least=rule.minutes, most=rule.minutes))
    return f"With {condition}: {', and '.join(_phrase(line, bound) for bound in rule.then)}."


def sentences(line: Line, rules: HourRules) -> list[str]:
    if not rules.single:
        return ["Not at any station."]
    alike = defaultdict(list)
    for bound in rules.single:
        alike[bound.least or 0, bound.most or 0].append(bound.stations[0])
    told = [
        _sentence(
            f"{_amount(line, least, most)} at {'each of ' * (len(stations) > 1)}{names(line, stations)}"
        )
        for (least, most), stations in sorted(alike.items(), reverse=True)
    ]
    used = set(rules.used)
    if unused := [
        number for number, station in enumerate(line.stations) if station.crew and number not in used
    ]:
        told.append(
            f"Not at {names(line, unused, 'or')}." if len(unused) <= len(used) else "At no other station."
        )
    further: list[Bound | Conditional] = [*rules.combined, *rules.conditional]
    return told + [sentence_for(line, rule) for rule in further]


def share_of_samples(count: int, samples: int) -> str:
    """Rounded down, so that a few failures never read as 100 %."""
    percent = 100 * count // samples
    return f"{percent}\u00a0%" if percent or not count else "under 1\u00a0%"


def reliability_in_words(sampled: Reliability, within: float) -> str:
    count = sampled.samples
    if not count:
        return "The run was stopped before these rules were tried out. Check every plan that is made by them."
    tried = f"Of {count} random plans that follow these rules and the line's own,"
    near = f"came within {100 * within:g}\u00a0% of the best plan"
    near = f"{share_of_samples(sampled.near_best, count)} {near}"
    if not sampled.has_limits:
        without = share_of_samples(sampled.unguided_near_best, count)
        return (
            f"{tried} {near}, against {without} without the rules. The line has no exposure limits to keep."
        )
    caution = (
        "The rules alone do not make a plan safe: have it checked before use."
        if sampled.within_limits < count
        else "A sample is no proof: have a plan checked when you can."
    )
    return (
        f"{tried} {share_of_samples(sampled.within_limits, count)} kept everyone within their limits, against "
        f"{share_of_samples(sampled.unguided_within_limits, count)} without the rules. {caution} "
        f"Of the same plans, {near}."
    )
