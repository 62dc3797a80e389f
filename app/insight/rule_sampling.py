"""How often a plan that follows the rules of thumb is in fact within limits, measured by sampling.

Each sample is the end of a random walk from a plan of the pool. A step is taken if the days still follow the
rules of thumb and what a supervisor knows anyway: crews, rings, bars, pins and limits on stays and visits. It is
blind to doses, to personal limits and to the goal. Steps are as likely as their reverse, so a long walk ends
on any plan that it can reach with the same chance.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from app.insight.hour_rules import Bound, HourRules, period_minutes
from app.measures.arrays import Bools, Ints, Problem
from app.model import Line
from app.model.base import TOLERANCE, Record
from app.solve.batches import BatchScorer
from app.solve.days import Listed
from app.solve.evaluate import Evaluator
from app.solve.options import Options, Progress
from app.solve.pool import Pool
from app.solve.pool_moves import FreeMoves, RingMoves, reorder_chains

DAYS_AT_ONCE = 8_000
FEWEST_SAMPLES, MOST_SAMPLES = 30, 500
ROUNDS_PER_PERIOD = 40  # in a round, every worker tries one exchange and one change of order
MOST_ROUNDS, MOST_RING_STEPS = 400, 1_500
UNGUIDED_SHARE = 0.25  # of the rounds: without rules most steps are taken
NO_LIMIT = 10**6
DayTest = Callable[[Ints, Ints], Bools]


class Reliability(Record):
    """Counts out of `samples` plans, which is 0 if the run was stopped first."""

    samples: int = 0
    has_limits: bool = False
    within_limits: int = 0
    near_best: int = 0  # within limits, and as good as a plan of the pool must be
    unguided_within_limits: int = 0  # of as many plans that were made without the rules
    unguided_near_best: int = 0


class RuleTable:
    """Every worker's hour rules as arrays, to test many days at once."""

    def __init__(self, rules: Sequence[HourRules], lengths: Ints, stations: int) -> None:
        rows = [self._rows(each) for each in rules]
        shape = (len(rules), max(1, *map(len, rows)))
        self.lengths, self.most_at = lengths, np.zeros((len(rules), stations + 1), dtype=np.intp)
        self.most_at[:, -1] = NO_LIMIT
        self.counted = np.zeros((*shape, stations + 1), dtype=bool)
        self.least, self.most = np.zeros(shape, dtype=np.intp), np.full(shape, NO_LIMIT)
        self.if_station, self.if_minutes = np.full(shape, -1), np.zeros(shape, dtype=np.intp)
        for worker, own in enumerate(rules):
            self.most_at[worker, own.used] = [bound.most or 0 for bound in own.single]
            for row, (bound, station, minutes) in enumerate(rows[worker]):
                self.counted[worker, row, bound.stations] = True
                self.least[worker, row] = bound.least or 0
                self.most[worker, row] = NO_LIMIT if bound.most is None else bound.most
                self.if_station[worker, row], self.if_minutes[worker, row] = station, minutes

    @staticmethod
    def _rows(rules: HourRules) -> list[tuple[Bound, int, int]]:
        """Each bound with its condition. No time at station -1 is a condition that always holds."""
        always = [*(bound for bound in rules.single if bound.least), *rules.combined]
        conditional = [
            (bound, rule.station, rule.minutes) for rule in rules.conditional for bound in rule.then
        ]
        return [(bound, -1, 0) for bound in always] + conditional

    def followed(self, workers: Ints, days: Ints) -> Bools:
        at_own_station = (days[:, :, None] == days[:, None, :]) @ self.lengths
        kept: Bools = (at_own_station <= self.most_at[workers[:, None], days]).all(axis=1)
        left = np.flatnonzero(kept)
        workers, days = workers[left], days[left, None, :]
        rows = np.arange(self.least.shape[1])[:, None]
        minutes = self.counted[workers[:, None, None], rows, days] @ self.lengths
        applies = (days == self.if_station[workers, :, None]) @ self.lengths == self.if_minutes[workers]
        kept[left] = ~(applies & ((minutes < self.least[workers]) | (minutes > self.most[workers]))).any(
            axis=1
        )
        return kept


def _common_knowledge(problem: Problem) -> Problem:
    doses = [dose for dose in problem.doses if dose.limit is None and dose.name == "hours"]
    return replace(problem, doses=doses, caps=[cap for cap in problem.caps if cap.name == "max_visits"])


