"""A workbook, a CSV file or pasted text, as the contents of a line."""

import copy
from collections.abc import Collection, Sequence
from typing import Any

from app.files.tables.questions import Dialogue
from app.files.tables.reader import read_tables
from app.files.tables.spelling import Spelling, shown
from app.files.tables.table import Table
from app.files.workbook import layout, line_sheets
from app.files.workbook.binding import HEADING_WITHIN_ROWS, bind
from app.files.workbook.cells import unprotected
from app.files.workbook.contents import Contents, Data, Dates, key_of
from app.files.workbook.draft import Draft
from app.files.workbook.guide import REDACTED
from app.files.workbook.headings import path_for
from app.files.workbook.layout import Spec
from app.files.workbook.line_shapes import LineShapes
from app.files.workbook.part_sheets import PartSheets
from app.files.workbook.recognising import merit, recognise, spec_by_title
from app.model import Fault, InputError, Worker
from app.model.base import fold
from app.model.consistency import unknown
from app.model.periods import DAY_SHIFT
from app.model.validation import validated

OWNERS = ("stations", "workers")
_OF_THE_LINE = {
    layout.PERIODS: line_sheets.read_records,
    layout.PINS: line_sheets.read_records,
    layout.HOUR_RULES: line_sheets.read_records,
    layout.GOAL: line_sheets.read_records,
    layout.LINE: line_sheets.read_settings,
    layout.CHANGES: line_sheets.read_changes,
}


def default_periods() -> list[Data]:
    return [{"start": start, "end": end} for start, end in DAY_SHIFT]


def read_contents(
    source: bytes | str, dialogue: Dialogue, name: str = "", base: Data | None = None
) -> Contents:
    """`name` is the file's, without its extension. Values are read, but the line is not yet validated."""
    return contents_of(tables_in(source, dialogue, base), dialogue, name, base)


def tables_in(source: bytes | str, dialogue: Dialogue, base: Data | None = None) -> list[Table]:
    shapes = LineShapes(base or {})
    return read_tables(source, dialogue, lambda table: merit(table, shapes))


def line_name_in(tables: Sequence[Table]) -> str:
    """The name that a sheet of settings gives the line, if there is one."""
    settings = LineShapes().settings
    for table in tables:
        for row in table.rows if spec_by_title(table) is layout.LINE else ():
            cells = [shown(cell) for cell in row.cells if cell != ""]
            if (
                len(cells) > 1
                and cells[1] != settings["name"].hint
                and path_for(settings, cells[0]) == ("name",)
            ):
                return unprotected(cells[1])
    return ""


def contents_of(
    tables: Sequence[Table], dialogue: Dialogue, name: str = "", base: Data | None = None
) -> Contents:
    """A file that lacks any of the usual sheets is laid over `base`: a missing sheet clears nothing."""
    found = recognise(tables, LineShapes(base or {}), dialogue, name)
    if not found:
        raise InputError("No sheet holds stations or workers. Start from the template to see what is needed.")
    marked = any(row.cells[0] == REDACTED for table in tables for row in table.rows[:HEADING_WITHIN_ROWS])
    usual = {spec for spec in layout.SPECS if spec.always and not (marked and spec.medical)}
    whole = (usual if base else {layout.STATIONS, layout.WORKERS}) <= {spec for spec, _ in found}
    spelling = Spelling(dialogue)
    contents = spelling.settle(
        lambda: _read(found, Draft({} if whole else base or {}, spelling, dialogue), whole)
    )
    for data in (contents.data, contents.given) if marked else ():
        if data is not None:
            data.setdefault("redacted", True)
    contents.data.setdefault("name", (base or {}).get("name") or " ".join(name.split())[:200] or "New line")
    if not contents.data.get("periods"):
        contents.data["periods"] = (base or {}).get("periods") or default_periods()
        if not (base or {}).get("periods"):
            dialogue.note("The file has no periods, so the shift is four periods of two hours from 08:00.")
    return contents


