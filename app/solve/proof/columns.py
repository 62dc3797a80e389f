"""Proof by days as columns.

The relaxation gives each column a floor: no plan that holds it can do better. So the columns with the lowest
floors are solved as a whole-number problem, and more are let in until the next floor is above the best plan.
"""

import math

import numpy as np

from app.measures.arrays import Floats, Ints
from app.solve.proof.choices import Choices, Columns, worker_classes
from app.solve.proof.day_list import list_days
from app.solve.proof.exhaust import exhaust
from app.solve.proof.program import Program, chosen
from app.solve.proof.question import Question
from app.solve.proof.relaxation import Priced, Relaxation, Rows

MOST_DAYS = 700_000
MOST_COLUMNS = 26_000_000
FIRST_LET_IN, GROWTH = 400, 2.5
MOST_EXHAUSTED, MOST_BRANCHED_ON = 300_000, 50_000
# The columns are already few and the relaxation tight. These settings prove a 16 × 4 line four times sooner.
JUST_BRANCH = {
    "presolve": "off",
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_detect_symmetry": False,
    "mip_pscost_minreliable": 0,
    "mip_pool_soft_limit": 1,
    "mip_allow_cut_separation_at_nodes": False,
}


def answer_by_columns(question: Question) -> None:
    most = min(MOST_COLUMNS, question.columns_affordable)
    class_of = worker_classes(question)
    listed = list_days(question.problem, min(MOST_DAYS, int(most // (class_of.max() + 1))))
    if listed is None or (choices := (columns := Columns(question, listed, class_of)).choices()) is None:
        return
    if not np.bincount(choices.classes, minlength=len(columns.sizes)).all():
        question.prove(math.inf)
        return
    relaxation = Relaxation(columns, choices)
    if priced := relaxation.solve():
        _close_gap(relaxation, priced, most)


def _close_gap(relaxation: Relaxation, priced: Priced, most_work: float) -> None:
    columns, choices, question = relaxation.columns, relaxation.choices, relaxation.columns.question
    floors, wanted, may_exhaust = _floors(relaxation, priced), FIRST_LET_IN, True
    while question.is_open and wanted <= MOST_EXHAUSTED:
        to_beat = question.to_beat
        reach = (
            to_beat
            if not relaxation.grain
            else (np.ceil(to_beat / relaxation.grain) - 1 + 1e-6) * relaxation.grain
        )
        let_in = np.flatnonzero((floors <= reach) & np.isfinite(floors))
        beyond = math.inf  # the lowest floor left out, of those that could help
        if len(let_in) > wanted:
            order = np.argpartition(floors[let_in], wanted)
            let_in, beyond = np.sort(let_in[order[:wanted]]), float(floors[let_in[order[wanted]]])
        some, limit = choices.where(let_in), min(beyond, reach)
        extra = priced.extra[let_in] + _idle_loads(relaxation, priced, some, limit)
        if may_exhaust and exhaust(columns, some, extra, limit - priced.bound + 1e-9, 10 * most_work):
            bound, is_complete = question.to_beat, True
        elif len(some) > MOST_BRANCHED_ON:
            return
        else:
            may_exhaust = False
            bound, is_complete = _solve_whole(columns, relaxation.rows, some, reach)
        question.prove(min(relaxation.sharpened(min(bound, beyond)), to_beat))
        if not is_complete or (beyond == math.inf and not (columns.sole_peak and question.to_beat < to_beat)):
            return
        wanted = int(wanted * GROWTH)


def _slopes(relaxation: Relaxation, priced: Priced, choices: Choices) -> Floats:
    return -priced.duals[relaxation.rows.peaks :][choices.classes]


def _idle_loads(relaxation: Relaxation, priced: Priced, choices: Choices, value: float) -> Floats | float:
    """Under a peak alone, a load below the peak is capacity lost, and the others must make up for it."""
    if not relaxation.columns.sole_peak or value == math.inf:
        return 0.0
    peak = value / relaxation.columns.peak_weights[0, 0]
    return np.asarray(_slopes(relaxation, priced, choices) * (peak - choices.loads[0]))


def _floors(relaxation: Relaxation, priced: Priced) -> Floats:
    floors, choices = priced.bound + priced.in_bundle, relaxation.choices
    if relaxation.columns.sole_peak:
        weight, slopes = relaxation.columns.peak_weights[0, 0], _slopes(relaxation, priced, choices)
        # The lowest value v at which extra + slope × (v ÷ weight − load) fits within v − bound.
        making_up = (
            weight * (floors - slopes * choices.loads[0] - 1e-9) / np.maximum(weight - slopes, 1e-4 * weight)
        )
        floors = np.maximum(np.maximum(floors, making_up), weight * choices.loads[0])
    return floors


def _solve_whole(columns: Columns, rows: Rows, choices: Choices, cutoff: float) -> tuple[float, bool]:
    """Offer the best plan of these columns. Returns a bound on it, and whether the work was finished."""
    program = Program()
    taken = program.add_variables(columns.sizes[choices.classes])
    peaks = program.add_variables(np.full(len(columns.peaks), np.inf), whole=False)
    program.add_cost(taken, choices.sums[0])
    program.add_cost(peaks, columns.peak_weights[0])
    numbers, weights = rows.entries(choices)
    of_peaks = (np.arange(len(rows.most)), peaks[:, None], rows.of_peaks)
    program.add_listed_rows(rows.least, rows.most, (numbers, taken[:, None], weights), of_peaks)
    if columns.question.problem.rings:
        _whole_rings(program, columns, choices, taken)
    solved = program.solve(columns.question.effort(), cutoff, **JUST_BRANCH)
    if solved.values is not None:
        picked = np.repeat(np.arange(len(choices)), chosen(solved.values, taken))
        columns.question.race.offer(columns.plan(choices.classes[picked], choices.days[picked]))
    return solved.bound, solved.is_complete


def _whole_rings(program: Program, columns: Columns, choices: Choices, taken: Ints) -> None:
    """Each seat of a ring is taken as often as the ring is, and nobody takes two."""
    bundle_of = columns.listed.bundle_of
    seats = np.flatnonzero(np.isin(bundle_of, bundle_of[choices.days]))
    rings, ring_of = np.unique(bundle_of[seats], return_inverse=True)
    used = program.add_variables(np.full(len(rings), columns.question.problem.workers))
    none = np.zeros(len(seats))
    terms = (np.searchsorted(seats, choices.days), taken, 1), (np.arange(len(seats)), used[ring_of], -1)
    program.add_listed_rows(none, none, *terms)
    pairs = np.column_stack([np.searchsorted(rings, bundle_of[choices.days]), choices.classes])
    pairs, pair_of, counts = np.unique(pairs, axis=0, return_inverse=True, return_counts=True)
    sizes = columns.sizes[pairs[:, 1]]
    terms = (pair_of.ravel(), taken, 1), (np.arange(len(pairs)), used[pairs[:, 0]], -sizes)
    program.add_listed_rows(np.full(len(pairs), -np.inf), np.where(counts > sizes, 0, np.inf), *terms)
