"""Whatever is done to a good file, reading it ends in a line or in an `InputError`, never in a crash.

For a longer run: ERGOROTA_FUZZ_ROUNDS=5000 pytest tests/files/test_fuzz.py
"""

import copy
import json
import os
import random
from contextlib import suppress
from functools import cache

import pytest

from app.files.line_file import decode_json, line_to_data, parse_line, parse_plan
from app.files.tables.questions import Ambiguous, Dialogue
from app.files.tables.table import table_of
from app.files.tables.unpacking import grids_in
from app.files.workbook.reader import contents_of, tables_in
from app.measures.check import check
from app.model import InputError
from app.store.import_workbook import checked_contents, import_contents
from app.store.importing import import_line
from tests.files.test_round_trip import EVERY_KEY, TRICKY
from tests.files.workbooks import TODAY, workbook_of

ROUNDS = int(os.environ.get("ERGOROTA_FUZZ_ROUNDS", "15"))
LINE = parse_line(EVERY_KEY)
PLAN = {"plan": {"007": ["P1", "P1", "P2"], "7": [None, None, "Packing"], "Ben": ["P2", None, "P1"]}}
NUMBERS = [0, -1, 1, 3, 49, 0.5, 1e-320, 1e9, 1e308, 10**30, float("nan"), float("inf")]
TEXTS = [
    *TRICKY,
    "",
    "P1",
    "Ben",
    "noise",
    "jsi",
    "24:00",
    "0001-01-01",
    "9999-12-31",
    "²",
    "٣",
    "\ud800",
    "\0",
]
VALUES = [*NUMBERS, *TEXTS, None, True, [], {}, [[]], [None], {"by_time": []}, {"": 1}, "x" * 300]
CELLS = [
    *map(float, NUMBERS),
    *TEXTS[:-2],
    True,
    "{}",
    '{"a": 1}',
    "[[1]]",
    "[null]",
    "1;2",
    "=",
    "03/04/2027",
]


def slots(value):
    keys = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for key in keys:
        yield value, key
        yield from slots(value[key])


def mutated(data, rng):
    data = copy.deepcopy(data)
    for _ in range(rng.choice([1, 1, 2])):
        found = list(slots(data)) or list(slots([0]))
        (holder, key), (other, other_key) = rng.choice(found), rng.choice(found)
        new = copy.deepcopy(rng.choice(VALUES) if rng.random() < 0.7 else other[other_key])
        if rng.random() < 0.8:
            holder[key] = new
        elif isinstance(holder, dict) and isinstance(new, str):
            holder[new] = holder.pop(key)
        else:
            del holder[key]
    return data


def damaged(raw, rng):
    start = rng.randrange(len(raw))
    piece = rng.choice(
        [rng.randbytes(rng.randrange(4)), rng.choice(b'",;\t\n\r{[\\').to_bytes(), raw[:start]]
    )
    return raw[:start] + piece + raw[start + rng.choice([0, 1, 5, len(raw)]) :]


def outcomes(attempt, rounds):
    """Both outcomes must occur, or the test would have tried nothing."""
    seen = set()
    for seed in range(rounds):
        try:
            attempt(random.Random(seed))
            seen.add("read")
        except InputError as error:
            assert str(error).encode()
            seen.add("refused")
        except Exception as error:
            error.add_note(f"seed {seed}")
            raise
    return seen


def line_file(rng):
    raw = json.dumps(mutated(EVERY_KEY, rng)).encode()
    return parse_line(decode_json(damaged(raw, rng) if rng.random() < 0.2 else raw))


def test_line_files(database):
    def attempt(rng):
        line = line_file(rng)
        with suppress(InputError):
            json.dumps(check(line, parse_plan(PLAN, line)).as_json(), allow_nan=False)
        with database.session(writing=True) as db:
            import_line(db, line, medical_access=True)

    assert outcomes(attempt, 4 * ROUNDS) == {"read", "refused"}


@pytest.mark.parametrize("raw", [rb'{"\ud800": 1}', rb'["\uDC00"]'])
def test_half_a_character(raw):
    with pytest.raises(InputError, match="half of a character"):
        decode_json(raw)


def test_plan_files():
    def attempt(rng):
        check(LINE, parse_plan(decode_json(json.dumps(mutated(PLAN, rng)).encode()), LINE))

    assert outcomes(attempt, 4 * ROUNDS) == {"read", "refused"}


@cache
def sheets():
    grids = grids_in(workbook_of(LINE))
    grids["Limitations"][5][2:4] = ["2027-01-01", "2027-02-01"]
    return grids


def scrambled(grids, rng):
    grids = copy.deepcopy(grids)
    everything = [cell for grid in grids.values() for row in grid for cell in row if cell != ""]
    for _ in range(rng.choice([0, 1, 1, 1, 2, 2, 3, 3])):
        grid = rng.choice(list(grids.values()))
        row = rng.choice(grid[3:] or grid)
        if rng.random() < 0.1:
            grid.append(list(row))
        else:
            row[rng.randrange(len(row))] = rng.choice(CELLS if rng.random() < 0.6 else everything)
    return grids


def answered(read, rng):
    answers = {}
    for _ in range(4):
        try:
            return read(Dialogue(answers))
        except Ambiguous as asked:
            answers |= {question.key: rng.choice(list(question.options)) for question in asked.questions}
    return read(Dialogue(answers))


def store(database, contents, line_id, rng):
    with suppress(InputError):
        contents.line(TODAY)
    with database.session(writing=True) as db:
        import_contents(
            db, checked_contents(contents, TODAY), medical_access=rng.random() < 0.7, line_id=line_id
        )


def test_workbooks(database):
    def attempt(rng):
        tables = [table_of(name, enumerate(grid, 1)) for name, grid in scrambled(sheets(), rng).items()]
        store(database, answered(lambda dialogue: contents_of(tables, dialogue), rng), None, rng)

    assert outcomes(attempt, ROUNDS) == {"read", "refused"}


def test_single_tables(database):
    with database.write() as db:
        line_id = import_line(db, LINE, medical_access=True).line_id

    def attempt(rng):
        name = rng.choice(list(sheets()))
        grid = scrambled({name: sheets()[name]}, rng)[name][rng.choice([0, 0, 2]) :]
        raw = "\n".join("\t".join(map(str, row)) for row in grid).encode()
        raw = damaged(raw, rng) if rng.random() < 0.3 else raw
        base = line_to_data(LINE) if rng.random() < 0.8 else None
        contents = answered(lambda dialogue: contents_of(tables_in(raw, dialogue), dialogue, "", base), rng)
        store(database, contents, base and line_id, rng)

    assert outcomes(attempt, ROUNDS) == {"read", "refused"}