def _read(found: Sequence[tuple[Spec, Table]], draft: Draft, whole: bool) -> Contents:
    def bound(wanted: Any) -> list[Any]:
        shapes = LineShapes(draft.base, draft.data)
        chosen = [(spec, table) for spec, table in found if wanted(spec)]
        return [(bind(t, spec, layout.bodies(spec, shapes), draft.dialogue), shapes) for spec, t in chosen]

    for table, shapes in bound(lambda spec: spec is layout.HAZARDS):
        line_sheets.read_hazards(draft, table, shapes)
    _stop_at_faults(draft)
    parts = PartSheets(draft)
    main = bound(lambda spec: spec in (layout.STATIONS, layout.WORKERS))
    for table, _ in main:
        draft.places[table.spec.owner,] = table.header
        parts.enrol(table)
    for table, shapes in main:
        parts.read(table, shapes)
    for spec in layout.SPECS:
        if spec in (layout.HAZARDS, layout.STATIONS, layout.WORKERS) or spec not in dict(found):
            continue
        for table, shapes in bound(lambda other, spec=spec: other is spec):
            if spec.owner and not whole and not draft.data[spec.owner]:  # the first table of an empty line
                parts.enrol(table)
            _OF_THE_LINE.get(spec, lambda _, table, shapes: parts.read(table, shapes))(draft, table, shapes)
    line_sheets.gather_goal(draft)
    _stop_at_faults(draft)
    return _finish(draft, parts, whole, tuple(spec.title for spec, _ in found))


def _stop_at_faults(draft: Draft) -> None:
    if draft.faults:
        raise InputError(draft.faults)


def _finish(draft: Draft, parts: PartSheets, whole: bool, sheets: tuple[str, ...]) -> Contents:
    restrictions = draft.data.pop("restrictions", [])
    data: Data = {"format": 1} | _overlaid(copy.deepcopy(draft.base), draft.data, parts)
    contents = Contents(data, dict(parts.expiries), restrictions, draft.places, sheets=sheets)
    with contents.located():
        _check_restrictions(restrictions, draft.rosters["stations"].by_key)
    for index in parts.require_training(data["stations"]):
        draft.data["stations"][index]["requires"] = None
        parts.mentioned.add(("stations", index))
    if not whole:
        contents.given = {key: data[key] for key in draft.data if key not in OWNERS}
        for owner in OWNERS:
            said = [
                (index, part)
                for index, part in enumerate(draft.data[owner])
                if (owner, index) in parts.mentioned
            ]
            contents.given[owner] = [{key: data[owner][index][key] for key in part} for index, part in said]
    return contents


def _check_restrictions(restrictions: list[Data], stations: Collection[str]) -> None:
    faults: list[Fault] = []
    for index, restriction in enumerate(restrictions):
        path = ("restrictions", index)
        dates = {key: value for key, value in restriction.items() if key in Dates.model_fields}
        try:
            span = validated(Dates, dates, path)
            keys = {key: value for key, value in restriction.items() if key not in (*dates, "worker")}
            worker = validated(Worker, {"name": "-", **keys}, path)
            for key in ("barred", "max_minutes"):
                faults += unknown((*path, key), "station", getattr(worker, key), stations)
            if span.first and span.last and span.last < span.first:
                faults.append(Fault((*path, "last"), f"{span.last} is before the first day, {span.first}."))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)


def _overlaid(base: Data, given: Data, parts: PartSheets) -> Data:
    """What the tables leave blank stays as it is, except in the skills matrix, where blank means not held."""
    merged: Data = _merged(base, {key: value for key, value in given.items() if key not in OWNERS}, depth=4)
    merged |= {"hazards": base.get("hazards", {}) | given["hazards"]} if "hazards" in given else {}
    for owner in OWNERS:
        stored = base.get(owner, [])
        merged[owner] = [_merged(old, new, depth=2) for old, new in zip(stored, given[owner], strict=False)]
        merged[owner] += given[owner][len(stored) :]
    for index, (old, new) in enumerate(zip(base.get("workers", ()), merged["workers"], strict=False)):
        if index in parts.not_held or key_of(new) in parts.expiries:
            ticked = {fold(skill): skill for skill in new["skills"]}
            kept = {fold(s): s for s in old.get("skills", ()) if fold(s) not in parts.not_held[index]}
            new["skills"] = list((kept | ticked | kept).values())
    return merged


def _merged(old: Any, new: Any, depth: int) -> Any:
    if not (depth and isinstance(old, dict) and isinstance(new, dict)) or (depth < 2 and not new):
        return new
    spelt = {fold(key): key for key in old}
    merged = dict(old)
    for key, value in new.items():
        known = key if key in old else spelt.get(fold(key), key)
        merged[known] = _merged(old.get(known), value, depth - 1)
    return merged
