"""The genetic algorithm that collects a pool for a lifting line: Carnahan, Redfern and Norman 2000, section 2.2.

An individual is a permutation of the places for each period, and a tag that names its species.
"""

from typing import Annotated

import numpy as np
from pydantic import Field

from app.measures.arrays import Floats, Ints
from app.measures.hazards.lifting import Lifting
from app.measures.registry import hazards_of
from app.model import Fault, InputError, Line
from app.model.base import Ordinal, Record
from app.solve.batches import BatchScorer
from app.solve.options import Options, Progress
from app.solve.pool_plans import Collection
from app.solve.published.parameters import Share, read_parameters
from app.solve.published.places import stations_of_places
from app.solve.published.rga_operators import permutations, roulette
from app.solve.published.stopping import Stop

NAME = "lifting-ga"
MOST_CELLS = 200_000  # workers × periods × stations: each is sampled many times
SAMPLED_CELLS, MOST_DRAWS = 4_000_000, 500  # drawn once for a run, and chosen from in each generation
HALF_FIT = 0.02  # a highest JSI this share above the generation's lowest halves the fitness
PENALTY = 0.05  # of the highest JSI, for each assignment that breaks a rule


class LiftingParameters(Record):
    """The paper's values. It gives no probabilities of crossover and mutation."""

    population: Annotated[Ordinal, Field(ge=2, le=1_000)] = 195
    species: Annotated[Ordinal, Field(le=20)] = 3
    runs: Ordinal = 10
    generations: Ordinal = 300
    samples: Annotated[Ordinal, Field(le=20)] = 10
    crossover: Share = 0.6
    mutation: Share = 0.3


def _lifting(line: Line) -> list[Lifting]:
    return [hazard for hazard in hazards_of(line).values() if isinstance(hazard, Lifting)]


def suited_line(line: Line) -> Line:
    """The line with the only goal that this method knows: the lowest peak."""
    if not _lifting(line):
        cause = "This method needs a lifting hazard (Job Severity Index), and the line has none."
    elif line.rules.rotation == "cyclic":
        cause = "This method cannot make rings. Use the automatic one."
    elif len(line.workers) * len(line.periods) * len(line.stations) > MOST_CELLS:
        cause = "The line is too large for this method. Use the automatic one."
    else:
        return line.changed(goal=({"peak": 1.0},))
    raise InputError([Fault(("method",), cause)])


def partially_mapped(first: Ints, second: Ints, site: Ints) -> Ints:
    """[child, period, worker]: `first` up to each child's crossover site in the flat array, then `second`.

    In the period that the site cuts, a place that is taken already is replaced through the parents' mapping.
    """
    count, periods, workers = first.shape
    from_first = np.arange(periods * workers).reshape(periods, workers) < site[:, None, None]
    children = np.where(from_first, first, second)
    each, period = np.arange(count), site // workers
    head, tail, before = first[each, period], second[each, period], from_first[each, period]
    mapping = np.empty_like(head)
    np.put_along_axis(mapping, head, np.where(before, tail, head), axis=1)
    while ((mapped := np.where(before, head, np.take_along_axis(mapping, tail, axis=1))) != tail).any():
        tail = mapped
    children[each, period] = tail
    return children


class Run:
    def __init__(
        self, line: Line, scorer: BatchScorer, given: LiftingParameters, random: np.random.Generator
    ) -> None:
        problem = scorer.problem
        self.scorer, self.given, self.random = scorer, given, random
        self.stations = stations_of_places(problem, problem.workers)
        self.places = permutations(random, given.population, problem.periods, problem.workers)
        self.tags = random.integers(given.species, size=given.population)
        draws = min(MOST_DRAWS, SAMPLED_CELLS // problem.allowed.size)
        limits = {dose.name: dose.limit for dose in scorer.evaluator.hazards if dose.limit is not None}
        self.shares = [
            hazard.sampled_cells(random, draws) / limits[hazard.name][:, None, None]
            for hazard in _lifting(line)
        ]

    def days(self) -> Ints:
        return self.stations[np.arange(len(self.stations))[:, None], self.places].transpose(0, 2, 1)

    def standardised_fitness(self, days: Ints, broken: Floats) -> Floats:
        """Stage 3. The paper rewards a JSI near 1.5, which suits only its own case; this, a low highest JSI."""
        _, workers, periods = days.shape
        draws = self.random.integers(len(self.shares[0]), size=self.given.samples)
        cells = np.arange(workers * periods).reshape(workers, periods) * self.shares[0].shape[-1] + days
        sampled = [
            each[draws].reshape(len(draws), -1).T[cells].sum(axis=2).max(axis=1) for each in self.shares
        ]
        highest = np.max(sampled, axis=0).mean(axis=1) * (1 + PENALTY * broken) + 1e-9
        fitness: Floats = 1 / (1 + ((highest / highest.min() - 1) / HALF_FIT) ** 2)
        return fitness

    def champions(self, fitness: Floats) -> Ints:
        order = np.argsort(-fitness, kind="stable")
        return order[np.unique(self.tags[order], return_index=True)[1]]

    def reproduce(self, fitness: Floats) -> None:
        """Selection by species fitness, then stage 4. Mates are of one species, so that the tags mean something."""
        random, (size, periods, workers) = self.random, self.places.shape
        chosen = roulette(random, fitness / np.bincount(self.tags)[self.tags], size)
        chosen = chosen[self.tags[chosen].argsort(kind="stable")]
        places, tags = self.places[chosen], self.tags[chosen]
        a = np.arange(0, size - 1, 2)
        a = a[(tags[a] == tags[a + 1]) & (random.random(len(a)) < self.given.crossover)]
        site, first, second = random.integers(periods * workers, size=len(a)), places[a], places[a + 1]
        places[a], places[a + 1] = (
            partially_mapped(first, second, site),
            partially_mapped(second, first, site),
        )
        mutants = np.flatnonzero(random.random(size) < self.given.mutation)
        period, (x, y) = (
            random.integers(periods, size=len(mutants)),
            random.integers(workers, size=(2, len(mutants))),
        )
        places[mutants, period, x], places[mutants, period, y] = (
            places[mutants, period, y],
            places[mutants, period, x],
        )
        self.places, self.tags = places, tags


def evolve(line: Line, scorer: BatchScorer, found: Collection, options: Options) -> Ints:
    """Offers `found` the fittest of each species in every generation. Returns the last fittest plan."""
    given, stop = read_parameters(LiftingParameters, options), Stop(options)
    random, generations = np.random.default_rng(options.seed), options.iterations or given.generations
    for number in range(given.runs):
        run = Run(line, scorer, given, random)
        for generation in range(generations):
            done = (number + generation / generations) / given.runs
            options.on_progress(
                Progress(done, f"Run {number + 1} of {given.runs}, generation {generation + 1}")
            )
            days = run.days()
            parts = scorer.parts_of_plans(days)
            broken = scorer.broken(parts)
            fitness = run.standardised_fitness(days, broken)
            best = run.champions(fitness)
            best = best[broken[best] == 0]
            found.add(days[best], days[best], scorer.values(parts[best]))
            fittest: Ints = days[fitness.argmax()]
            if stop.asked():
                return fittest
            run.reproduce(fitness)
    return fittest
