import numpy as np
import pytest
from pytest import approx

from app.measures.check import check
from app.measures.redaction import redact
from app.measures.registry import hazards_of
from tests.hazards.lines import day_through, lifter, line_with
from tests.support import case

JSI = {"kind": "jsi"}
BASE = JSI | {"capacities": "base"}


def task(weight=20, rate=1, zone="floor_knuckle", **keys):
    return {"lifts": [{"zone": zone, "weight": weight, "rate": rate, **keys}]}


def index(hazard, value, worker=None):
    lifting, worker, day = day_through(hazard, [value], (480,), worker or lifter())
    return lifting.dose(worker, day)


def test_subtasks_count_by_their_share_of_the_lifts_and_the_duty():
    lifts = task(30, rate=1)["lifts"] + task(10, rate=3, zone="shoulder_overhead")["lifts"]
    worker = lifter(floor_knuckle=20, knuckle_shoulder=15, shoulder_overhead=8)
    assert index(JSI, {"duty": 0.5, "lifts": lifts}, worker) == approx(0.5 * (1.5 / 4 + 1.25 * 3 / 4))


def test_the_mean_is_over_the_whole_shift():
    lifting, worker, (station,) = day_through(JSI, [task(30)], (120, 360), lifter())
    assert lifting.dose(worker, (station, None)) == approx(1.5 / 4)


@pytest.mark.parametrize(
    ("percentile", "weight"), [(50, 20), (75, 25), (90, 28), (100, 30), ("average", 25.75)]
)
def test_percentiles(percentile, weight):
    assert index(JSI | {"percentile": percentile}, task(10, weight_to=30)) == approx(weight / 20)


def test_a_persons_own_capacity_replaces_the_groups_in_its_own_units():
    groups = {"groups": {"Strong": {"floor_knuckle": 40, "knuckle_shoulder": 9, "shoulder_overhead": 9}}}
    assert index(JSI | groups, task(), lifter(group="strong")) == approx(0.5)
    assert index(JSI | groups, task(), lifter(group="Strong", floor_knuckle=44.0925, units="us")) == approx(
        1, 1e-5
    )


@pytest.mark.parametrize(
    ("options", "value", "multiplier"),
    [
        ({}, task(rate=0.1, distance=20), 0.85),
        ({}, task(rate=1.5, distance=50), 0.70 * 0.5),
        ({"spell_hours": 2}, task(rate=4, distance=25), 0.72),
        ({"spell_hours": 1}, task(rate=15, zone="knuckle_shoulder", distance=25), 0.28),
        ({"units": "us"}, task(rate=1, distance=20), 0.75 * 25 / 50.8),
    ],
)
def test_base_capacities_are_reduced_by_the_niosh_multipliers(options, value, multiplier):
    assert index(BASE | options, value) == approx(1 / multiplier)


@pytest.mark.parametrize("value", [task(0.01, rate=9, distance=25), task(0.01, distance=64)])
def test_a_multiplier_of_zero_means_redesign_however_light_the_load(value):
    line = line_with(BASE, [value], workers=[lifter()])
    assert [finding.rule for finding in check(line, {"Ana": ("S0",)}).violations] == ["redesign_first"]


def test_sampling_has_the_mean_and_sd_of_a_uniform_weight_drawn_each_period():
    lifting, worker, (station,) = day_through(JSI, [task(10, weight_to=30)], (120,) * 4, lifter())
    by_day = lifting.sampled_indices(worker, (station,) * 4, np.random.default_rng(1), 4000)
    by_cell = lifting.sampled_cells(np.random.default_rng(2), 4000)[:, 0, :, 0].sum(axis=1)
    for draws in (by_day, by_cell):
        assert (draws.mean(), draws.std()) == approx((1, 1 / 12**0.5 / 2), rel=0.03)


def test_a_redacted_line_is_checked_without_personal_figures_and_none_is_zero():
    line = redact(case("every-hazard"))
    plan = {
        worker.key: (station.key,) * 4 for worker, station in zip(line.workers, line.stations, strict=True)
    }
    assert not [fault for hazard in hazards_of(line).values() for fault in hazard.faults()]
    assessment = check(line, plan)
    assert "lifting" not in assessment.doses["Worker 1"]
    assert assessment.doses["Worker 1"]["energy"] == approx(340 * 8)
    assert not {"lifting", "energy"} & {finding.hazard for finding in assessment.violations}
