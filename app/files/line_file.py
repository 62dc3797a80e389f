"""The line file and the plan file, as JSON."""

import json
import re
from collections.abc import Iterator
from typing import Any

from app.files.tables.decoding import as_western
from app.measures.soundness import require_sound
from app.model import Fault, InputError, Line, Plan
from app.model.base import Key, Record
from app.model.consistency import unknown
from app.model.limits import MOST_FILE_BYTES, MOST_JSON_CONTAINERS, MOST_JSON_DEPTH, MOST_JSON_VALUES
from app.model.validation import validated

STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.DOTALL)


class _PlanFile(Record):
    plan: dict[Key, tuple[Key | None, ...]]


def decode_json(raw: bytes) -> Any:
    """JSON as editors really save it: UTF-8 or UTF-16 with or without a byte-order mark, or Windows-1252."""
    if len(raw) > MOST_FILE_BYTES:
        raise InputError(f"The file is larger than {MOST_FILE_BYTES // 2**20} MB.")
    try:
        text = raw.decode(json.detect_encoding(raw))
    except UnicodeDecodeError as error:
        if not (text := as_western(raw) or ""):
            number = raw.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {number}: a letter here is not UTF-8. Save the file as UTF-8.") from None
    if not text.strip():
        raise InputError("The file is empty.")
    _refuse_excess(text)
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
        if "\\ud" in text or "\\uD" in text:  # an escape can spell what no text may hold
            json.dumps(data, ensure_ascii=False).encode()
        return data
    except UnicodeEncodeError as error:
        near = json.dumps(error.object[max(0, error.start - 30) : error.end])
        raise InputError(f"The file holds half of a character, at the end of {near}.") from None
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno}, column {error.colno}: this is not JSON. {error.msg}."
        ) from None
    except ValueError:
        raise InputError("The file holds a number with too many digits.") from None


def _refuse_excess(text: str) -> None:
    """Before parsing, which takes many times the file's size in memory."""
    if text.count(",") > MOST_JSON_VALUES:
        raise InputError(f"The file holds more than {MOST_JSON_VALUES:,} values.")
    depth = opened = 0
    for token in STRING_OR_BRACKET.finditer(text):
        opens = text[token.start()] in "[{"
        opened += opens
        depth += opens - (text[token.start()] in "]}")
        if depth < 0:
            return  # the parser says where
        if depth > MOST_JSON_DEPTH:
            raise InputError(f"The file is nested more than {MOST_JSON_DEPTH} levels deep.")
        if opened > MOST_JSON_CONTAINERS:
            raise InputError(f"The file holds more than {MOST_JSON_CONTAINERS:,} lists and objects.")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON keeps only the last of two equal keys, which could drop a bar or a limit unseen."""
    values: dict[str, Any] = {}
    for key, value in pairs:
        if key in values:
            near = f' (beside the name "{str(values["name"])[:60]}")' if "name" in values else ""
            raise InputError(f"The key {json.dumps(key[:60])} appears twice in one object{near}.")
        values[key] = value
    return values


def parse_line(data: object) -> Line:
    """A sound line, or an `InputError` that gives each fault's place and cause."""
    if not isinstance(data, dict):
        raise InputError('A line file is a JSON object that starts with "format": 1.')
    if "plan" in data and "format" not in data:
        raise InputError("This is a plan file. A line file is needed here.")
    if type(data.get("format")) is int and data["format"] > 1:
        raise InputError([Fault(("format",), "the file was written by a newer Ergorota. This one reads 1.")])
    return require_sound(validated(Line, data))


def line_to_data(line: Line) -> dict[str, Any]:
    """The line as JSON values, without the keys that have their default."""
    data = line.model_dump(mode="json", exclude_defaults=True)
    tidy: dict[str, Any] = _tidy(data | {"goal": [dict(level) for level in line.goal]})
    return tidy


def _tidy(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _tidy(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [_tidy(entry) for entry in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def parse_plan(data: object, line: Line) -> Plan:
    """The `plan` of any JSON object. A worker whom it leaves out is free all day."""
    if not isinstance(data, dict) or not isinstance(data.get("plan"), dict):
        raise InputError(
            [Fault(("plan",), "is missing or empty. It gives each worker's station in each period.")]
        )
    rows: Plan = validated(_PlanFile, {"plan": data["plan"]}).plan
    if faults := list(_plan_faults(rows, line)):
        raise InputError(faults)
    return {worker.key: rows.get(worker.key, (None,) * len(line.periods)) for worker in line.workers}


def _plan_faults(rows: Plan, line: Line) -> Iterator[Fault]:
    found = 0
    for worker, row in rows.items():
        faults = list(unknown(("plan",), "worker", [worker], line.worker_index))
        if len(row) != len(line.periods):
            faults.append(
                Fault(("plan", worker), f"has {len(row)} periods; the line has {len(line.periods)}.")
            )
        else:
            faults += unknown(("plan", worker), "station", filter(None, row), line.station_index)
        yield from faults
        found += len(faults)
        if found > 20:
            return
