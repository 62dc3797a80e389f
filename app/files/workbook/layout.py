"""The sheets of a workbook: what each is called, what it says of itself, and which keys it holds."""

from dataclasses import dataclass, replace
from functools import cache

from app.files.workbook.line_shapes import LineShapes, goal_shape, hazard_shape
from app.files.workbook.shapes import Shape, shape_of
from app.measures.hazards.substances import NOTICE
from app.measures.registry import hazard_kinds
from app.model import Line, Station, Worker


@dataclass(frozen=True)
class Spec:
    title: str
    about: str
    owner: str = ""  # each row is about one of the line's "stations" or "workers"
    key: str = ""  # the one key that it spreads over its columns
    keys: tuple[str, ...] = ()  # or several
    aliases: tuple[str, ...] = ()
    always: bool = True  # written even when it is empty
    medical: bool = False
    notes: tuple[str, ...] = ()


LINE = Spec(
    "Line", "The line's name and rules. A blank value keeps the default.", aliases=("settings", "rules")
)
PERIODS = Spec("Periods", "The shift, a row for each period, in working order.", aliases=("shift", "times"))
STATIONS = Spec("Stations", "A row for each station. Only the name is needed.", "stations", aliases=("jobs",))
WORKERS = Spec(
    "Workers",
    "A row for each person. Only the name is needed, but a badge number keeps namesakes apart.",
    "workers",
    aliases=("people", "staff", "employees", "roster"),
)
SKILLS = Spec(
    "Skills",
    "Who holds which skill: x, or the last day on which it counts. Add a column for each skill.",
    "workers",
    "skills",
    aliases=("skills matrix", "skill matrix", "qualifications", "training"),
    notes=("A column with a station's name keeps that station for the people marked in it.",),
)
MOVEMENTS = Spec(
    "Movements",
    "How much each station asks of each movement: 0 none, 1 low, 2 medium, 3 high. Add your own columns.",
    "stations",
    "movements",
    notes=("An empty row means not assessed, and nobody with a limitation is put there.",),
)
LIMITATIONS = Spec(
    "Limitations",
    "What someone may not do, and when. Use more rows for other dates. Write no diagnosis anywhere.",
    "workers",
    keys=("cannot", "limitations", "max_minutes", "max_work_minutes"),
    aliases=("restrictions", "medical", "medical limitations"),
    medical=True,
    notes=("Levels: 0 none, 1 low, 2 high, 3 unable. Add a column such as Most minutes at: Press 1.",),
)
RANKINGS = Spec(
    "Rankings",
    "Each worker's wishes, favourite first. Join stations that are liked equally with =.",
    "workers",
    "ranking",
    aliases=("preferences", "wishes"),
)
HAZARDS = Spec(
    "Hazards",
    "What is measured at the stations, a row for each hazard.",
    notes=(
        "To get the columns for another kind, add the hazard in Ergorota and download the workbook again.",
        NOTICE,
    ),
)
EXPOSURE = Spec(
    "Exposure",
    "A column for each hazard. Every station needs a value: not measured is not zero.",
    "stations",
    "exposure",
    aliases=("measurements",),
    notes=("Where it varies through the day, use several rows, each with a period number or with times.",),
)
GOAL = Spec("Goal", "What the plan aims for. Least fatigue if this is empty.", aliases=("aim",))
PINS = Spec("Pins", "Cells of the plan that are fixed in advance.")
HOUR_RULES = Spec("Hour rules", "The least and the most time a day at some stations.", always=False)
CHANGES = Spec("Dated changes", "What differs on certain dates.", aliases=("changes",), always=False)

