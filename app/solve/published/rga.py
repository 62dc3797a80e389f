"""RGA for cyclic lines and RGAm for free ones: the genetic algorithm of Diego-Mas 2020, section 2.2."""

from typing import Annotated

import numpy as np
from pydantic import Field

from app.measures.arrays import Floats, Ints, Problem
from app.model import InputError, Line, Result
from app.model.base import Amount, Count, Ordinal, Record
from app.solve.batches import BatchScorer
from app.solve.options import Options, Progress
from app.solve.problem import build_problem, plan_from_days
from app.solve.published.parameters import Share, read_parameters
from app.solve.published.places import stations_of_places
from app.solve.published.rga_operators import Encoding, Population, roulette
from app.solve.published.stopping import Stop
from app.solve.results import result_for

MOST_GENES = 10_000_000  # population × workers × periods
REPORT_EVERY = 100  # generations


class RgaParameters(Record):
    """The defaults are those of section 3.2, but for the penalty, whose size the paper does not give."""

    population: Annotated[Ordinal, Field(ge=2, le=10_000)] = Field(50, title="Population")
    generations: Ordinal = Field(10_000, title="Generations")
    crossover: Share = Field(0.6, title="Crossover probability", description="From 0 to 1.")
    mutation: Share = Field(0.3, title="Mutation probability", description="From 0 to 1.")
    elite: Count = Field(1, title="Elite", description="How many of the best plans always survive.")
    penalty: Amount = Field(
        5,
        title="Penalty",
        description="For each assignment that breaks a rule, in standard deviations of random plans.",
    )


class Evolution:
    def __init__(self, problem: Problem, parameters: RgaParameters, seed: int) -> None:
        self.problem, self.parameters, self.random = problem, parameters, np.random.default_rng(seed)
        self.scorer = BatchScorer(problem)
        self.rotating = np.flatnonzero(problem.present.any(axis=1))
        stations = stations_of_places(problem, len(self.rotating))
        self.encoding = Encoding(stations, cyclic=problem.rings is not None)
        self.population = self.encoding.random_population(self.random, parameters.population)
        self.scores = self._scored(self.population)
        self.penalty = parameters.penalty * (float(self.scores[:, -1].std()) or 1.0)

    def days(self, population: Population) -> Ints:
        days = np.full((len(population), *self.problem.present.shape), self.problem.free, dtype=np.intp)
        days[:, self.rotating] = self.encoding.days(population)
        return days

    def _scored(self, population: Population) -> Floats:
        """[individual]: what breaks a rule, then the goal's levels."""
        parts = self.scorer.parts_of_plans(self.days(population))
        return np.column_stack([self.scorer.broken(parts), self.scorer.values(parts)])

    def ranking(self) -> Ints:
        return np.lexsort(self.scores.T[::-1])

    def _fitness(self) -> Floats:
        """The paper's E with its penalties. Several goal levels make no one number, so their rank stands in."""
        if self.scores.shape[1] > 2:
            return self.ranking().argsort().astype(float)
        return self.scores[:, 1] + self.penalty * self.scores[:, 0]

    def advance(self) -> None:
        """One generation: the elite, the survivors and the offspring, some of them then mutated."""
        random, parameters, size = self.random, self.parameters, len(self.population)
        fitness = self._fitness()
        # The paper says only that a lower E is likelier. This does better than 1 / E, and allows a negative E.
        wheel = fitness.max() - fitness + 1e-9
        elite = fitness.argsort(kind="stable")[: parameters.elite]
        born = min(round(size * parameters.crossover), size - len(elite))
        drawn = roulette(random, wheel, size - len(elite) + born)
        kept = np.concatenate([elite, drawn[2 * born :]])
        first, second = self.population[drawn[:born]], self.population[drawn[born : 2 * born]]
        self.population = self.population[kept] + self.encoding.crossed(random, first, second)
        mutants = len(elite) + random.permutation(size - len(elite))[: round(size * parameters.mutation)]
        self.encoding.mutate(random, self.population, mutants)
        changed = np.concatenate([mutants[mutants < len(kept)], np.arange(len(kept), size)])
        self.scores = self.scores[np.concatenate([kept, drawn[:born]])]
        self.scores[changed] = self._scored(self.population[changed])


def _require_rings_as_in_the_paper(problem: Problem) -> None:
    rings, workers = problem.rings, int(problem.present.any(axis=1).sum())
    if rings is None:
        return
    if rings.size != problem.periods:
        cause = f"as many places as there are periods, and this line has rings of {rings.size}"
    elif workers % problem.periods:
        cause = f"one size, and {workers} workers do not divide into rings of {problem.periods}"
    elif rings.fixed.any():
        cause = "all the stations, and this line has a fixed post"
    else:
        return
    raise InputError(f"The published RGA makes rings of {cause}. The automatic method (auto) can plan it.")


def suitable_problem(line: Line, options: Options) -> Problem:
    parameters = read_parameters(RgaParameters, options)
    problem = build_problem(line)
    _require_rings_as_in_the_paper(problem)
    if parameters.elite >= parameters.population:
        raise InputError("The elite must be smaller than the population.")
    if parameters.population > (most := MOST_GENES // problem.present.size):
        raise InputError(f"For a line of this size, the population can be at most {most:,}.")
    return problem


def plan_by_evolution(line: Line, options: Options) -> Result:
    parameters, stop = read_parameters(RgaParameters, options), Stop(options)
    problem = suitable_problem(line, options)
    if not problem.present.any():
        return result_for(line, plan_from_days(line, np.full(problem.present.shape, problem.free)), "rga")

    evolution = Evolution(problem, parameters, options.seed)
    generations = options.iterations or parameters.generations
    best, champion = (np.inf,), evolution.population
    for generation in range(generations + 1):
        leader = evolution.ranking()[:1]
        scores = tuple(evolution.scores[leader[0]].tolist())
        if improved := scores < best:
            best, champion = scores, evolution.population[leader]
        if improved or generation % REPORT_EVERY == 0:
            objective = None if best[0] else best[1 + evolution.scorer.unlisted :]
            done = max(generation / generations, stop.share_of_time())
            options.on_progress(Progress(done, f"Generation {generation:,} of {generations:,}", objective))
        if generation == generations or stop.asked():
            break
        evolution.advance()
    return result_for(line, plan_from_days(line, evolution.days(champion)[0]), "rga")


METHODS = {"rga": plan_by_evolution}
PARAMETERS = {"rga": RgaParameters}
GUARDS = {"rga": suitable_problem}
