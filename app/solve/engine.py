"""Solves a numeric problem: a search for good plans, and beside it the work toward a proof."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from app.measures.arrays import Ints, Problem
from app.solve.evaluate import Evaluator
from app.solve.options import Options
from app.solve.proof.methods import Proof, is_plainly_impossible
from app.solve.race import Outcome, Race
from app.solve.search.rounds import Search

SECOND_SEARCH_FROM = 100  # workers. On smaller lines two searches only wait for each other's turn in Python.
SEARCH_BEFORE_PROOF = 0.5  # of the iterations


def solve_problem(problem: Problem, options: Options, start: Ints | None = None) -> Outcome:
    """`start` is a plan to begin from. It need not be valid. With no goal, the first valid plan ends the run."""
    race = Race(Evaluator(problem), options)
    _run(race, start)
    return race.outcome()


def _run(race: Race, start: Ints | None) -> None:
    problem, options = race.evaluator.problem, race.options
    if is_plainly_impossible(problem):
        race.impossible = True
        return
    first, second = np.random.default_rng(options.seed).spawn(2)
    search, proof = Search(race, first), Proof(race)
    search.begin(start)
    if options.iterations is not None:  # one after the other, so that every run takes the same course
        proof.bound_quickly()
        search.run(SEARCH_BEFORE_PROOF)
        proof.run()
        search.run()
        return

    def beside() -> None:
        try:
            proof.bound_quickly()
            proof.run()
            if problem.workers >= SECOND_SEARCH_FROM and race.best and not race.is_over:
                Search(race, second).run()
        except BaseException:
            race.called_off = True
            raise

    with ThreadPoolExecutor(1) as threads:
        other = threads.submit(beside)
        try:
            search.run()
        finally:
            race.called_off = True
        other.result()