SPECS = (
    LINE,
    PERIODS,
    STATIONS,
    WORKERS,
    SKILLS,
    MOVEMENTS,
    Spec(
        "Frequencies", "Movements a minute, where you counted instead of scoring.", "stations", "frequencies"
    ),
    Spec("Risks", "Each station's risk levels: low, medium or high.", "stations", "risk"),
    Spec("Item demands", "What each station asks, by Botti's items.", "stations", "demands", always=False),
    LIMITATIONS,
    RANKINGS,
    Spec("Competence", "Each station's workers, best first.", "stations", "competence_order", always=False),
    HAZARDS,
    EXPOSURE,
    Spec(
        "Personal limits",
        "Limits and capacities that differ from person to person.",
        "workers",
        keys=("limits", "hazard_capacity"),
        aliases=("limits",),
        medical=True,
    ),
    Spec(
        "Item capacities",
        "What each worker can do, by Botti's items.",
        "workers",
        "capacities",
        always=False,
        medical=True,
    ),
    GOAL,
    PINS,
    HOUR_RULES,
    Spec("History", "Earlier work that counts.", "workers", keys=("doses", "history"), always=False),
    CHANGES,
)
BY_TITLE = {spec.title: spec for spec in SPECS}
_HOMES = {(spec.owner, key): spec for spec in SPECS for key in (spec.key, *spec.keys) if key}


def main_sheet(owner: str) -> Spec:
    return STATIONS if owner == "stations" else WORKERS


def home(owner: str, key: str) -> Spec:
    """The sheet that holds one key of a station or a worker."""
    return _HOMES.get((owner, key)) or main_sheet(owner)


@cache
def leading(spec: Spec) -> Shape:
    """The columns that say what a row is about."""
    line = shape_of(Line)
    if spec is LINE:
        titles = {"setting": "Setting", "value": "Value", "meaning": "What it means"}
        return Shape(fields={key: Shape("text", title=title) for key, title in titles.items()})
    if spec is HAZARDS:
        return Shape().with_fields(name=Shape("text", title="Hazard", hint="Your own name for it."))
    if spec is CHANGES:
        return line["changes"][0].without("set")
    if spec.owner == "workers":
        return (
            shape_of(Worker)
            .only("id", "name")
            .with_fields(
                first_name=Shape("text", title="First name", aliases=("given name", "forename", "vorname")),
                last_name=Shape("text", title="Last name", aliases=("surname", "family name", "nachname")),
            )
        )
    if spec is EXPOSURE:
        period = line["periods"][0]
        return (
            shape_of(Station)
            .only("name", "id")
            .with_fields(
                period=Shape("number", title="Period", hint="From 1. Blank for the whole day."),
                start=replace(
                    period["start"], title="From", hint="In place of a period: a time such as 06:00."
                ),
                end=replace(period["end"], title="To", hint=""),
            )
        )
    return shape_of(Station).only("name", "id") if spec.owner else Shape(fields={})


def bodies(spec: Spec, shapes: LineShapes) -> list[Shape]:
    """The shape of the other columns; several where it depends on the row."""
    line = shape_of(Line)
    if spec is LIMITATIONS:
        level = replace(shapes.restriction["limitations"]["any"], title="Level")
        return [shapes.restriction.with_fields(movement=Shape("text", title="Movement"), level=level)]
    if spec is SKILLS:
        return [Shape(entries=Shape("flag"))]
    if spec is RANKINGS:  # stations by rank, or ranks by station
        ranks = {key: Shape("number", title=name) for key, name in shapes.station_names.items()}
        return [shapes.workers["ranking"], Shape(fields=ranks)]
    if spec.owner:
        part = shapes.stations if spec.owner == "stations" else shapes.workers
        return [part[spec.key] if spec.key else part.without("name", "id")]
    return {
        LINE: lambda: [Shape(fields={})],
        PERIODS: lambda: [line["periods"][0].with_fields(number=Shape("text", title="Period"))],
        HAZARDS: lambda: [
            hazard_shape({"kind": k, "units": u}) for k in hazard_kinds() for u in ("metric", "us")
        ],
        GOAL: lambda: [goal_shape()],
        PINS: lambda: [line["pins"][0]],
        HOUR_RULES: lambda: [line["rules"]["hours"][0]],
        CHANGES: lambda: [shapes.workers.without("name", "id"), shapes.stations.without("name", "id")],
    }[spec]()
