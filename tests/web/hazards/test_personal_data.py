from pytest import approx
from sqlalchemy import select

from app.measures.registry import hazards_of
from app.store.tables.audit import AuditEntry
from tests.pages import error_at, submit, words
from tests.storing import built, stored
from tests.support import case, make_line


def test_a_limit_from_oxygen_uptake_needs_medical_access_and_is_audited(database, nurse, planner):
    imported = stored(database, case("heavy-jobs-energy"))
    url, worker = f"/lines/{imported.line_id}/hazards/people?hazard=energy", imported.worker_ids["Worker 4"]
    assert planner.get(url).status_code == planner.post(url).status_code == 403
    assert "at most 8" in error_at(
        submit(nurse, url, {f"{worker}.oxygen_uptake": "35"}), f"{worker}.oxygen_uptake"
    )
    submit(nurse, url, {f"{worker}.oxygen_uptake": "3.54", f"{worker}.limit": ""})
    line = built(database, imported)
    assert hazards_of(line)["energy"].limit(line.workers[3]) == approx(2804, abs=0.5)
    with database.read() as db:
        entries = {(entry.action, entry.worker_id) for entry in db.scalars(select(AuditEntry))}
    assert entries == {("medical.read", None), ("medical.change", worker)}


def test_bottis_weights_demands_and_capacities(database, nurse):
    station = {"name": "Press", "frequencies": {"pinching": 40}}
    imported = stored(database, make_line([station], [{"name": "Ana", "limitations": {"pinching": 2}}]))
    url = f"/lines/{imported.line_id}/hazards/fit"
    assert "add up to 115" in error_at(submit(nurse, url, {"movements": "40"}), "movements")
    submit(nurse, url, {"movements": "40", "relational": "10"})
    for page, derived in (
        (f"stations/{imported.station_ids['Press']}", 6),
        (f"workers/{imported.worker_ids['Ana']}", 2),
    ):
        assert f"As entered elsewhere: {derived}" in words(nurse.get(f"{url}/{page}"))
        submit(nurse, f"{url}/{page}", {"hearing": "3"})
    line = built(database, imported)
    assert (line.settings.fit.movements, line.settings.fit.relational) == (0.4, 0.1)
    assert line.stations[0].demands == line.workers[0].capacities == {"hearing": 3}
