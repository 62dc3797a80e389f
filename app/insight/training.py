"""Which few cross-trainings would help most, found by planning again as if each had been given."""

from collections.abc import Mapping, Sequence

import numpy as np

from app.insight.cover import (
    MOST_SPARE_IN_THIN,
    Training,
    can_take,
    possible_trainings,
    spare_people,
    trained,
    unfilled_places,
)
from app.measures.arrays import Floats
from app.model import Line, Result
from app.model.base import Record
from app.model.dated import line_on
from app.solve import solve
from app.solve.budget import Budget
from app.solve.days import Offers
from app.solve.evaluate import Evaluator, margin
from app.solve.options import Options
from app.solve.problem import build_problem, days_from_plan, plan_from_days
from app.solve.results import result_for

DEFAULT_SECONDS = 30.0
MOST_FOR_COVER, TRIED_FOR_COVER = 5, 3
TRIED_IN_ROUNDS = (24, 8, 8)  # one piece of advice comes of each round
MOST_TO_MAKE_POSSIBLE, TRIED_TO_MAKE_POSSIBLE = 5, 4
LEAST_GAIN = 0.001  # of the goal; less is not worth a training, and may be the search's luck


class Proposal(Record):
    worker: str
    skills: tuple[str, ...]
    stations: tuple[str, ...]
    # Shares are rounded, since exact totals of nearly equal plans would give limitations away.
    gain: float | None = None  # on the first goal level that changes; None where there is nothing to share
    changes: Mapping[str, float] = {}  # score → its change, as a share


class Advice(Record):
    possible: int  # trainings
    tried: int = 0
    without_plan: Result | None = None  # why the line has no plan as it is
    to_make_possible: tuple[Proposal, ...] = ()  # all of them together
    for_cover: tuple[Proposal, ...] = ()  # each on its own
    for_goal: tuple[Proposal, ...] = ()  # each on top of those before it


def advise_training(line: Line, options: Options) -> Advice:
    line, budget = line_on(line).changed(pins=()), Budget(options, DEFAULT_SECONDS)
    budget.report(0, "Planning the line as it is")
    best = solve(line, budget.of_whole(0.15))
    if best.status == "unknown":
        best = solve(line, budget.of_rest(0.6))
    state = _State(line, best)
    trials = _Trials(budget)
    advice = Advice(possible=len(state.trainings))
    if best.plan is None:
        needed = trials.to_make_possible(state) if best.status == "infeasible" else ()
        advice = advice.changed(without_plan=best, to_make_possible=needed)
    else:
        advice = advice.changed(for_cover=trials.for_cover(state), for_goal=trials.for_goal(state))
    return advice.changed(tried=len(trials.tried))


class _State:
    """A line, the best plan that is known for it, and what could still be taught."""

    def __init__(self, line: Line, best: Result) -> None:
        self.line, self.best, self.problem = line, best, build_problem(line)
        self.able = can_take(self.problem)
        self.spare = spare_people(self.problem, self.able)
        self.trainings = possible_trainings(line, self.able)

    def relief(self, training: Training) -> float:
        """More for each thin station that it opens, and more the thinner that is."""
        spares = (self.spare.get(station, MOST_SPARE_IN_THIN + 1) for station in training.stations)
        return sum(2.0 ** -max(spare, -20) for spare in spares if spare <= MOST_SPARE_IN_THIN)

    def promising(self) -> list[Training]:
        """Best first, by what plain swaps into the opened stations would save. It only orders the trials."""
        assert self.best.plan is not None
        days, evaluator = days_from_plan(self.line, self.best.plan), Evaluator(self.problem)
        workers, periods = np.arange(len(days)), np.arange(self.problem.periods)
        costs = next(filter(None, (evaluator.sums_in(level, 0) for level in self.problem.goal)), [])
        change: Floats = np.zeros((len(days), self.problem.free + 1))
        for period in periods:
            offers = Offers(workers, days, days, periods == period)
            prices = sum((evaluator.cost(cost, offers) for cost in costs), np.zeros(offers.shape))
            extra = prices - prices.diagonal()[:, None]
            by_station = np.zeros_like(change)
            np.minimum.at(by_station.T, days[:, period], extra + extra.T)
            change += by_station
        return sorted(self.trainings, key=lambda t: float(change[t.worker, list(t.stations)].sum()))

    def proposal(self, training: Training, after: Result | None = None) -> Proposal:
        line, before = self.line, self.best
        stations = tuple(line.stations[station].key for station in training.stations)
        proposal = Proposal(
            worker=line.workers[training.worker].key, skills=training.skills, stations=stations
        )
        if after is None:
            return proposal
        changes = {
            name: round(after.scores[name] / before.scores[name] - 1, 3)
            for name in sorted(line.goal_scores)
            if before.scores[name]
        }
        return proposal.changed(gain=round(max(0.0, _gain(before, after)[1]), 3), changes=changes)


