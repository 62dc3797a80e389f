"""Line file → workbook → line file loses nothing."""

import io
import json
import re
from pathlib import Path
from zipfile import ZipFile

import pytest
from hypothesis import Phase, assume, example, given, settings
from hypothesis import strategies as st

from app.files.line_file import line_to_data, parse_line
from app.files.tables.questions import Dialogue
from app.files.tables.table import table_of
from app.files.tables.unpacking import grids_in
from app.files.workbook.reader import contents_of
from app.files.workbook.shapes import shape_of
from app.measures.redaction import redact
from app.measures.registry import hazard_kinds, score_labels
from app.model import InputError, Line
from tests.files.workbooks import TODAY, line_in, workbook_of
from tests.support import ROOT, make_line

EVERY_KEY = json.loads((Path(__file__).parent / "every-key.json").read_text(encoding="utf-8"))
LINE_FILES = [
    path
    for folder in (ROOT / "app" / "demo", ROOT / "tests" / "cases")
    for path in sorted(folder.rglob("*.json"))
    if "format" in json.loads(path.read_text(encoding="utf-8"))
]


def read_back(line):
    """In this process, which is quicker. Only a stranger's workbook needs a process of its own."""
    tables = [table_of(name, enumerate(grid, 1)) for name, grid in grids_in(workbook_of(line)).items()]
    return contents_of(tables, Dialogue()).line(TODAY)


@pytest.mark.parametrize("path", LINE_FILES, ids=lambda path: path.stem)
def test_every_case_file_survives(path):
    line = parse_line(json.loads(path.read_text(encoding="utf-8")))
    assert line_to_data(read_back(line)) == line_to_data(line)


@pytest.mark.parametrize("treat", [lambda line: line, redact], ids=["whole", "redacted"])
def test_every_key_survives(treat):
    line = treat(parse_line(EVERY_KEY))
    assert line_to_data(line_in(workbook_of(line))) == line_to_data(line)


def keys_of(shape, path=()):
    for key, inner in (shape.fields or {}).items():
        yield (*path, key)
        yield from keys_of(inner, (*path, key))
    for inner in filter(None, (shape.items, shape.entries)):
        yield from keys_of(inner, path)


def keys_in(shape, value, path=()):
    if isinstance(value, dict) and "by_time" in value:
        value = [timed["value"] for timed in value["by_time"]]
    if isinstance(value, list):
        for item in value:
            yield from keys_in(shape.items or shape, item, path)
    for key, inner in value.items() if isinstance(value, dict) else ():
        step = (key,) if shape.fields else ()
        yield (*path, *step)
        yield from keys_in(shape[key], inner, (*path, *step))


def kinds_and_their_values():
    for kind in hazard_kinds().values():
        own = {name: hazard for name, hazard in EVERY_KEY["hazards"].items() if hazard["kind"] == kind.kind}
        stations, workers = EVERY_KEY["stations"], EVERY_KEY["workers"]
        values = {
            "options_type": list(own.values()),
            "value_type": [station["exposure"][name] for station in stations for name in own],
            "capacity_type": [worker["hazard_capacity"].get(name) for worker in workers for name in own],
        }
        assert own, f"Add a hazard of the kind {kind.kind} to every-key.json"
        for attribute, value in values.items():
            if annotation := getattr(kind, attribute, None):
                yield shape_of(annotation), value, (kind.kind,)


def test_the_line_of_every_key_has_every_key():
    whole = line_to_data(parse_line(EVERY_KEY | {"redacted": True}))
    for shape, value, path in [(shape_of(Line), whole, ()), *kinds_and_their_values()]:
        missing = set(keys_of(shape, path)) - set(keys_in(shape, value, path))
        assert not missing, (
            "Give these a value in every-key.json, so that their way through a workbook is tested"
        )


