import pytest

from app.measures.hazards.substances import refusal
from app.measures.measurements import by_clock, by_period
from app.model import InputError, Period
from tests.hazards.lines import arm, lifter, line_with

NOISE = {"kind": "noise", "standard": "eu"}
OCRA = {"kind": "ocra", "arm": "left", "hours_without_recovery": 2}
JSI = {"kind": "jsi"}


def lifts(**keys):
    return {"lifts": [{"zone": "floor_knuckle", "weight": 9, "rate": 1} | keys]}


def times(*pairs):
    return {"by_time": [{"start": start, "end": end, "value": 85} for start, end in pairs]}


@pytest.mark.parametrize(
    ("hazard", "value", "place", "cause"),
    [
        (NOISE, 950, "exposure.h (S0)", "at most 140"),
        (NOISE, None, "(S0)", ""),
        (NOISE | {"limit": 85}, 80, "hazards.h.limit", "not a level in dBA"),
        (NOISE, times(("06:00", "13:00")), "exposure.h (S0)", "not measured for all of 06:00–14:00"),
        (NOISE, times(("06:00", "14:00"), ("13:00", "07:00")), "by_time[1] (S0)", "overlap"),
        ({"kind": "vibration"}, {"acceleration": 3, "contact": 50}, "contact (S0)", "at most 1"),
        (OCRA, {"actions": 30}, "(S0)", "needed for repetitive work"),
        (OCRA, arm(30, cycle_seconds=1), "cycle_seconds (S0)", "no arm can do"),
        (OCRA | {"duration_300": 1.9}, arm(30), "duration_300", "at most 1.5"),
        (OCRA | {"when_free": arm(3)}, arm(30), "when_free", "no value when free"),
        (JSI, lifts(weight=-1), "lifts[0].weight (S0)", "at least 0"),
        (JSI, lifts(weight=200), "lifts[0].weight (S0)", "at most 150 kg"),
        (JSI, lifts(weight_to=8), "lifts[0].weight_to (S0)", "upside down"),
        (JSI | {"capacities": "base"}, lifts(), "lifts[0].distance (S0)", "eeded"),
        (JSI, lifts(), "hazard_capacity (Ana)", "needs a capacity"),
        ({"kind": "lifft", "limit": 50}, {"lifts": []}, "limit", "not a percentage"),
        ({"kind": "duet"}, {"exertions": [{"effort": 11, "per_hour": 1}]}, "effort (S0)", "at most 10"),
        ({"kind": "sum"}, 5, "limits (Ana)", "no limit"),
    ],
)
def test_impossible_and_missing_values_are_refused_with_their_place(hazard, value, place, cause):
    with pytest.raises(InputError) as refused:
        line_with(hazard, [value])
    assert refused.value.faults[0].place.endswith(place)
    assert cause in refused.value.faults[0].cause


@pytest.mark.parametrize(
    ("hazard", "value", "worker", "cause"),
    [
        (JSI, lifts(), lifter(group="Strong"), "no such capacity group"),
        (JSI, lifts(), lifter(floor_knuckle=9), "each of the three lifts"),
        ({"kind": "sum", "unit": "kcal"}, 5, lifter(oxygen_uptake=35), "at most 8"),
        ({"kind": "sum", "unit": "kg"}, 5, lifter(oxygen_uptake=3), "kcal or kJ"),
        (NOISE, 80, {"name": "Ana", "limits": {"h": 82}}, "not a level in dBA"),
    ],
)
def test_bad_personal_data_is_refused(hazard, value, worker, cause):
    with pytest.raises(InputError, match=cause):
        line_with(hazard, [value], workers=[worker])


FORBIDDEN = (
    "Asbestos; chrysotile fibres; BERYLLIUM dust; Chromium VI; chromium(VI); Cr(VI); Cr6+; CrVI; chromium-6; "
    "hexavalent chromium; hex chrome; chromium, hexavalent; Chromium Ⅵ; sodium dichromate; cadmium_fume; Cd; "
    "ethylene oxide; EthyleneOxide; EtO; 4,4'-methylenedianiline; methylene dianiline; MDA; 1,3-Butadiene; "
    "methylene chloride; Methylene-Chloride; dichloromethane; DCM; CH₂Cl₂; CAS 75-09-2"
)


def test_substances_for_which_osha_forbids_rotation_are_known_in_their_spellings():
    assert [name for name in FORBIDDEN.split("; ") if not refusal(name)] == []
    others = ["energy", "heat", "chromium III", "polyethylene oxide", "ketones", "must be lifted", "crew 6"]
    assert [name for name in others if refusal(name)] == []


def test_such_a_substance_is_refused_even_with_its_limit_switched_off():
    with pytest.raises(InputError, match=r"1910\.1027"):
        line_with({"kind": "sum", "limit": 5, "enforce": False}, [1], name="Cadmium")


def test_values_by_period_become_times_of_day_and_back():
    night = [Period(start=a, end=b) for a, b in (("22:00", "00:00"), ("00:00", "02:00"), ("02:30", "06:00"))]
    stored = by_clock([85, 85, 90], night)
    assert [(timed["start"], timed["end"]) for timed in stored["by_time"]] == [
        ("22:00", "02:00"),
        ("02:30", "06:00"),
    ]
    assert by_period(stored, night) == [85, 85, 90]
    assert by_period(stored, [Period(start="01:00", end="03:00")]) == stored
