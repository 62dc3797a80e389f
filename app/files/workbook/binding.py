"""Finds a table's headings, and what each column means."""

import difflib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from app.files.tables.questions import Ambiguous, Dialogue, Question
from app.files.tables.spelling import quoted, shown
from app.files.tables.table import Cell, Place, Row, Table, column_letters
from app.files.tables.writer import EXAMPLE
from app.files.workbook import layout
from app.files.workbook.cells import RULED_LINE, TOTALS
from app.files.workbook.headings import heading_for, path_for
from app.files.workbook.layout import Spec
from app.files.workbook.shapes import Shape
from app.model.errors import InputError, Path, suggestion

HEADING_WITHIN_ROWS = 30
HEADINGS_JUDGED = 60  # of one row; enough to tell, and quick on a very wide table
MOST_QUESTIONS = 40
IGNORE = "ignore"
_WHO = {"name", "id", "last_name", "setting", "worker", "station"}


def heading_text(cell: Cell) -> str:
    text = shown(cell)
    return text if text.isprintable() else " ".join(text.split())


def find_headings(table: Table, spec: Spec, bodies: Sequence[Shape]) -> tuple[Row, int] | None:
    """The row that reads best as headings, and how many of them are known. Titles may stand above it."""
    leading, best = layout.leading(spec), None
    for row in table.rows[:HEADING_WITHIN_ROWS]:
        texts = [heading_text(cell) for cell in row.cells if cell != "" and len(shown(cell)) < 2_000]
        del texts[HEADINGS_JUDGED:]
        paths = [path_for(leading, text) for text in texts]
        if leading.fields and not any(path and path[0] in _WHO for path in paths):
            continue
        known = sum(
            bool(path) or any(path_for(b, t) for b in bodies) for path, t in zip(paths, texts, strict=True)
        )
        if known > (best[1] if best else 0):
            best = row, known
        if known == len(texts) > 1:
            break
    return best


@dataclass
class Bound:
    """A table whose columns are understood."""

    spec: Spec
    sheet: str
    rows: list[Row]
    header: Place
    leading: dict[str, int]  # key → column
    headings: dict[int, str]  # of the other columns
    _paths: dict[Shape, list[tuple[int, Path | None]]] = field(default_factory=dict)

    def place(self, row: Row, column: int | None = None) -> Place:
        key = next((key for key, index in self.leading.items() if index == column), None)
        heading = (
            layout.leading(self.spec)[key].title
            if key
            else self.headings.get(-1 if column is None else column, "")
        )
        return Place(self.sheet, row.number, column, heading[:60])

    def cell(self, row: Row, key: str) -> Cell:
        return row.at(self.leading[key]) if key in self.leading else ""

    def paths(self, body: Shape) -> list[tuple[int, Path | None]]:
        """Each column's path in this shape, with numbered items in their order."""
        if body not in self._paths:
            found = [(column, path_for(body, heading)) for column, heading in self.headings.items()]
            self._paths[body] = sorted(
                found, key=lambda pair: [s for s in pair[1] or () if isinstance(s, int)]
            )
        return self._paths[body]


def bind(table: Table, spec: Spec, bodies: Sequence[Shape], dialogue: Dialogue) -> Bound:
    leading = layout.leading(spec)
    header = (find_headings(table, spec, bodies) or (_own_headings(table, dialogue), 0))[0]
    bound = Bound(
        spec,
        table.name,
        list(_data_rows(table, header, dialogue)),
        Place(table.name, header.number or None),
        {},
        {},
    )
    filled = {index for row in bound.rows for index, cell in enumerate(row.cells) if cell != ""}
    questions, seen = list[Question](), dict[object, int]()
    for column in sorted(filled | set(range(len(header.cells)))):
        heading = heading_text(header.at(column))
        name = heading or column_letters(column)
        heading = dialogue.answers.get(f"column:{name}", heading)
        own = path_for(leading, heading) if heading else None
        path = own or next(filter(None, (path_for(body, heading) for body in bodies if heading)), None)
        place = Place(table.name, header.number or None, column, heading[:60])
        if heading == IGNORE and f"column:{name}" in dialogue.answers:
            dialogue.note(f"Column {quoted(name)} is left out.")
        elif path is None:
            if column in filled and len(questions) < MOST_QUESTIONS:
                sample = next(row.at(column) for row in bound.rows if row.at(column) != "")
                questions.append(_what_is_it(name, place, sample, spec, bodies))
        elif seen.setdefault((bool(own), path), column) != column:
            other = column_letters(seen[bool(own), path])
            raise InputError([place.fault(f"Column {other} has the same meaning. Keep one of them.")])
        elif own:
            bound.leading[str(own[0])] = column
        else:
            bound.headings[column] = heading
    if questions:
        raise Ambiguous(*questions)
    if leading.fields and bound.rows and not _WHO & bound.leading.keys():
        wanted = " or ".join(
            f'"{shape.title}"' for key, shape in leading.fields.items() if key in _WHO - {"last_name"}
        )
        raise InputError([bound.header.fault(f"The {spec.title} table needs a column headed {wanted}.")])
    return bound


def _own_headings(table: Table, dialogue: Dialogue) -> Row:
    """No heading is known. The first row may be headings in other words, or there may be none."""
    widest = max(len(row.cells) for row in table.rows[:HEADING_WITHIN_ROWS])
    first = next(row for row in table.rows if len(row.cells) > 1 or widest == 1)
    sample = ", ".join(quoted(cell) for cell in first.cells[:4] if cell != "")
    question = Question(
        f"headings:{table.name}",
        f"{Place(table.name, first.number)}: no column heading is recognised. What is this row: {sample}?",
        {"yes": "Headings, in other words", "no": "Data: the table has no headings"},
    )
    general = dialogue.answers.get("headings")
    return first if (general or dialogue.answer(question)) == "yes" else Row(first.number - 1, ())


def _data_rows(table: Table, header: Row, dialogue: Dialogue) -> Iterator[Row]:
    for row in table.rows:
        if row.number <= header.number or (row.cells == header.cells and len(row.cells) > 1):
            continue
        first = shown(next(cell for cell in row.cells if cell != ""))
        if row is table.rows[-1] and first.lower() in TOTALS:
            dialogue.note(f"{Place(table.name, row.number)} holds totals, and is left out.")
        elif first.startswith(EXAMPLE):
            dialogue.note(f"Rows that start with {EXAMPLE.strip()} are examples, and are left out.")
        elif any(shown(cell).strip(RULED_LINE) for cell in row.cells):
            yield row


def _what_is_it(name: str, place: Place, sample: Cell, spec: Spec, bodies: Sequence[Shape]) -> Question:
    leading = layout.leading(spec)
    known = [shape.title for shape in (leading.fields or {}).values()]
    for body in bodies:
        known += [heading_for(body, path, leading) for path in body.leaves() if path]
    known = list(dict.fromkeys(known))
    if place.heading:
        near = suggestion(place.heading, difflib.get_close_matches(place.heading.capitalize(), known))
        cause = f"{spec.title} has no such column.{near}"
    else:
        cause = f"this column has no heading, and holds {quoted(sample)}."
    if spec is layout.EXPOSURE:
        cause += " A hazard must be defined under Hazards before it can be measured."
    return Question(f"column:{name}", f"{place}: {cause}", {IGNORE: "Leave it out"} | {k: k for k in known})
