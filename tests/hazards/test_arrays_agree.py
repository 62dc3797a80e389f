"""The solver's arrays against the readable doses, on seeded random lines."""

from itertools import product
from random import Random

import numpy as np
import pytest
from pytest import approx

from app.measures.registry import hazard_kinds, hazards_of
from tests.hazards.lines import arm, lifter, line_with, random_hazard, random_value


def random_line(kind, random):
    minutes = [random.choice([30, 60, 60, 75, 120, 135]) for _ in range(random.randint(1, 6))]

    def values():
        by_time = [
            {"start": start, "end": end, "value": random_value(kind, random)}
            for start, end in (("00:00", "07:20"), ("07:20", "00:00"))
        ]
        each_period = [random_value(kind, random) for _ in minutes]
        return random.choice([each_period[0], each_period[0], each_period, {"by_time": by_time}])

    workers = [{"name": "Ana"}, {"name": "Ben", "away": [1]}]
    if kind == "jsi":
        workers = [lifter(), lifter("Ben", floor_knuckle=9, knuckle_shoulder=14, shoulder_overhead=7)]
    return line_with(random_hazard(kind, random), [values() for _ in range(3)], minutes, workers)


@pytest.mark.parametrize("kind", hazard_kinds())
def test_cells_and_exact_agree_with_the_dose(kind):
    for seed in range(150 if kind == "ocra" else 15):
        line = random_line(kind, Random(seed))
        hazard, periods = hazards_of(line)["h"], np.arange(len(line.periods))
        random = np.random.default_rng(seed)
        workers, days = random.integers(2, size=20), random.integers(4, size=(20, len(periods)))
        stations = [*line.stations, None]
        doses = [
            hazard.dose(line.workers[worker], tuple(stations[s] for s in day))
            for worker, day in zip(workers, days, strict=True)
        ]
        cells = np.broadcast_to(hazard.cells(), (2, len(periods), 4))
        sums = cells[workers[:, None], periods, days].sum(axis=1)
        exact = hazard.exact()
        assert (exact(workers, days) if exact else sums) == approx(doses, rel=1e-11), seed


def every_day(line):
    hazard, periods = hazards_of(line)["h"], len(line.periods)
    days = np.array(list(product(range(len(line.stations) + 1), repeat=periods)))
    return hazard.cells()[0, np.arange(periods), days].sum(axis=1), hazard.exact()(days[:, 0] * 0, days)


def test_the_ocra_relaxation_never_overstates_any_day():
    for seed in range(200):
        relaxed, exact = every_day(random_line("ocra", Random(seed)))
        assert (relaxed <= exact * (1 + 1e-12)).all(), seed


def test_the_ocra_relaxation_is_not_empty():
    hazard = {"kind": "ocra", "arm": "left", "hours_without_recovery": 0}
    relaxed, exact = every_day(line_with(hazard, [arm(60), arm(30)], (120,) * 4))
    assert (relaxed[0], exact[0]) == approx((2 * 0.881, 2), abs=0.001)
