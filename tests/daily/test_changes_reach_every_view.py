"""However a published day is broken, no page, sheet, feed or answer goes on showing it as valid."""

import json

import pytest

from app.files.line_file import line_to_data
from app.store.api_tokens import make_token
from app.store.wall import create_wall_link, wall_token
from tests.daily.plant import MONDAY, PLAN, press_line, sheets_of, stored, words
from tests.files.uploading import upload

STATIONS = [
    {"name": "Press", "movements": {"wrist": 3}, "requires": ["licence"], "exposure": {"noise": 95}},
    {"name": "Pack", "movements": {}, "exposure": {"noise": 70}},
]
CREW = [{"name": name, "id": name, "skills": ["licence"]} for name in PLAN]


def file_with(**keys):
    def change(client, line, headers):
        upload(
            client,
            json.dumps(line_to_data(press_line(**{"workers": CREW, "stations": STATIONS} | keys))).encode(),
        )

    return change


def sent(address, body):
    def change(client, line, headers):
        assert client.post(f"/api/v1/{address}", json=body, headers=headers).status_code == 200

    return change


def new_hazard(client, line, headers):
    client.post(f"/lines/{line.line_id}/hazards/new?kind=vibration", data={"name": "shake", "enforce": "on"})


CHANGES = {
    "a louder file": file_with(stations=[STATIONS[0] | {"exposure": {"noise": 96}}, STATIONS[1]]),
    "a limitation in a file": file_with(workers=[CREW[0] | {"limitations": {"Wrist": 3}}, *CREW[1:]]),
    "an absence by API": sent("absences", {"badge": "Ben", "first": str(MONDAY), "from_time": "10:30"}),
    "an expiry by API": sent(
        "workers", {"workers": [{"badge": "Ana", "skills": [{"name": "licence", "expires": "2027-02-28"}]}]}
    ),
    "archiving by API": sent("workers", {"workers": [{"badge": "Ben", "archived": True}]}),
    "an unmeasured hazard": new_hazard,
}


@pytest.mark.parametrize("change", CHANGES)
def test_a_broken_day_is_valid_nowhere(database, planner, nobody, set_clock, change):
    line = stored(database, press_line(CREW, stations=STATIONS)).publish()
    with database.write() as db:
        token = make_token(db, planner.viewer.id, "Test", may_write=True, medical=False)
        create_wall_link(db, line.line_id)
        wall = f"/wall/{wall_token(db, line.line_id)}"
    headers, own = {"Authorization": f"Bearer {token}"}, line.personal_link("Ana")

    def shown_as_valid():
        naming = (wall, f"{own}/day", f"{own}/week?date={MONDAY}", f"{own}/calendar.ics")
        flagging = ("/today", f"/published?week={MONDAY}", line.url())
        sheets = (f"{line.url()}/sheet?by={by}" for by in ("worker", "cards", "week"))
        return {
            **{address: "Press" in words(nobody.get(address)) for address in naming},
            **{address: "no longer valid" not in words(planner.get(address)) for address in flagging},
            **{address: "Pack" in words(planner.get(address)) for address in sheets},
            "workbook": "Press" in str(sheets_of(planner.get(f"{line.url()}/workbook"))),
            "API": planner.get(f"/api/v1/published?first={MONDAY}", headers=headers).json()["items"][0][
                "valid"
            ],
        }

    assert all(shown_as_valid().values())
    CHANGES[change](planner, line, headers)
    assert [place for place, valid in shown_as_valid().items() if valid] == []