def test_every_key_and_score_is_documented():
    pages = "".join(
        (ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("file-format.md", "hazards.md")
    )
    shapes = [shape_of(Line), *(shape for shape, _, _ in kinds_and_their_values())]
    keys = {path[-1] for shape in shapes for path in keys_of(shape)} | {*score_labels(), *hazard_kinds()}
    keys = {re.sub(r"^duration(?=_\d)|^.*(?=_to$)", "", key) for key in keys}  # listed by their endings
    assert not {key for key in keys if not re.search(f'[`"](duration)?{key}[`"]', pages)}


def test_the_documented_example_is_a_sound_line():
    example = re.search(
        "```json(.*?)```", (ROOT / "docs/file-format.md").read_text(encoding="utf-8"), re.DOTALL
    )
    assert parse_line(json.loads(example[1])).worker("007").name == "Ana"


TRICKY = [
    *(
        "=1+1",
        "+A1",
        "-",
        "@x",
        "007",
        "7",
        "1.0",
        "1e3",
        "1,5",
        "none",
        "null",
        "NULL",
        "x",
        "yes",
        "true",
        "#N/A",
    ),
    *(
        "a;b",
        "a, b",
        "a = b",
        "a: b",
        '"',
        '"q"',
        "\\",
        " padded ",
        "e.g. it",
        "2027-04-03",
        "08:00",
        "---",
        "[1]",
    ),
    *(
        "Name",
        "Badge",
        "Station",
        "Code",
        "Period",
        "From",
        "Level",
        "Choice 1",
        "1",
        "Limit",
        "Crew",
        "Workers",
    ),
    *("Müller", "李雷", "a\u00a0b", "a\u200bb", "_x000D_", "😀", "'", "(kg)", "?", "ignore", "Read me"),
]
names = st.sampled_from(TRICKY) | st.text(
    st.characters(exclude_categories=("Cc", "Cs")), min_size=1, max_size=6
)


def line_named(first, second, amount):
    def station(name, **keys):
        listed = {"movements": {first: 2}, "risk": {second: "low"}, "requires": [first, second]}
        values = {first: amount, f"{second} ": {"exertions": [{"effort": 1, "per_hour": 2}]}}
        return {"name": name, "exposure": values, **listed, **keys}

    medical = {
        "cannot": [second],
        "limitations": {first: 1},
        "max_minutes": {second: 60},
        "limits": {first: 5},
    }
    return make_line(
        [station(first, competence_order=[first, second]), station(second)],
        [
            {"name": first, "skills": [first, second], "ranking": [[first, second]], "barred": [first]},
            {"name": first, "id": second, "ranking": [second, first], **medical},
        ],
        name=first,
        source=second,
        hazards={first: {"kind": "sum", "unit": second, "limit": 9}, f"{second} ": {"kind": "duet"}},
        pins=[{"worker": second, "period": 1, "station": first}],
        rules={"hours": [{"stations": [first], "workers": [first, second], "max_minutes": 200}]},
        settings={"fatigue": {"weights": {first: 2}}},
        changes=[{"worker": first, "set": {"limitations": {second: 2}}}],
    )


@settings(
    max_examples=6, deadline=None, derandomize=True, database=None, phases=[Phase.explicit, Phase.generate]
)
@given(names, names, st.floats(0, 1e9))
@example("---", "007", 0)
@example("Name", "Badge", 0.1 + 0.2)
def test_any_names_and_numbers_survive(first, second, amount):
    try:
        line = line_named(first, second, amount)
    except InputError:
        assume(False)
    assert line_to_data(read_back(line)) == line_to_data(line)


def test_exported_text_never_becomes_a_formula_or_a_link():
    names = ["=SUM(1,2)", "+1+1", "-1+1", "@SUM(1)", "{=1+1}", "https://example.org/"]
    line = make_line(names, [{"name": name, "skills": [name]} for name in names], name=names[0])
    with ZipFile(io.BytesIO(workbook_of(line))) as book:
        sheets = b"".join(book.read(part) for part in book.namelist() if part.startswith("xl/worksheets/"))
        assert all(name.encode() in book.read("xl/sharedStrings.xml") for name in names)
    assert not re.search(rb"<f[ >]|<hyperlink", sheets)
