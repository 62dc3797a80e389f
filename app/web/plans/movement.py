"""How people move: the rings of a cyclic plan, and everyone's path over the floor."""

from fastapi import APIRouter, Request, Response

from app.measures import registry
from app.store.plant import get_plant
from app.web.access import Db, Planner
from app.web.charts.floor import lay_out_floor
from app.web.charts.paths import MOST_FAINT_MOVES, moves_of, paths_chart
from app.web.charts.rings import ring_chart
from app.web.paging import page_of
from app.web.rendering import redirect, render
from app.web.run_access import load_plan

router = APIRouter(prefix="/plans/{plan_id}")
METRES_A_FOOT = 0.3048


@router.get("/groups")
def groups(request: Request, viewer: Planner, db: Db, plan_id: int) -> Response:
    view = load_plan(db, viewer, plan_id, medical=False)
    if view.plan is None:
        return redirect(request, f"/plans/{plan_id}")
    numbered = list(enumerate(view.true_result.groups, 1))
    page = page_of(request, len(numbered), 60)
    in_rings = {key for _, group in numbered for key in group.workers}
    return render(
        request,
        "plans/groups.html",
        view=view,
        page=page,
        rings=[(number, group, ring_chart(view.line, group)) for number, group in page.of(numbered)],
        outside=[worker for worker in view.line.workers if worker.key not in in_rings],
    )


@router.get("/paths")
def paths(request: Request, viewer: Planner, db: Db, plan_id: int, show: str = "") -> Response:
    """`show` is `group-N` or `worker-N`, where N is a worker's id in the tables."""
    view = load_plan(db, viewer, plan_id, medical=False)
    line, plan = view.line, view.plan
    if plan is None:
        return redirect(request, f"/plans/{plan_id}")
    rings = {
        f"group-{n}": (f"Group {n}", group.workers) for n, group in enumerate(view.true_result.groups, 1)
    }
    people = {f"worker-{view.worker_ids[w.key]}": (line.label(w), (w.key,)) for w in line.workers}
    offered = rings | people
    floor, feet = lay_out_floor(line.stations), get_plant(db).units == "us"
    crowded = floor is None or len(moves_of(plan, plan.keys())) > MOST_FAINT_MOVES
    if crowded and show not in offered:
        show = next(iter(offered))
    name, chosen = offered.get(show, ("", ()))
    visited = {key for worker in chosen for key in plan[worker]}
    if floor is None and (own := [station for station in line.stations if station.key in visited]):
        floor = lay_out_floor(own) or lay_out_floor(own, true_to_scale=False)
    walking = registry.scores()["walking"]
    walked = {}
    if walking.has_data(line):
        unit = METRES_A_FOOT if feet else 1
        walked = {w.key: walking.of_day(line, w, line.day(plan, w)) / unit for w in line.workers}
    order = list(offered)
    place = order.index(show) if chosen else None
    return render(
        request,
        "plans/paths.html",
        view=view,
        floor=floor,
        crowded=crowded,
        chart=floor and paths_chart(line, plan, floor, chosen, feet),
        rings=rings,
        people=people,
        show=show,
        name=name,
        chosen=chosen,
        previous=order[-1 if place is None else place - 1],
        following=order[0 if place is None else (place + 1) % len(order)],
        walked=walked,
        unit="ft" if feet else "m",
    )
