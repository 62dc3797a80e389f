"""Each kind against the worked examples of its standard or paper, and against hand arithmetic."""

import pytest
from pytest import approx

from app.measures.check import check
from app.measures.registry import hazards_of
from tests.hazards.lines import arm, day_through, line_with

OSHA, NIOSH, EU = ({"kind": "noise", "standard": name} for name in ("osha", "niosh", "eu"))
OCRA = {"kind": "ocra", "arm": "right", "hours_without_recovery": 0}


def test_osha_noise_counts_from_80_and_shows_the_legal_count_from_90():
    noise, worker, day = day_through(OSHA, [100, 90, 85], (60, 240, 180))
    assert noise.dose(worker, day) == approx(1.1875)
    assert noise.details(worker, day)["Dose counted from 90 dBA"] == "100.0\u00a0%"
    assert noise.describe(dict(noise.thresholds())["Action level"]) == "85.00 dBA"
    assert noise.build_up(worker, day) == approx([0.5, 1, 1.1875])


def test_eu_noise_level_and_action_values():
    noise, worker, day = day_through(EU, [98.3, 89.9, 73], (15, 15, 420))
    assert noise.figure(noise.dose(worker, day)) == approx(84.1, abs=0.05)
    assert [noise.figure(dose) for _, dose in noise.thresholds()] == approx([80, 85, 87])


def test_the_unconfirmed_niosh_threshold_can_be_changed():
    for hazard, dose in ((NIOSH, 0), (NIOSH | {"niosh_counts_from": 70}, 0.25)):
        noise, worker, day = day_through(hazard, [79], (480,))
        assert noise.dose(worker, day) == approx(dose)


def test_a_dose_just_over_its_limit_never_reads_as_equal():
    line = line_with(OSHA, [90.0001])
    [violation] = check(line, {"Ana": ("S0",)}).violations
    assert violation.rule == "limit"
    assert hazards_of(line)["h"].against(2 ** (0.0001 / 5), 1) == ("90.0001 dBA", "90.0000 dBA")
    assert not check(line_with(OSHA, [90]), {"Ana": ("S0",)}).violations


def test_times_of_day_are_weighted_within_a_period_and_may_cross_midnight():
    times = [
        {"start": "22:00", "end": "08:00", "value": 100},
        {"start": "08:00", "end": "22:00", "value": 85},
    ]
    noise, worker, day = day_through(OSHA, [{"by_time": times}], (480,))
    assert noise.dose(worker, day) == approx(2 / 8 * 4 + 6 / 8 * 0.5)


@pytest.mark.parametrize(
    ("unit", "minutes", "own", "limit"),
    [
        ("kcal", 480, {}, 2804),
        ("kcal", 600, {}, 2804),
        ("kcal", 240, {}, 1402),
        ("kJ", 480, {}, 11731),
        ("kcal", 480, {"h": 2000}, 2000),
    ],
)
def test_energy_limit_from_oxygen_uptake(unit, minutes, own, limit):
    ana = {"name": "Ana", "limits": own, "hazard_capacity": {"h": {"oxygen_uptake": 3.54}}}
    energy, worker, _ = day_through({"kind": "sum", "unit": unit}, [300], (minutes,), ana)
    assert energy.limit(worker) == approx(limit, abs=0.5)


def test_vibration_points_and_a8():
    kind = {"kind": "vibration"}
    vibration, worker, day = day_through(kind, [{"acceleration": 5, "contact": 0.5}], (360,))
    assert vibration.dose(worker, day) == approx(150)
    vibration, worker, day = day_through(kind, [4.6, 6.0, 3.6], (120, 60, 120))
    assert vibration.figure(vibration.dose(worker, day)) == approx(3.6, abs=0.05)
    assert vibration.limit(worker) == 400


def test_ocra_of_a_single_task():
    work = arm(21, 0.88, 0.5, 0.7, cycle_seconds=22)
    ocra, worker, day = day_through(OCRA | {"hours_without_recovery": 4}, [work], (480,))
    assert ocra.dose(worker, day) == approx(10.3, abs=0.05)
    assert ocra.limit(worker) == 2.2


def test_ocra_is_the_average_for_hourly_changes_and_complex_for_longer_stays():
    line = line_with(OCRA, [arm(60, force=1 / 3), arm(60)], (60,) * 8)
    ocra, [worker], (heavy, light) = hazards_of(line)["h"], line.workers, line.stations
    hourly, halves = (heavy, light) * 4, (heavy,) * 4 + (light,) * 4
    assert ocra.dose(worker, hourly) == approx(3.0)
    assert ocra.dose(worker, halves) == approx(16 / 3)
    assert [ocra.details(worker, day)["Index used"] for day in (hourly, halves)] == ["average", "complex"]


def test_work_that_is_not_repetitive_only_shortens_the_ocra_day():
    for hazard, index in ((OCRA, 2 / 1.5), (OCRA | {"duration_240": 1.4}, 2 / 1.4)):
        ocra, worker, day = day_through(hazard, [arm(60), {"actions": 0}], (240, 240))
        assert ocra.dose(worker, day) == approx(index)


def test_one_arm_alone_is_warned_of():
    assert "other arm is not assessed" in str(check(line_with(OCRA, [arm(9)]), {"Ana": ("S0",)}).warnings)


@pytest.mark.parametrize(("units", "weight", "distance"), [("us", 30, 16), ("metric", 13.60777, 40.64)])
def test_lifft_in_both_systems_of_units(units, weight, distance):
    lifts = {"lifts": [{"weight": weight, "distance": distance, "per_hour": 95}]}
    lifft, worker, day = day_through({"kind": "lifft", "units": units}, [lifts], (480,))
    assert lifft.dose(worker, day) == approx(0.0090, abs=5e-5)
    assert lifft.describe(lifft.dose(worker, day)) == "40.9 %"


def test_duet():
    duet, worker, day = day_through(
        {"kind": "duet"}, [{"exertions": [{"effort": 2, "per_hour": 675}]}], (480,)
    )
    assert duet.describe(duet.dose(worker, day)) == "26.5 %"
    assert duet.describe(duet.limit(worker)) == "50.0 %"
