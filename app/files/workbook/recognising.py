"""Which table is which: by its sheet's name, by its title, by its headings, or else by asking."""

import difflib
from collections.abc import Sequence
from dataclasses import replace

from app.files.tables.questions import Dialogue, Question
from app.files.tables.spelling import NO, YES, shown
from app.files.tables.table import Table
from app.files.workbook import layout
from app.files.workbook.binding import IGNORE, find_headings, heading_text
from app.files.workbook.guide import READ_ME
from app.files.workbook.headings import loosely, path_for
from app.files.workbook.layout import Spec
from app.files.workbook.line_shapes import LineShapes

_NAMES = {loosely(name): spec for spec in layout.SPECS for name in (spec.title, *spec.aliases)}
_TABLES = {spec.title: spec.title for spec in (layout.WORKERS, layout.STATIONS, *layout.SPECS)}
_LIKELY = (layout.WORKERS, layout.STATIONS, layout.PERIODS, layout.HAZARDS, layout.LINE, layout.LIMITATIONS)


def spec_named(name: str) -> Spec | None:
    wanted = loosely(name[:100])
    if wanted.startswith(loosely(layout.EXPOSURE.title)):  # a hazard's name may follow
        return layout.EXPOSURE
    near = difflib.get_close_matches(wanted, _NAMES, n=1, cutoff=0.85)
    return _NAMES[near[0]] if near else None


def spec_by_title(table: Table) -> Spec | None:
    return spec_named(table.name) or _titled(table)


def merit(table: Table, shapes: LineShapes) -> tuple[int, int]:
    """For choosing a delimiter: headings that are known, and then few cells that have no heading."""
    found = filter(None, (find_headings(table, spec, layout.bodies(spec, shapes)) for spec in _LIKELY))
    header, known = max(found, key=lambda pair: pair[1], default=(None, 0))
    beyond = sum(
        len(row.cells) > len(header.cells) for row in table.rows if header and row.number > header.number
    )
    return known, -beyond


def recognise(
    tables: Sequence[Table], shapes: LineShapes, dialogue: Dialogue, file_name: str
) -> list[tuple[Spec, Table]]:
    tables = [table for table in tables if loosely(table.name) != loosely(READ_ME)]
    named = [(spec_by_title(table), table) for table in tables]
    found: list[tuple[Spec, Table]] = []
    for spec, table in named:
        if len(tables) == 1:
            told = spec_named(dialogue.answers.get("table", ""))
            spec = told or spec or _guess(table, shapes, dialogue, spec_named(file_name))
        elif spec is None and _is_about_someone(table, shapes):
            guess = _by_headings(table, shapes)
            taken = guess in [other for other, _ in (*named, *found)]
            spec = guess if guess and not taken else _ask(table, f"table:{table.name}", dialogue)
        if spec:
            found.append((spec, table))
        else:
            dialogue.note(f'Sheet "{table.name}" is left out: it is none of the tables that Ergorota reads.')
    return found


def _guess(table: Table, shapes: LineShapes, dialogue: Dialogue, by_file_name: Spec | None) -> Spec:
    spec = _by_headings(table, shapes) or by_file_name
    if spec and by_file_name and spec is layout.main_sheet(by_file_name.owner):  # any such table has names
        spec = by_file_name if by_file_name.owner else spec
    question = Question("table", "What does this table hold?", _TABLES)
    if spec is None:
        return layout.BY_TITLE[dialogue.answer(question)]
    dialogue.assumed.append(replace(question, options={spec.title: _TABLES[spec.title]} | _TABLES))
    return spec


def _titled(table: Table) -> Spec | None:
    first = table.rows[0].cells
    alone = len(first) == 1 and len(table.rows) > 1 and len(table.rows[1].cells) > 0
    title = shown(first[0]).partition(":")[0]
    return _NAMES.get(loosely(title)) if alone else None


def _is_about_someone(table: Table, shapes: LineShapes) -> bool:
    return any(find_headings(table, spec, layout.bodies(spec, shapes)) for spec in _LIKELY)


def _by_headings(table: Table, shapes: LineShapes) -> Spec | None:
    """The table that knows more of the headings than any other does."""
    known: dict[Spec, int] = {}
    for spec in (*_LIKELY, layout.EXPOSURE, layout.RANKINGS, layout.PINS, layout.GOAL):
        if found := find_headings(table, spec, layout.bodies(spec, shapes)):
            known[spec] = found[1]
    best = [spec for spec, count in known.items() if count == max(known.values())]
    if layout.WORKERS in best and _is_matrix_of_ticks(table, shapes):
        return layout.SKILLS
    if layout.WORKERS in best and layout.STATIONS in best:  # "Name" and little else
        return None
    if best == [layout.PINS] or (best and best[0] is not layout.PINS):
        return best[0]
    return None


def _is_matrix_of_ticks(table: Table, shapes: LineShapes) -> bool:
    found = find_headings(table, layout.SKILLS, layout.bodies(layout.SKILLS, shapes))
    if found is None:
        return False
    header, leading = found[0], layout.leading(layout.SKILLS)
    columns = [index for index, cell in enumerate(header.cells) if not path_for(leading, heading_text(cell))]
    if any(path_for(shapes.restriction, heading_text(header.cells[index])) for index in columns):
        return False
    marks = {
        shown(row.at(index)).casefold()
        for row in table.rows
        if row.number > header.number
        for index in columns
    }
    dates = {mark for mark in marks if len(mark) >= 8 and mark[0].isdigit()}
    return bool(marks & YES) and marks - dates <= YES | NO | {""}


def _ask(table: Table, key: str, dialogue: Dialogue) -> Spec | None:
    question = Question(key, f'What does sheet "{table.name}" hold?', {IGNORE: "Leave it out"} | _TABLES)
    return spec_named(dialogue.answers.get(key, "")) or layout.BY_TITLE.get(dialogue.answer(question))
