import pytest

from tests.api.conftest import MEDICAL_WORD
from tests.daily.plant import MONDAY, PLAN, TUESDAY
from tests.storing import logged


def test_a_published_day(api, supervisor, line):
    [day] = api(supervisor).get(f"/published?first={MONDAY}").json()["items"]
    stations = {
        a["worker"]["name"]: tuple(p["station"] and p["station"]["name"] for p in a["periods"])
        for a in day["assignments"]
    }
    assert stations == PLAN
    assert day["assignments"][0]["periods"][2]["starts_at"] == "2027-03-01T13:00:00Z"


def test_exposure_is_what_was_worked_and_personal_limits_need_medical_access(
    api, planner, nurse, line, database
):
    def bens(program):
        [ben] = program.get(
            f"/exposure?first={MONDAY}&last={TUESDAY}&worker_id={line.workers['Ben']}"
        ).json()["items"]
        [day] = ben["days"]  # Tuesday's shift has not begun
        return day["minutes"], day["doses"][0]["dose"], day["doses"][0]["limit"]

    # Four hours at 90 dBA are half of OSHA's daily dose.
    assert bens(api(planner)) == bens(api(nurse, medical=False)) == (480, pytest.approx(0.5), 1)
    assert logged(database, "medical.read") == []
    assert bens(api(nurse)) == (480, pytest.approx(0.5), 0.9)
    assert len(logged(database, "medical.read")) == 1


def test_a_plan_tells_of_limitations_only_with_medical_access(api, planner, nurse, line, database):
    plan_id = line.draft()
    [run] = api(planner).get(f"/runs?line_id={line.line_id}").json()["items"]
    assert (run["state"], run["plan_ids"]) == ("done", [plan_id])

    plain = [program.get(f"/plans/{plan_id}") for program in (api(planner), api(nurse, medical=False))]
    assert logged(database, "medical.read") == []
    whole = api(nurse).get(f"/plans/{plan_id}")

    assert MEDICAL_WORD in whole.text
    assert len(logged(database, "medical.read")) == 1
    for answer in plain:
        result = answer.json()["result"]
        assert MEDICAL_WORD not in answer.text
        assert result["plan"]["Ben"] == list(PLAN["Ben"])
        assert result["workers"]["Ben"]["fatigue"] < whole.json()["result"]["workers"]["Ben"]["fatigue"]
