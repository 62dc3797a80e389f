"""A line file goes into the store and comes out again."""

import pytest
from sqlalchemy import func, select

from app.files.line_file import line_to_data, parse_line
from app.measures.redaction import redact
from app.store.building import build_line, export_line
from app.store.importing import import_data, import_line
from app.store.limitations import blank_record
from app.store.lines import shifts_of
from app.store.tables.lines import LineRow
from app.store.tables.workers import BarRow, WorkerRow
from tests.support import case, line_data, make_line

EVERYTHING = line_data(
    [
        {
            "name": "Press",
            "id": "P1",
            "crew": 2,
            "max_crew": 3,
            "closed": [2],
            "position": {"x": 1.5, "y": 0},
            "movements": {"pinching": 2},
            "frequencies": {"arm flexion": 4},
            "risk": {"posture": "high"},
            "requires": ["Welding"],
            "skills": ["standing"],
            "competence_order": ["Bo", "007"],
            "exposure": {"energy": [100, 200]},
        },
        {"name": "Pack", "fixed_post": True, "movements": {}, "exposure": {"energy": 50}},
        {"name": "Label", "crew": 0, "exposure": {"energy": 0}},
    ],
    [
        {
            "name": "Ana",
            "id": "007",
            "skills": ["Welding", "Crane"],
            "ranking": [["Pack", "Label"], "P1"],
            "limitations": {"pinching": 1},
            "max_minutes": {"P1": 120},
            "max_work_minutes": 240,
            "limits": {"energy": 900},
            "doses": {"energy": 10},
            "history": {"minutes": 480, "station_minutes": {"P1": 480}},
        },
        {"name": "Bo", "away": [1], "barred": ["Label"], "cannot": ["standing"]},
    ],
    source="Made up",
    date="2027-03-01",
    time_zone="Europe/Berlin",
    hazards={"energy": {"kind": "sum", "unit": "kcal", "limit": 2000}},
    rules={"max_visits": 2, "hours": [{"stations": ["P1"], "workers": ["007"], "max_minutes": 120}]},
    pins=[{"worker": "007", "period": 1, "station": "P1"}, {"worker": "Bo", "period": 2, "station": None}],
    goal=[{"crew": 1}, {"fatigue": 1, "preference": 0.25}],
    settings={"fatigue": {"threshold": 1}},
    changes=[
        {
            "first": "2027-03-02",
            "last": "2027-03-03",
            "worker": "Bo",
            "set": {"limitations": {"pinching": 3}},
        },
        {"first": "2027-03-04", "station": "Pack", "set": {"crew": 2}},
    ],
)
LIMITED = line_data(
    [{"name": "Pinch", "movements": {"pinching": 2}}, {"name": "Easy", "movements": {}}],
    [{"name": "Ana", "id": "1", "limitations": {"pinching": 3}}, {"name": "Bo", "id": "2"}],
)


def preview_import(session, line, **options):
    """What the import reports. It is taken back, as on the preview page."""
    attempt = session.begin_nested()
    try:
        return import_line(session, line, **options)
    finally:
        attempt.rollback()


def count(session, table):
    return session.scalar(select(func.count()).select_from(table))


def changed(data, **ana):
    return parse_line(data | {"workers": [{"name": "Ana", "id": "1", **ana}, *data["workers"][1:]]})


@pytest.mark.parametrize(
    "name", ["everything", "parts-cyclic", "preferences-rotating", "crew-20x4", "mixed-16x4"]
)
@pytest.mark.parametrize("medical_access", [True, False])
def test_upload_then_download_loses_nothing_and_twice_changes_nothing(session, name, medical_access):
    line = parse_line(EVERYTHING) if name == "everything" else case(name)
    first = import_line(session, line, medical_access=medical_access)
    session.expire_all()
    assert line_to_data(export_line(session, first.line_id)) == line_to_data(line)
    again = import_line(session, line, medical_access=medical_access)
    assert (again.line_id, again.changes) == (first.line_id, [])


def test_a_preview_tells_what_would_change_and_stores_nothing(session):
    import_line(session, parse_line(LIMITED), medical_access=True)
    workers = [{"name": "Ana Ruiz", "id": "1", "limitations": {"pinching": 3}}, {"name": "Cy"}]
    preview = preview_import(session, parse_line(LIMITED | {"workers": workers}), medical_access=True)
    assert [(c.action, c.name, c.parts) for c in preview.changes] == [
        ("change", "Ana Ruiz (1)", ("name",)),
        ("add", "Cy", ()),
    ]
    assert preview.notes == ["Workers that the file leaves out stay on the line: Bo (2)."]
    assert session.scalars(select(WorkerRow.name).order_by(WorkerRow.id)).all() == ["Ana", "Bo"]