def _gain(before: Result, after: Result) -> tuple[int, float]:
    """The first goal level that changes, and the share by which it gets better."""
    levels = list(zip(before.objective or (), after.objective or (), strict=True))
    for level, (old, new) in enumerate(levels):
        if abs(old - new) > margin(old):
            return level, (old - new) / max(abs(old), abs(new))
    return len(levels), 0.0


class _Trials:
    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.tried: set[Training] = set()

    def to_make_possible(self, state: _State) -> tuple[Proposal, ...]:
        proposals: list[Proposal] = []
        share = 0.8 / (MOST_TO_MAKE_POSSIBLE * TRIED_TO_MAKE_POSSIBLE)
        for _ in range(MOST_TO_MAKE_POSSIBLE):
            helpful = _likely_to_fill(state)[:TRIED_TO_MAKE_POSSIBLE]
            if outcomes := self._outcomes(state, helpful, share):
                return (*proposals, state.proposal(outcomes[0][0]))
            if not helpful or self.budget.is_over:
                break
            proposals.append(state.proposal(helpful[0]))
            state = _State(trained(state.line, helpful[0]), state.best)
        return ()

    def for_cover(self, state: _State) -> tuple[Proposal, ...]:
        chosen: dict[Training, Result] = {}
        ordered = sorted(state.promising(), key=lambda training: -state.relief(training))
        for station in sorted(state.spare, key=state.spare.__getitem__):
            relieved = any(station in training.stations for training in chosen)
            if state.spare[station] > MOST_SPARE_IN_THIN or relieved or len(chosen) == MOST_FOR_COVER:
                continue
            helpful = [training for training in ordered if station in training.stations][:TRIED_FOR_COVER]
            most = [training for training in helpful if state.relief(training) == state.relief(helpful[0])]
            chosen |= dict(self._outcomes(state, most, 0.2 / (MOST_FOR_COVER * TRIED_FOR_COVER))[:1])
        return tuple(state.proposal(training, after) for training, after in chosen.items())

    def for_goal(self, state: _State) -> tuple[Proposal, ...]:
        proposals, earlier, left = [], list[Training](), sum(TRIED_IN_ROUNDS)
        for count in TRIED_IN_ROUNDS:
            still_open = [training for training in earlier if training in state.trainings]
            trainings = list(dict.fromkeys([*still_open, *state.promising()]))[:count]
            share = (1 - self.budget.used) * count / left / max(1, len(trainings))
            outcomes, left = self._outcomes(state, trainings, share), left - count
            if not outcomes or _gain(state.best, outcomes[0][1])[1] < LEAST_GAIN:
                break
            proposals.append(state.proposal(*outcomes[0]))
            earlier = [training for training, _ in outcomes]
            state = _State(trained(state.line, outcomes[0][0]), outcomes[0][1])
        return tuple(proposals)

    def _outcomes(
        self, state: _State, trainings: Sequence[Training], share: float
    ) -> list[tuple[Training, Result]]:
        """Those that leave a valid plan, best first."""
        from app.solve.engine import solve_problem  # SciPy loads only where a plan is made

        outcomes = []
        for training in trainings:
            if self.budget.is_over:
                break
            self.tried.add(training)
            self.budget.report(0, f"Trainings tried so far: {len(self.tried)}")
            line = trained(state.line, training)
            start = days_from_plan(line, state.best.plan) if state.best.plan else None
            outcome = solve_problem(build_problem(line), self.budget.of_whole(share), start)
            if (
                outcome.days is None
                or (after := result_for(line, plan_from_days(line, outcome.days))).plan is None
            ):
                continue
            outcomes.append((training, after))
            # A better plan that needs no training is the search's gain, and not the training's.
            untrained = result_for(state.line, after.plan)
            if untrained.plan and state.best.plan and _gain(state.best, untrained)[1] > 0:
                state.best = untrained
        return sorted(outcomes, key=lambda outcome: [round(level, 9) for level in outcome[1].objective or ()])


def _likely_to_fill(state: _State, most_matched: int = 200) -> list[Training]:
    """First those that leave the fewest places empty, then those that relieve the thinnest stations."""

    def thinness(training: Training) -> tuple[float, int]:
        return -state.relief(training), min(state.spare.get(s, len(state.able)) for s in training.stations)

    thinnest = sorted(state.trainings, key=thinness)[:most_matched]
    return sorted(thinnest, key=lambda training: unfilled_places(state.problem, state.able, [training]))
