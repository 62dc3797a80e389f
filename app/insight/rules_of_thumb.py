"""Rules of thumb from a pool of plans (Carnahan et al. 2000): deriving, screening with and adopting them."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from functools import partial

import numpy as np

from app.insight.hour_rules import (
    Bound,
    HourRules,
    derive_hour_rules,
    least_and_most,
    minutes_per_station,
    period_minutes,
)
from app.insight.rule_sampling import Reliability, sample_reliability
from app.insight.rule_sentences import names, sentence_for
from app.measures.arrays import Bools, Ints, Problem
from app.measures.measure import worked
from app.measures.redaction import redact
from app.model import Finding, HourRule, Line, Plan
from app.model.base import TOLERANCE, Record
from app.solve.days import Listed
from app.solve.evaluate import Evaluator
from app.solve.options import Options, Progress
from app.solve.pool import Pool, part_of
from app.solve.problem import build_problem
from app.solve.twins import identical_workers
from app.wording import duration, listed

RULE = "rule_of_thumb"
Numbers = Mapping[str, int]


class GroupRules(Record):
    workers: tuple[int, ...]
    hours: HourRules


class Guide(Record):
    """Rules that every plan of a pool follows. Workers and stations are numbered as in the pool's line."""

    groups: tuple[GroupRules, ...]
    reliability: Reliability


def capacity_groups(twins: Ints) -> list[tuple[int, ...]]:
    """Workers whom no limit, bar or score tells apart. Who is in which group is medical data."""
    members = defaultdict(list)
    for worker, twin in enumerate(twins.tolist()):
        members[twin].append(worker)
    return [tuple(group) for group in members.values()]


def derive_guide(line: Line, pool: Pool, options: Options, by_group: bool = False) -> Guide:
    """Rules for each worker come from their days and the shared limits, so they tell no more than plans do."""
    problem, lengths = build_problem(line), period_minutes(line)
    members = (
        capacity_groups(identical_workers(problem)) if by_group else [(n,) for n in range(len(line.workers))]
    )
    limits = Evaluator(problem if by_group else build_problem(redact(line)))
    orders = _heaviest_first(problem)
    groups: list[GroupRules] = []
    for workers in members:
        options.on_progress(Progress(0.5 * len(groups) / len(members), "Finding rules of thumb"))
        days = pool.days[:, workers].reshape(-1, len(lengths))
        if options.should_stop():
            rules = least_and_most(minutes_per_station(days, lengths, problem.free))
        else:
            over_limit = partial(_over_limit, limits, workers[0])
            rules = derive_hour_rules(days, lengths, problem.free, orders, over_limit, options.seed)
        groups.append(GroupRules(workers=workers, hours=rules))
    by_worker = {worker: group.hours for group in groups for worker in group.workers}
    in_order = [by_worker[number] for number in sorted(by_worker)]
    reliability = sample_reliability(line, problem, pool, in_order, part_of(options, 0.5, 1))
    return Guide(groups=tuple(groups), reliability=reliability)


def _over_limit(evaluator: Evaluator, worker: int, days: Ints) -> Bools:
    return evaluator.highest("peak", Listed(np.full(len(days), worker), days)) > 1 + TOLERANCE


def _heaviest_first(problem: Problem) -> list[list[int]]:
    loads = [dose.cells[:, :, :-1].mean(axis=(0, 1)) for dose in problem.doses if dose.limit is not None]
    return [np.argsort(-load, kind="stable").tolist() for load in loads]


def screen(
    line: Line, guide: Guide, planned: Line, plan: Plan, numbers: tuple[Numbers, Numbers] | None = None
) -> list[Finding]:
    """Where a plan of the line `planned` departs from the rules drawn up for `line`. Its periods may differ.

    `numbers` gives the workers' and the stations' numbers in `line`, where their keys have changed since.
    """
    workers, stations = numbers or (line.worker_index, line.station_index)
    by_number = {worker: group.hours for group in guide.groups for worker in group.workers}
    findings = []
    for worker in planned.workers:
        minutes, unknown = np.zeros(len(line.stations), dtype=np.intp), {}
        for period, station in worked(planned.day(plan, worker)):
            if station.key in stations:
                minutes[stations[station.key]] += round(planned.spans[period].real_minutes)
            else:
                unknown[station.key] = f"is at {planned.label(station)}, which the rules do not cover."
        if worker.key in workers:
            # As for the line's own hour rules, someone who is away for a while is excused from the least.
            rules = by_number[workers[worker.key]]
            causes = [*_departures(line, rules, minutes, bool(worker.away)), *unknown.values()]
        else:
            causes = ["is not covered by the rules."] if any(plan[worker.key]) else []
        who = planned.label(worker)
        findings += [Finding(rule=RULE, message=f"{who} {cause}", worker=worker.key) for cause in causes]
    return findings


def _departures(line: Line, rules: HourRules, minutes: Ints, excused: bool) -> Iterator[str]:
    if unused := sorted(set(np.flatnonzero(minutes).tolist()) - set(rules.used)):
        yield f"is at {names(line, unused)}, which no plan in the pool gives them."
    for bound in (*rules.single, *rules.combined):
        if not (bound.changed(least=None) if excused else bound).holds(minutes):
            spent = int(minutes[list(bound.stations)].sum())
            yield f"has {duration(spent) if spent else 'no time'}, against the rule “{sentence_for(line, bound)}”"
    for conditional in rules.conditional:
        if not excused and not conditional.holds(minutes):
            yield f"departs from the rule “{sentence_for(line, conditional)}”"


def as_hour_rules(
    line: Line, guide: Guide, workers: Collection[str] | None = None, with_least: bool = True
) -> list[HourRule]:
    """The least and most hours as the line's own rules. Conditional rules have no such form.

    Workers who were away and stations that were closed get none: their hours were those of an unusual day.
    """
    shift = int(period_minutes(line).sum())
    holders: dict[tuple[tuple[int, ...], int | None, int | None], list[str]] = defaultdict(list)
    usual = {number for number, station in enumerate(line.stations) if station.crew and not station.closed}
    for group in guide.groups:
        unused = tuple(sorted(usual - set(group.hours.used)))
        keys = [line.workers[number].key for number in group.workers if not line.workers[number].away]
        keys = [key for key in keys if workers is None or key in workers]
        for bound in (Bound(stations=unused, most=0), *group.hours.single, *group.hours.combined):
            least, most = bound.least if with_least else None, None if bound.most == shift else bound.most
            if keys and bound.stations and usual >= set(bound.stations) and (least or most is not None):
                holders[bound.stations, least, most] += keys
    return [
        HourRule(
            stations=tuple(line.stations[station].key for station in stations),
            workers=tuple(keys),
            min_minutes=least,
            max_minutes=most,
        )
        for (stations, least, most), keys in holders.items()
    ]


def group_name(line: Line, group: GroupRules) -> str:
    """Its members, after the name of their lifting capacity group where the line holds one for all of them."""
    members = [line.workers[number] for number in group.workers]
    named = {
        str(capacity["group"])
        for worker in members
        for capacity in worker.hazard_capacity.values()
        if isinstance(capacity, dict) and capacity.get("group")
    }
    people = listed(map(line.label, members), most=len(line.workers))
    return f"{named.pop()}: {people}" if len(named) == 1 else people
