from random import Random

import pytest
from pytest import approx

from app.files.line_file import line_to_data
from app.files.reading import read_line
from app.files.workbook.contents import Contents
from app.files.workbook.export import to_workbook
from app.measures.registry import hazard_kinds, hazards_of
from app.model import InputError
from tests.hazards.test_arrays_agree import random_line
from tests.support import case_data


def through_a_workbook(data, folder):
    (folder / "line.xlsx").write_bytes(to_workbook(Contents(data)))
    return read_line(folder / "line.xlsx")


@pytest.mark.parametrize("kind", hazard_kinds())
def test_values_by_period_and_by_the_clock_in_either_units_give_the_same_doses(kind, tmp_path):
    for seed in range(4):
        line = random_line(kind, Random(seed))
        again = through_a_workbook(line_to_data(line), tmp_path)
        assert hazards_of(again)["h"].cells() == approx(hazards_of(line)["h"].cells(), rel=1e-12), seed


@pytest.mark.parametrize(
    ("hazard", "value", "cause"),
    [
        ("noise", 950, "at most 140"),
        ("noise", None, "noise"),
        ("low back", {"lifts": [{"weight": -4, "distance": 30, "per_hour": 9}]}, "at least 0"),
        (
            "lifting",
            {"lifts": [{"zone": "floor_knuckle", "weight": 9, "weight_to": 4, "rate": 1}]},
            "upside down",
        ),
    ],
)
def test_a_bad_or_missing_measurement_is_refused_with_its_station(hazard, value, cause, tmp_path):
    data = case_data("every-hazard")
    exposure = data["stations"][1]["exposure"] | {hazard: value}
    data["stations"][1]["exposure"] = {name: each for name, each in exposure.items() if each is not None}
    with pytest.raises(InputError, match=cause) as refused:
        through_a_workbook(data, tmp_path)
    assert "Grinding" in str(refused.value)
