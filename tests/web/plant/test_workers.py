from tests.pages import error_at, fields_in, words
from tests.web.plant.pages import Plant, submit

PASTED = {
    "Cem Müller; 007": ("Cem Müller", "007"),
    "008\tCem Müller": ("Cem Müller", "008"),
    "Cem Müller, A-7": ("Cem Müller", "A-7"),
    "Müller, Cem": ("Müller, Cem", None),
    "Müller, Cem, 7": ("Müller, Cem", "7"),
    "Worker 3": ("Worker 3", None),
    "Worker 3\t12\t": ("Worker 3", "12"),
    "13\tWorker 3": ("Worker 3", "13"),
}


def test_names_and_badges_as_people_paste_them(planner, plant):
    planner.post(f"{plant.url}/workers", data={"names": "\r\n".join(PASTED)})
    assert [(worker.name, worker.id) for worker in plant.line().workers[2:]] == list(PASTED.values())


def test_two_ana_garcias_are_told_apart_by_badge(planner, nurse, plant):
    planner.post(f"{plant.url}/workers", data={"names": "Ana García; 1\nAna García; 2"})
    submit(nurse, "/workers/4/limitations/new", {"barred": plant.station_ids["Press"]})
    line = plant.line()
    assert (line.worker("1").barred, line.worker("2").barred) == ((), ("Press",))
    for url in (f"{plant.url}/skills", f"{plant.url}/rules/pins", f"{plant.url}/rules/hours"):
        assert "Ana García (1) Ana García (2)" in words(planner.get(url)).replace("✓ ", "")
    third = {"name": "Ana García", f"line.{plant.id}": "every"}
    assert "tells them apart" in error_at(planner.post("/workers/new", data=third), "badge")
    assert "belongs to Ana García" in error_at(
        planner.post("/workers/new", data=third | {"badge": "2"}), "badge"
    )


def test_a_badge_brings_the_person_and_a_name_never_does(planner, database):
    limited = {"limitations": {"pinching": 3}}
    Plant(database, workers=[{"name": "Ana", "id": "1", **limited}, {"name": "Ben", **limited}], name="First")
    second = Plant(database, workers=["Cem"])
    assert "belongs to Ana" in error_at(
        planner.post(f"{second.url}/workers", data={"names": "Eve; 1"}), "names"
    )
    page = planner.post(f"{second.url}/workers", data={"names": "Ana; 1\nBen"})
    assert "already has someone called Ben" in page.text
    assert [bool(worker.limitations) for worker in second.line().workers] == [False, True, False]


def test_a_worker_serves_on_several_lines(planner, database, plant):
    other = Plant(database, workers=["Cem"], name="Other")
    submit(planner, plant.worker("Ana"), {f"line.{other.id}": other.shift_id, f"away.{plant.id}": ["2"]})
    planner.post(f"{other.url}/workers", data={"known": plant.worker_ids["Ben"]})
    assert [worker.name for worker in other.line().workers] == ["Cem", "Ana", "Ben"]
    assert (plant.line().worker("Ana").away, other.line().worker("Ana").away) == ((2,), ())
    submit(planner, plant.worker("Ana"), {f"line.{plant.id}": ""})
    planner.post(f"{other.url}/workers/selected", data={"worker": plant.worker_ids["Ben"], "remove": "1"})
    assert [[w.name for w in line.workers] for line in (plant.line(), other.line())] == [
        ["Ben"],
        ["Cem", "Ana"],
    ]


def test_a_copy_may_take_skills_but_never_limitations(planner, database):
    plant = Plant(
        database, workers=[{"name": "Ana", "id": "1", "skills": ["setting"], "cannot": ["standing"]}]
    )
    url = f"/workers/new?like={plant.worker_ids['1']}"
    assert fields_in(planner.get(url))["badge"] == [""]
    submit(planner, url, {"name": "Ben", "same_skills": "on"})
    ben = plant.line().worker("Ben")
    assert (ben.skills, ben.cannot) == (("setting",), ())


def test_the_archived_are_left_out_of_new_plans(planner, plant):
    planner.post(f"{plant.worker('Ana')}/archive")
    assert [worker.name for worker in plant.line().workers] == ["Ben"]
    assert "Ana" not in words(planner.get("/workers"))
    assert "Ana" in words(planner.get("/workers?archived=1"))
    planner.post(f"{plant.worker('Ana')}/restore")
    assert len(plant.line().workers) == 2
