"""The trade-off between two scores, as a chart whose points open their plans."""

from collections.abc import Sequence

from fastapi import APIRouter, Request, Response
from markupsafe import Markup
from sqlalchemy.orm import Session

from app.insight.aims import informative_scores
from app.model import InputError, Line
from app.model.limits import MOST_RUN_SECONDS
from app.solve.front import DEFAULT_SECONDS, MOST_POINTS, comparable_scores, require_comparable
from app.store.tables.lines import LineRow
from app.store.tables.runs import PlanRow
from app.store.viewer import Viewer
from app.web.access import Db, Planner
from app.web.charts.svg import Scale, chart, element, text, x_axis, y_axis
from app.web.choosing.scores import Scores
from app.web.forms import Form, Posted
from app.web.line_runs import built_from, finished_run, shift_choices
from app.web.lookup import line_or_404
from app.web.rendering import render
from app.web.run_access import start_run

router = APIRouter()
POINTS_ON_A_PAGE = 15  # more would overlap, and be too small to hit
WIDTH, HEIGHT = 640, 400


def _scale(values: Sequence[float], start: float, end: float) -> Scale:
    margin = (max(values) - min(values)) * 0.06 or abs(values[0]) * 0.05 or 1.0
    counted = all(value == round(value) for value in values)  # no tick at 6.2 people
    return Scale(min(values) - margin, max(values) + margin, start, end, least_step=1 if counted else 0)


def front_chart(rows: Sequence[PlanRow], between: Sequence[str], scores: Scores) -> Markup:
    across, up = between
    x = _scale([row.scores[across] for row in rows], 70, WIDTH - 16)
    y = _scale([row.scores[up] for row in rows], HEIGHT - 44, 12)
    places = [(x(row.scores[across]), y(row.scores[up])) for row in rows]
    parts = [
        axis(x, y, f"{scores.labels[name]} ({scores.better(name)})", scores.tick(name))
        for axis, name in ((x_axis, across), (y_axis, up))
    ]
    parts.append(
        element("polyline", points=" ".join(f"{a:.1f},{b:.1f}" for a, b in places), class_="front-line")
    )
    numbered = len(rows) <= 2 * POINTS_ON_A_PAGE
    for number, (row, (left, top)) in enumerate(zip(rows, places, strict=True), 1):
        values = ", ".join(
            f"{scores.labels[name]} {scores.value(name, row.scores[name])}" for name in between
        )
        words = f"Point {number}: {values}"
        dot = element("circle", cx=left, cy=top, r=10 if numbered else 5)
        digits = text(left, top, str(number), "middle") if numbered else ""
        link = {"href": f"/plans/{row.id}", "aria_label": words, "class_": "front-point"}
        parts.append(element("a", element("title", words), dot, digits, **link))
    return chart(WIDTH, HEIGHT, f"{scores.labels[across]} against {scores.labels[up]}", parts, "front")


def _choices(line: Line) -> list[tuple[str, str]]:
    telling = informative_scores(line) | line.goal_scores
    usable = {name: label for name, label in comparable_scores(line).items() if name in telling}
    return [(name, usable[name]) for name in dict.fromkeys([*Scores(line).among(usable), *usable])]


def _page(
    request: Request, db: Session, viewer: Viewer, line: LineRow, form: Form | None, run_id: int | None = None
) -> Response:
    run, probe = finished_run(db, viewer, line, "front", run_id), Form()
    built = built_from(db, line, probe)
    choices = _choices(built.line) if built else []
    shown: dict[str, object] = {}
    between = run.parameters["between"] if run else [name for name, _ in choices[:2]]
    if run and "proven" in run.output:
        scores = Scores(run.line)
        shown = {"scores": scores, "chart": front_chart(run.plan_rows, between, scores)}
    start = dict(zip(("first", "second"), between, strict=False))
    start |= {"points": POINTS_ON_A_PAGE, "seconds": DEFAULT_SECONDS, "shift": run and run.shift_id}
    return render(
        request,
        "choosing/front.html",
        status=422 if form else 200,
        line=line,
        run=run,
        between=between,
        choices=choices,
        not_ready=probe.general_errors,
        shifts=shift_choices(db, line),
        form=form or Form(start),
        **shown,
    )


@router.get("/lines/{line_id}/front")
def trade_off(request: Request, db: Db, viewer: Planner, line_id: int, run: int | None = None) -> Response:
    return _page(request, db, viewer, line_or_404(db, line_id), None, run)


@router.post("/lines/{line_id}/front")
def start_trade_off(request: Request, db: Db, viewer: Planner, line_id: int, form: Posted) -> Response:
    line = line_or_404(db, line_id)
    built, between = built_from(db, line, form), [form.value("first"), form.value("second")]
    points = form.integer("points", least=2, most=MOST_POINTS) or POINTS_ON_A_PAGE
    seconds = form.number("seconds", least=1, most=MOST_RUN_SECONDS) or DEFAULT_SECONDS
    if built:
        try:
            require_comparable(built.line, between)
        except InputError as error:
            form.reject("second", str(error))
    if built is None or not form.ok:
        return _page(request, db, viewer, line, form)
    label = " against ".join(Scores(built.line).labels[name] for name in between).capitalize()
    parameters = {"between": between, "points": points}
    return start_run(request, db, viewer, "front", built, None, parameters, label=label, seconds=seconds)
