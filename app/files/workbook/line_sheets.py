"""Reads the sheets that are about the line as a whole."""

from functools import cache

from app.files.tables.spelling import quoted, shown
from app.files.workbook import layout
from app.files.workbook.binding import Bound, heading_text
from app.files.workbook.cells import unprotected
from app.files.workbook.draft import Draft
from app.files.workbook.headings import heading_for, path_for
from app.files.workbook.line_shapes import LineShapes, hazard_shape
from app.files.workbook.shapes import Shape
from app.model.errors import Path, suggestion


def read_settings(draft: Draft, table: Bound, shapes: LineShapes) -> None:
    shape = shapes.settings
    for row in table.rows:
        if table.cell(row, "value") == "":
            continue
        with draft.reading(table.place(row, table.leading["setting"])):
            setting = heading_text(table.cell(row, "setting"))
            if (path := path_for(shape, setting)) is None:
                known = (heading_for(shape, leaf, Shape()) for leaf in shape.leaves())
                raise ValueError(f"There is no setting {quoted(setting)}.{suggestion(setting, known)}")
            draft.fill_cell(table, row, table.leading["value"], shape, path, ())


def read_hazards(draft: Draft, table: Bound, shapes: LineShapes) -> None:
    shape_for = cache(lambda kind, units: hazard_shape({"kind": kind, "units": units}))
    for row in table.rows:
        with draft.reading(table.place(row, table.leading["name"])):
            name = unprotected(shown(table.cell(row, "name")))
            if not name:
                raise ValueError("The hazard needs a name.")
            root = ("hazards", name)
            if name not in draft.data.get("hazards", {}):
                draft.put(root, {}, table.place(row))
            hazard = draft.data["hazards"][name]
            # The kind, and then the units, decide what the other columns are.
            for key in ("kind", "units"):
                body = shape_for(str(hazard.get("kind")), "")
                for column, path in table.paths(body):
                    if path == (key,):
                        draft.fill_cell(table, row, column, body, path, root)
            if "kind" not in hazard:
                if not any(fault.place.startswith(str(table.place(row))) for fault in draft.faults):
                    raise ValueError(f"Give this hazard a kind: {', '.join(body['kind'].choices)}.")
                continue
            body = shape_for(str(hazard["kind"]), str(hazard.get("units")))
            for column, path in table.paths(body):
                if path not in (("kind",), ("units",)):
                    draft.fill_cell(table, row, column, body, path, root)
            draft.point_at_blanks(table, row, body, root)


def read_records(draft: Draft, table: Bound, shapes: LineShapes) -> None:
    """Periods, pins, hour rules and the goal: a record on each row."""
    lists: dict[layout.Spec, Path] = {
        layout.PERIODS: ("periods",),
        layout.PINS: ("pins",),
        layout.HOUR_RULES: ("rules", "hours"),
        layout.GOAL: ("goal",),
    }
    body, path = layout.bodies(table.spec, shapes)[0], lists[table.spec]
    draft.places.setdefault(path, table.header)
    for row in table.rows:
        root = (*path, draft.slot(path, (table.sheet, row.number)))
        record = {
            key: None for key, field in (body.fields or {}).items() if field.required and field.nullable
        }
        draft.put(root, record, table.place(row))
        draft.fill(table, row, body, root)
        draft.point_at_blanks(table, row, body, root)
        record.pop("number", None)  # people number their periods, but the order of the rows is what counts


def gather_goal(draft: Draft) -> None:
    """Rows of priority, score and weight become levels."""
    levels: dict[float, list[tuple[int, str, object]]] = {}
    places = [draft.places["goal", index] for index in range(len(draft.data.get("goal", ())))]
    for index, row in enumerate(draft.data.pop("goal", ())):
        with draft.reading(places[index]):
            priority = row.get("priority", 1)
            if not isinstance(priority, int | float) or not row.get("score"):
                raise ValueError("Each row needs a score, and a number as its priority.")
            if any(row["score"] == score for _, score, _ in levels.get(priority, ())):
                raise ValueError("This score is listed twice with the same priority.")
            levels.setdefault(priority, []).append((index, row["score"], row.get("weight", 1)))
    for number, priority in enumerate(sorted(levels)):
        draft.data.setdefault("goal", []).append({score: weight for _, score, weight in levels[priority]})
        draft.places["goal", number] = places[levels[priority][0][0]]
        draft.places |= {("goal", number, score): places[index] for index, score, _ in levels[priority]}


def read_changes(draft: Draft, table: Bound, shapes: LineShapes) -> None:
    leading = layout.leading(table.spec)
    of_worker, of_station = layout.bodies(table.spec, shapes)
    for row in table.rows:
        root = ("changes", draft.slot(("changes",), (table.sheet, row.number)))
        draft.put(root, {}, table.place(row))
        for key, column in table.leading.items():
            draft.fill_cell(table, row, column, leading, (key,), root)
        draft.fill(table, row, of_worker if table.cell(row, "worker") != "" else of_station, (*root, "set"))