def test_a_preview_shows_a_stations_old_and_new_figures(session):
    def with_press(**keys):
        noise = {"noise": {"kind": "noise", "standard": "eu"}}
        return parse_line(LIMITED | {"hazards": noise, "stations": [{"name": "Press"} | keys]})

    before = with_press(exposure={"noise": 95}, movements={"pinching": 3, "arm flexion": 1})
    after = with_press(exposure={"noise": 87.5}, movements={"pinching": 3}, crew=2)
    import_line(session, before, medical_access=True)
    (change,) = preview_import(session, after, medical_access=True).changes
    assert sorted(change.parts) == [
        "crew (1 → 2)",
        "measurements (noise 95 → 87.5)",
        "movements (arm flexion 1 → none)",
    ]


def test_workers_are_merged_by_badge_and_never_by_name(session):
    one = import_line(
        session, make_line(["S"], [{"name": "Ana", "id": "1"}, "Bo"], name="A"), medical_access=True
    )
    other = make_line(["S"], [{"name": "Ana R.", "id": "1"}, {"name": "Ana", "id": "2"}, "Bo"], name="B")
    two = import_line(session, other, medical_access=True)
    assert one.worker_ids["1"] == two.worker_ids["1"]
    assert count(session, WorkerRow) == 4


def test_a_redacted_download_comes_back_without_changing_anything(session):
    stored = import_line(session, parse_line(LIMITED), medical_access=True)
    redacted = redact(export_line(session, stored.line_id))
    assert redacted.worker("1").barred == ("Pinch",)
    assert import_line(session, redacted, medical_access=True).changes == []
    line = build_line(session, stored.line_id)
    assert (line.worker("1").limitations, line.redacted, count(session, BarRow)) == (
        {"pinching": 3},
        False,
        0,
    )


def test_a_new_line_from_a_redacted_file_stays_marked_until_the_full_file_comes(session):
    stored = import_line(session, redact(parse_line(LIMITED)), medical_access=True)
    assert session.get(LineRow, stored.line_id).redacted
    import_line(session, parse_line(LIMITED), medical_access=True)
    assert line_to_data(export_line(session, stored.line_id)) == line_to_data(parse_line(LIMITED))


def test_without_medical_access_an_upload_lifts_nothing_and_tells_nothing(session):
    stored = import_line(session, parse_line(LIMITED), medical_access=True)
    assert import_line(session, changed(LIMITED), medical_access=False).changes == []
    right, wrong = (
        preview_import(session, changed(LIMITED, limitations={"pinching": guess}), medical_access=False)
        for guess in (3, 1)
    )
    assert right == wrong
    import_line(session, changed(LIMITED, limitations={"pinching": 1}), medical_access=False)
    assert build_line(session, stored.line_id).worker("1").limitations == {"pinching": 3}


def test_a_file_lifts_what_a_file_brought_but_not_what_was_typed(session):
    stored = import_line(session, parse_line(LIMITED), medical_access=True)
    typed = blank_record(stored.worker_ids["1"])
    typed.limitations = {"neck flexion": 2}
    session.add(typed)
    result = import_line(session, changed(LIMITED), medical_access=True)
    assert result.medical_worker_ids == {stored.worker_ids["1"]}
    assert "stay in force" in result.notes[0]
    assert build_line(session, stored.line_id).worker("1").limitations == {"neck flexion": 2}


def test_another_crew_at_other_times_becomes_a_second_shift(session):
    import_line(session, make_line(["S"], ["Ana"]), medical_access=True)
    night = import_line(session, make_line(["S"], ["Bo"], [("22:00", "06:00")]), medical_access=True)
    assert [shift.name for shift in shifts_of(session, night.line_id)] == ["Day shift", "Night shift"]
    assert list(build_line(session, night.line_id, night.shift_id).worker_index) == ["Bo"]


def test_a_partial_upload_leaves_other_keys_alone(session):
    stored = import_line(session, parse_line(EVERYTHING), medical_access=True)
    part = {"workers": [{"name": "Ana R.", "id": "007"}], "stations": [{"name": "Pack", "crew": 3}]}
    import_data(session, part, medical_access=True, line_id=stored.line_id, partial=True)
    expected = line_to_data(parse_line(EVERYTHING))
    expected["workers"][0]["name"], expected["stations"][1]["crew"] = "Ana R.", 3
    assert line_to_data(export_line(session, stored.line_id)) == expected