def _passing(test: DayTest, before: Ints, after: Ints) -> Bools:
    """[plan, worker]: the day is unchanged or passes."""
    plans, workers = (before != after).any(axis=2).nonzero()
    passed = np.ones(before.shape[:2], dtype=bool)
    passed[plans, workers] = test(workers, after[plans, workers])
    return passed


def _wander(line: Line, problem: Problem, plans: Ints, test: DayTest, rounds: int, options: Options) -> Ints:
    random = np.random.default_rng(options.seed)
    if problem.rings:
        # Rings may differ from plan to plan of a pool, so all these walks start from the best.
        rings = RingMoves(line, plans[0])
        states = rings.start(len(plans))
        plans = rings.days(states)
        for _ in range(min(MOST_RING_STEPS, rounds * problem.workers // 2)):
            moved = rings.step(random, states)
            days = rings.days(moved)
            taken = _passing(test, plans, days).all(axis=1)
            states[taken], plans[taken] = moved[taken], days[taken]
            if options.should_stop():
                break
        return plans
    moves = FreeMoves(problem, plans[0])
    for _ in range(rounds):
        days, partners = moves.all_exchange(random, plans)
        passed = _passing(test, plans, days)
        plans = np.where((passed & np.take_along_axis(passed, partners, axis=1))[:, :, None], days, plans)
        days, chains = reorder_chains(random, plans)
        staying = random.random(chains.shape) < 0.5  # by chain
        failed = (~_passing(test, plans, days)).nonzero()
        staying[failed[0], chains[failed]] = True
        plans = np.where(np.take_along_axis(staying, chains, axis=1)[:, :, None], plans, days)
        if moves.can_restaff:
            days = moves.restaffed(random, plans)
            plans = np.where(_passing(test, plans, days)[:, :, None], days, plans)
        if options.should_stop():
            break
    return plans


def sample_reliability(
    line: Line, problem: Problem, pool: Pool, rules: Sequence[HourRules], options: Options
) -> Reliability:
    known, table = Evaluator(_common_knowledge(problem)), RuleTable(rules, period_minutes(line), problem.free)
    samples = int(np.clip(DAYS_AT_ONCE // problem.workers, FEWEST_SAMPLES, MOST_SAMPLES))
    starts = pool.days[np.linspace(0, len(pool.days) - 1, samples).astype(np.intp)]
    rounds, scorer = min(MOST_ROUNDS, ROUNDS_PER_PERIOD * problem.periods), BatchScorer(problem, pool.days[0])

    def unguided(workers: Ints, days: Ints) -> Bools:
        return known.keeps_rules(Listed(workers, days))

    def guided(workers: Ints, days: Ints) -> Bools:
        passed = table.followed(workers, days)
        passed[passed] = unguided(workers[passed], days[passed])
        return passed

    def counts(test: DayTest, rounds: int, done: float) -> tuple[int, int]:
        options.on_progress(Progress(done, "Trying out the rules of thumb"))
        plans = _wander(line, problem, starts, test, rounds, options)
        parts = scorer.parts_of_plans(plans)
        # A limit that is switched off breaks no rule, but a plan over it is still not within limits.
        days = Listed(np.tile(np.arange(problem.workers), samples), plans.reshape(-1, problem.periods))
        over = (scorer.evaluator.highest("peak", days) > 1 + TOLERANCE) & (scorer.evaluator.worked(days) > 0)
        valid = (scorer.broken(parts) == 0) & ~over.reshape(samples, -1).any(axis=1)
        near = (scorer.values(parts) <= pool.ceiling)[:, scorer.unlisted :].all(axis=1)
        return int(valid.sum()), int((valid & near).sum())

    within, near = counts(guided, rounds, 0)
    unguided_within, unguided_near = counts(unguided, round(UNGUIDED_SHARE * rounds), 0.8)
    if options.should_stop():  # a short walk ends near its safe start, which would flatter the rules
        return Reliability()
    return Reliability(
        samples=samples,
        has_limits=len(known.problem.doses) + len(known.problem.caps)
        < len(problem.doses) + len(problem.caps),
        within_limits=within,
        near_best=near,
        unguided_within_limits=unguided_within,
        unguided_near_best=unguided_near,
    )
