import json
import re

import pytest

from app.store.building import build_line
from tests.daily.plant import MONDAY, TUESDAY, at, press_line, stored
from tests.support import ROOT


def send(program, *workers):
    return program.post("/workers", json={"workers": workers})


def outcomes(answer):
    return [worker["outcome"] for worker in answer.json()["workers"]]


def test_workers_and_skills_reach_the_line_and_sending_twice_changes_nothing(api, planner, line, database):
    hr = api(planner)
    skills = [{"name": "Forklift", "expires": "2027-03-01"}, {"name": "First aid"}]
    namesakes = [
        {"badge": badge, "name": "Ana García", "lines": [{"line_id": line.line_id}], "skills": skills}
        for badge in ("007", "7")
    ]
    assert outcomes(send(hr, *namesakes)) == ["added", "added"]
    assert outcomes(send(hr, *namesakes)) == ["unchanged", "unchanged"]
    with database.read() as db:
        assert set(build_line(db, line.line_id, None, MONDAY).worker("007").skills) == {
            "Forklift",
            "First aid",
        }
        assert build_line(db, line.line_id, None, TUESDAY).worker("7").skills == ("First aid",)


def test_the_examples_in_the_manual_work(api, planner, line):
    manual = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    workers, absence = map(json.loads, re.findall("```json(.*?)```", manual, re.DOTALL))
    hr = api(planner)
    assert outcomes(hr.post("/workers", json=workers)) == ["added", "added"]
    assert hr.post("/absences", json=absence).json()["worker"]["name"] == "Ana García"


def test_what_is_left_out_stays(api, planner, line):
    hr = api(planner)
    skills = [{"name": "Forklift", "expires": "2027-03-01"}, {"name": "First aid"}]
    send(hr, {"badge": "1", "name": "Dee", "lines": [{"line_id": line.line_id}], "skills": skills})

    assert outcomes(
        send(hr, {"badge": "1", "skills": [{"name": "FORK LIFT"}], "remove_skills": ["first aid"]})
    ) == ["changed"]

    [dee] = hr.get("/workers?badge=1").json()["items"]
    assert (dee["name"], dee["skills"], len(dee["lines"])) == ("Dee", skills[:1], 1)
    send(hr, {"badge": "1", "lines": [], "archived": True})
    assert hr.get(f"/workers/{dee['id']}").json() == dee | {"lines": [], "archived": True}


def test_a_stored_worker_gets_a_badge_by_id_and_never_by_name(api, planner, line):
    hr = api(planner)
    assert outcomes(send(hr, {"badge": "1", "name": "Ana"}, {"badge": "2", "id": line.workers["Ben"]})) == [
        "added",
        "changed",
    ]
    assert "belongs to another" in send(hr, {"badge": "1", "id": line.workers["Cy"]}).json()["detail"]


@pytest.mark.parametrize(
    ("bad", "told"),
    [
        ({"badge": "2"}, "workers[1].name: is needed"),
        ({"badge": "1", "name": "Dee"}, "workers[1]: this worker or badge is listed twice"),
        ({"badge": "2", "name": "E", "lines": [{"line_id": 99}]}, "there is no line 99"),
        ({"badge": "2", "name": "E", "skills": [{"name": "a", "expires": "03/04/2027"}]}, "a date such as"),
        ({"badge": "2", "name": "E", "limitations": {}}, "limitations"),
        ({"badge": 2, "name": "E"}, "badge"),
        ({"badge": "2", "name": "E\0"}, "control characters"),
    ],
)
def test_one_bad_worker_saves_nobody(api, planner, bad, told):
    hr = api(planner)
    answer = send(hr, {"badge": "1", "name": "Dee"}, bad)
    assert answer.status_code == 422
    assert told in answer.json()["detail"]
    assert hr.get("/workers").json()["items"] == []


@pytest.mark.parametrize(
    "body",
    [
        b"[" * 100_000,
        b"\xff\xfe{",
        rb'{"workers": [{"\ud800": 1, "badge": "\ud800"}]}',
        b'{"workers": NaN}',
        b"",
    ],
    ids=["nested", "no text", "half a character", "not a number", "empty"],
)
def test_a_malformed_body_is_refused(api, planner, body):
    answer = api(planner).post("/workers", content=body, headers={"Content-Type": "application/json"})
    assert answer.status_code in (400, 422)
    assert answer.json()["detail"]


def test_pages_hold_everyone_once(api, planner):
    hr, badges, after = api(planner), [], 0
    send(hr, *({"badge": str(n), "name": "Same name"} for n in range(5)))
    while after is not None:
        page = hr.get("/workers", params={"limit": 2, "after": after}).json()
        badges, after = badges + [worker["badge"] for worker in page["items"]], page["next"]
    assert badges == list("01234")


def validity(program):
    return [day["valid"] for day in program.get(f"/published?first={MONDAY}&last={TUESDAY}").json()["items"]]


def test_an_absence_flags_the_days_to_come_and_leaves_the_past_alone(api, supervisor, line):
    program = api(supervisor)
    sick = {"worker_id": line.workers["Ana"], "first": str(MONDAY), "last": "2027-03-05"}

    absence = program.post("/absences", json=sick).json()

    assert (absence["first"], absence["worker"]["name"]) == (str(TUESDAY), "Ana")
    assert program.post("/absences", json=sick).json() == absence
    assert program.get(f"/absences?first={TUESDAY}").json()["items"] == [absence]
    assert validity(program) == [True, False]
    assert program.post("/absences", json=sick | {"last": str(MONDAY)}).status_code == 409
    assert program.delete(f"/absences/{absence['id']}").status_code == 204
    assert validity(program) == [True, True]


def test_a_night_shift_that_still_runs_is_not_over(api, planner, database, monkeypatch):
    night = stored(
        database,
        press_line(periods=[("22:00", "00:00"), ("00:00", "02:00"), ("02:00", "04:00"), ("04:00", "06:00")]),
    ).publish()
    monkeypatch.setattr("app.web.daily.clock.now", lambda: at("01:00", TUESDAY))
    sent = {"worker_id": night.workers["Ana"], "first": str(MONDAY), "from_time": "01:00"}
    absence = api(planner).post("/absences", json=sent).json()
    assert (absence["first"], absence["from_time"]) == (str(MONDAY), "01:00")


def test_a_supervisor_of_another_line_sees_and_changes_nothing(api, planner, outsider, line):
    sick = {"worker_id": line.workers["Ana"], "first": str(TUESDAY)}
    absence, other = api(planner).post("/absences", json=sick).json(), api(outsider)
    assert other.post("/absences", json=sick).status_code == 404
    assert other.delete(f"/absences/{absence['id']}").status_code == 404
    assert other.get(f"/published?first={TUESDAY}&line_id={line.line_id}").status_code == 403
    for path in ("/absences", "/published", "/lines"):
        assert other.get(f"{path}?first={TUESDAY}").json()["items"] == []
