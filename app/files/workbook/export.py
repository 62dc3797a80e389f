"""A line, complete or not, as the sheets of a workbook."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any

from app.files.tables.writer import Sheet, Value, write_workbook
from app.files.workbook import layout
from app.files.workbook.cells import in_quotes
from app.files.workbook.contents import Contents, Data, key_of
from app.files.workbook.grid import Grid, spread
from app.files.workbook.guide import REDACTED, read_me
from app.files.workbook.headings import at, heading_for
from app.files.workbook.layout import Spec
from app.files.workbook.line_shapes import LineShapes, distinct, hazard_shape
from app.files.workbook.shapes import Shape
from app.measures.measurements import is_by_time
from app.model.base import fold, folded
from app.model.errors import Path

FEWEST_CHOICE_COLUMNS = 5


def to_workbook(contents: Contents) -> bytes:
    return write_workbook(sheets_of(contents))


def sheets_of(contents: Contents, examples: bool = False) -> list[Sheet]:
    """With `examples`, the rows about stations, people and hazards are marked as made up."""
    export = _Export(contents)
    # A line that came from a redacted file may have had some medical data entered since.
    medical = any(
        grid.filled for spec, grids in export.grids.items() if spec.medical for grid in grids.values()
    )
    redacted = bool(contents.data.get("redacted")) and not medical
    sheets = [
        grid.sheet(examples and spec not in (layout.LINE, layout.PERIODS, layout.GOAL))
        for spec in layout.SPECS
        for grid in export.grids[spec].values()
        if grid.filled or (spec.always and not (redacted and spec.medical))
    ]
    for sheet in sheets if redacted else ():
        sheet.notes = [*sheet.notes, REDACTED]
    return [read_me(sheets, redacted), *sheets]


class _Export:
    def __init__(self, contents: Contents) -> None:
        self.contents, self.data = contents, contents.data
        self.shapes = LineShapes(self.data)
        self.grids: dict[Spec, dict[str, Grid]] = defaultdict(dict)
        self.skills_fit_a_matrix = self._skills()
        self._settings()
        self._hazards()
        self._records(layout.PERIODS, self.data.get("periods", ()), ("start", "end"))
        self._records(layout.PINS, self.data.get("pins", ()))
        self._records(layout.HOUR_RULES, self.data.get("rules", {}).get("hours", ()))
        levels = enumerate(self.data.get("goal") or (), 1)
        goal = [{"priority": n, "score": s, "weight": w} for n, level in levels for s, w in level.items()]
        self._records(layout.GOAL, goal)
        self._changes()
        for owner in ("stations", "workers"):
            self._parts(owner)
        self._usual_columns()

    def grid(self, spec: Spec, topic: str = "") -> Grid:
        if topic not in self.grids[spec]:
            coded = (
                spec.owner == "workers"
                or spec is layout.STATIONS
                or any(station.get("id") for station in self.data.get("stations", ()))
            )
            left_out = ("first_name", "last_name", *(() if coded else ("id",)))
            self.grids[spec][topic] = Grid(spec, topic, layout.bodies(spec, self.shapes)[0], left_out)
        return self.grids[spec][topic]

    def _settings(self) -> None:
        shape, grid = self.shapes.settings, self.grid(layout.LINE)
        rules = {key: value for key, value in self.data.get("rules", {}).items() if key != "hours"}
        given = {
            key: value for key, value in (self.data | {"rules": rules}).items() if key in (shape.fields or ())
        }
        values = dict(spread(shape, {key: value for key, value in given.items() if value not in ({}, None)}))
        usual = [path for path in shape.leaves() if path[0] not in ("settings", "redacted")]
        for path in dict.fromkeys([*usual, *values]):
            field = at(shape, path)
            default = {True: "yes", False: "no"}[field.default] if field.scalar == "flag" else field.default
            meaning = field.hint + (f" Default: {default}." if isinstance(default, str | float | int) else "")
            heading = heading_for(shape, path, Shape())
            grid.add(
                {}, [], {"Setting": heading, "Value": values.get(path), "What it means": meaning.strip()}
            )

    def _hazards(self) -> None:
        grid = self.grid(layout.HAZARDS)
        grid.offer(path for path in grid.body.only("kind", "limit", "enforce").leaves())
        for name, hazard in self.data.get("hazards", {}).items():
            grid.add({"name": name}, spread(hazard_shape(hazard), hazard), body=hazard_shape(hazard))

    def _records(self, spec: Spec, records: Sequence[Data], usual: Sequence[str] = ()) -> None:
        grid = self.grid(spec)
        grid.offer((grid.body.only(*usual) if usual else grid.body).leaves())
        for record in records:
            grid.add({}, spread(grid.body, record))

    def _changes(self) -> None:
        for change in self.data.get("changes", ()):
            body = self.shapes.workers if change.get("worker") else self.shapes.stations
            about = {key: value for key, value in change.items() if key != "set"}
            self.grid(layout.CHANGES).add(about, spread(body, change.get("set", {})), body=body)

    def _parts(self, owner: str) -> None:
        shape = self.shapes.stations if owner == "stations" else self.shapes.workers
        main, dated = layout.main_sheet(owner), defaultdict(list)
        self.grid(main).offer(
            (key,)
            for key in (
                ("crew", "max_crew", "requires", "skills") if owner == "stations" else ("away", "barred")
            )
        )
        for restriction in self.contents.restrictions if owner == "workers" else ():
            dated[restriction["worker"]].append({k: v for k, v in restriction.items() if k != "worker"})
        for part in self.data.get(owner, ()):
            who = {key: part[key] for key in ("name", "id") if part.get(key)}
            homes: dict[Spec, Data] = {spec: {} for spec in layout.SPECS if spec.owner == owner}
            for key, value in part.items():
                spec = layout.home(owner, key)
                # A sheet with a column for each entry has no way to say "assessed, and nothing found".
                on_main = value in ({}, []) or (spec is layout.SKILLS and not self.skills_fit_a_matrix)
                usual = value is None or (not value and value == shape[key].default)
                says_nothing = usual or (value in ({}, []) and not shape[key].nullable)
                if key not in ("name", "id") and not says_nothing:
                    homes[main if on_main else spec][key] = value
            for spec, values in homes.items():
                if spec is layout.EXPOSURE:
                    self._exposure(who, values.get("exposure", {}))
                elif spec is layout.LIMITATIONS:
                    for record in filter(None, [values, *dated[key_of(part)]]):
                        self.grid(spec).add(who, spread(self.grid(spec).body, record))
                elif spec is not layout.SKILLS:
                    content = values.get(spec.key, {}) if spec.key else values
                    cells = spread(self.grid(spec).body, content, open_up=True)
                    self.grid(spec).add(who, cells, lists_down=False)

    def _exposure(self, who: Data, exposure: Data) -> None:
        """Hazards with one number share a sheet. Each of the others has its own."""
        body = self.shapes.stations["exposure"]
        rows: dict[tuple[str, tuple[Any, ...]], list[tuple[Path, Value]]] = defaultdict(list)
        for name, shape in (body.fields or {}).items():
            topic = "" if shape.is_flat else name
            self.grid(layout.EXPOSURE, topic).offer(shape.leaves((name,)))
            for when, value in _by_when(exposure.get(name)):
                rows[topic, when] += spread(shape, value, (name,))
        for topic, grid in self.grids[layout.EXPOSURE].items():
            for when in [when for listed, when in rows if listed == topic] or [()]:
                grid.add(who | dict(when), rows.get((topic, when), []), lists_down=True)

    def _skills(self) -> bool:
        """A matrix, unless it would change the order or the spelling in someone's list."""
        workers, stations = self.data.get("workers", ()), self.data.get("stations", ())
        order = TopologicalSorter[str]()
        for held in (worker.get("skills", ()) for worker in workers):
            for index, skill in enumerate(held):
                order.add(skill, *held[:index][-1:])
        try:
            skills = list(order.static_order())
        except CycleError:
            skills = list(dict.fromkeys(skill for worker in workers for skill in worker.get("skills", ())))
            if not self.contents.has_dates and not self.contents.expiries:
                return False
        asked = distinct(
            skill for s in stations for key in ("requires", "skills") for skill in s.get(key, ())
        )
        held_by_some = folded(skills)
        grid = self.grid(layout.SKILLS)
        grid.offer((skill,) for skill in [*skills, *(s for s in asked if fold(s) not in held_by_some)])
        # In quotes, a skill that only shares a station's name is not taken for training at that station.
        for station in stations:
            listed = folded([*station.get("requires", ()), *station.get("skills", ())])
            names = folded(filter(None, (station["name"], station.get("id")))) - listed
            grid.rename({(s,): in_quotes(s) for s in (*skills, *asked) if fold(s) in names})
        for worker in workers:
            until = self.contents.expiries.get(key_of(worker), {})
            cells = [((skill,), until.get(skill) or "x") for skill in worker.get("skills", ())]
            grid.add({key: worker[key] for key in ("name", "id") if worker.get(key)}, cells)
        return True

    def _usual_columns(self) -> None:
        """Columns to fill in, on sheets that the data left bare."""
        for spec in layout.SPECS:
            if not spec.owner or spec in (layout.STATIONS, layout.WORKERS, layout.SKILLS):
                continue
            if spec is layout.EXPOSURE and self.grids[spec]:
                continue
            grid = self.grid(spec)
            if spec is layout.LIMITATIONS:
                grid.offer(grid.body.without("steps", "movement", "level").leaves(), first=True)
            elif spec.keys:
                grid.offer(grid.body.only(*spec.keys).leaves() if spec.always else ())
            elif grid.body.items:
                grid.offer(((index,) for index in range(FEWEST_CHOICE_COLUMNS)), first=True)
            elif grid.body.entries:
                grid.offer(_usual_entries(grid), first=True)


def _by_when(value: Any) -> Iterator[tuple[tuple[tuple[str, Any], ...], Any]]:
    if isinstance(value, list):
        yield from (((("period", number),), entry) for number, entry in enumerate(value, 1))
    elif is_by_time(value):
        yield from (((("start", t["start"]), ("end", t["end"])), t["value"]) for t in value["by_time"])
    elif value is not None:
        yield (), value


def _usual_entries(grid: Grid) -> list[Path]:
    """The movements that the line uses and then the catalogue's, unless the sheet has another spelling."""
    written = {fold(str(path[0])): path for path in grid.paths}
    return [written.get(fold(name), (name,)) for name in grid.body.known]
