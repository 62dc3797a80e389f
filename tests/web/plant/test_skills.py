import datetime as dt
import re

from app.measures.rules.eligibility import eligible
from tests.storing import counting_queries
from tests.web.plant.pages import Plant

FAR = dt.date(2150, 3, 31)


def tick(client, plant, worker, column, seen, until):
    by, key = ("station", plant.station_ids[column]) if column in plant.station_ids else ("skill", column)
    data = {"by": by, "worker": plant.worker_ids[worker], "column": key, "seen": seen, "until": until}
    return client.post(f"{plant.url}/skills", data=data)


def cover(client, plant, query=""):
    return [
        int(n) for n in re.findall(r"data-needed[^>]*>(\d+)", client.get(f"{plant.url}/skills{query}").text)
    ]


def test_unticking_one_cell_changes_nobody_else(planner, plant):
    assert cover(planner, plant) == [2, 2]
    assert tick(planner, plant, "Ana", "Press", "yes", "").status_code == 200
    assert eligible(plant.line()).tolist() == [[False, True], [True, True]]
    assert cover(planner, plant) == [1, 2]


def test_training_counts_through_its_last_day(planner, plant):
    tick(planner, plant, "Ana", "Press", "yes", FAR.isoformat())
    assert eligible(plant.line(FAR))[0, 0]
    assert not eligible(plant.line(FAR + dt.timedelta(days=1)))[0, 0]
    answer = tick(planner, plant, "Ben", "Press", "yes", "2020-01-01").json()
    assert answer["cells"][str(plant.station_ids["Press"])]["classes"] == "expired"
    assert cover(planner, plant) == [1, 2]


def test_a_shared_licence_is_neither_lost_nor_renewed_through_a_station(planner, database):
    stations = [{"name": name, "requires": ["forklift"]} for name in ("Dock", "Store")]
    plant = Plant(database, stations, [{"name": "Ana", "skills": ["forklift"]}, "Ben"])
    tick(planner, plant, "Ana", "Dock", "yes", "")
    assert eligible(plant.line()).tolist() == [[False, True], [False, False]]
    tick(planner, plant, "Ana", "forklift", "yes", "2020-01-01")
    assert "Renew it" in tick(planner, plant, "Ana", "Store", "2020-01-01", "yes").json()["message"]
    assert not eligible(plant.line()).any()


def test_the_second_editor_of_a_cell_is_told(planner, nurse, plant):
    tick(nurse, plant, "Ana", "Press", "yes", FAR.isoformat())
    answer = tick(planner, plant, "Ana", "Press", "yes", "")
    assert answer.status_code == 409
    assert answer.json()["cells"][str(plant.station_ids["Press"])]["value"] == FAR.isoformat()
    assert tick(planner, plant, "Ben", "Press", "yes", "soon").status_code == 422


def test_a_whole_column_keeps_expiry_dates_when_ticked(planner, plant):
    column = {"column": plant.station_ids["Press"]}
    planner.post(f"{plant.url}/skills/column", data=column)
    assert cover(planner, plant) == [0, 2]
    tick(planner, plant, "Ana", "Press", "", "2020-01-01")
    planner.post(f"{plant.url}/skills/column", data=column | {"tick": "1"})
    assert eligible(plant.line()).tolist() == [[False, True], [True, True]]


def test_the_barred_do_not_count_as_cover(planner, database):
    plant = Plant(database, workers=[{"name": "Ana", "barred": ["Pack"]}, "Ben"])
    assert cover(planner, plant) == [2, 1]
    assert cover(planner, plant, "?q=ana") == [2, 1]


def test_a_large_line_takes_no_more_queries_than_a_small_one(nurse, database):
    def line(name, workers, stations):
        return Plant(
            database,
            [{"name": f"S{s}", "requires": [f"skill {s}"]} for s in range(stations)],
            [
                {"name": f"{name}{w}", "skills": [f"skill {w % stations}"], "cannot": ["x"]}
                for w in range(workers)
            ],
            name=name,
        )

    def queries(plant):
        counts = []
        with counting_queries() as seen:
            for page in (
                "",
                "/stations",
                "/workers",
                "/shifts",
                "/rules",
                "/layout",
                "/skills?by=skill",
                "/skills",
            ):
                text = nurse.get(plant.url + page).text
                counts.append(len(seen))
        return counts, text

    small, large = line("Small", 4, 2), line("Large", 200, 100)
    queries(small)
    counts, matrix = queries(large)
    assert counts == queries(small)[0]
    assert matrix.count("<td") == 200 * 100
    assert len(matrix) < 600_000
