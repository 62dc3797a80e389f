"""Workers' paths through the day, drawn over the floor. The chosen workers stand out from the rest."""

import math
import textwrap
from collections.abc import Collection, Iterator
from itertools import pairwise

from markupsafe import Markup

from app.model import Line, Plan, Station
from app.web.charts.floor import BOX_HEIGHT, BOX_WIDTH, Floor, Point
from app.web.charts.svg import Scale, arrowhead, chart, element, text
from app.web.template_helpers import station_class

MOST_FAINT_MOVES = 150  # more would be a grey smear
Move = tuple[str, str]


def moves_of(plan: Plan, workers: Collection[str]) -> list[Move]:
    """Each walk from one station to another, once. A free period in between is passed over."""
    days = ([key for key in plan[worker] if key is not None] for worker in workers)
    return list(dict.fromkeys((a, b) for day in days for a, b in pairwise(day) if a != b))


def _arrow(start: Point, end: Point, class_: str) -> Markup:
    """Bent to its right, so that there and back stay apart. The head sits just outside the box it reaches."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    length = math.hypot(dx, dy) or 1.0
    bend = min(90.0, 40 + length * 0.12) / length
    via = (start[0] + dx / 2 - dy * bend, start[1] + dy / 2 + dx * bend)

    def at(t: float) -> Point:
        x, y = (
            (1 - t) ** 2 * a + 2 * t * (1 - t) * b + t**2 * c for a, b, c in zip(start, via, end, strict=True)
        )
        return x, y

    def clear(point: Point) -> bool:
        return abs(point[0] - end[0]) > BOX_WIDTH / 2 + 7 or abs(point[1] - end[1]) > BOX_HEIGHT / 2 + 7

    head = next((step / 100 for step in range(99, 49, -1) if clear(at(step / 100))), 0.5)
    curve = "M{:.0f} {:.0f}Q{:.0f} {:.0f} {:.0f} {:.0f}".format(*start, *via, *end)
    parts = element("path", d=curve, class_="stroke"), arrowhead(at(head - 0.01), at(head), "head")
    return element("g", *parts, class_=class_)


def _box(line: Line, station: Station, point: Point, dimmed: bool) -> Markup:
    x, y = point
    name = line.label(station)
    rows = textwrap.wrap(name, 16, max_lines=2, placeholder="…")
    corner = {"x": x - BOX_WIDTH / 2, "y": y - BOX_HEIGHT / 2, "width": BOX_WIDTH, "height": BOX_HEIGHT}
    return element(
        "g",
        element("title", name),
        element(
            "rect", rx=6, class_="node" if dimmed else f"node {station_class(line, station.key)}", **corner
        ),
        *(
            text(x, y + 14 * row - 7 * (len(rows) - 1), words, "middle", "note" if dimmed else "name")
            for row, words in enumerate(rows)
        ),
    )


def _period_numbers(day: tuple[str | None, ...], floor: Floor) -> Iterator[Markup]:
    for key in dict.fromkeys(key for key in day if key is not None):
        x, y = floor.points[key]
        periods = [number for number, held in enumerate(day, 1) if held == key]
        for place, number in enumerate(periods[:6]):
            cx, cy = x - BOX_WIDTH / 2 + 4 + 21 * place, y - BOX_HEIGHT / 2 - 4
            parts = element("circle", cx=cx, cy=cy, r=10), text(cx, cy, str(number), "middle")
            yield element("g", *parts, class_="step")


def _scale_bar(floor: Floor, feet: bool) -> Iterator[Markup]:
    if floor.metre is not None:
        unit = floor.metre * (0.3048 if feet else 1)
        length = Scale(0, floor.width / unit, 0, 1).ticks(10)[1]
        y = floor.height - 10
        yield element("path", d=f"M12 {y - 4:.0f}v4h{length * unit:.0f}v-4", class_="axis")
        yield text(18 + length * unit, y - 2, f"{length:g} {'ft' if feet else 'm'}", class_="note")


def paths_chart(line: Line, plan: Plan, floor: Floor, chosen: Collection[str], feet: bool = False) -> Markup:
    """With nobody chosen, every move is drawn alike. `floor` may hold only the chosen workers' stations."""
    strong = moves_of(plan, chosen)
    visited = {key for worker in chosen for key in plan[worker]}
    others = [move for move in moves_of(plan, plan.keys()) if move not in strong]
    parts = list(_scale_bar(floor, feet))
    if len(floor.points) == len(line.stations) and len(others) <= MOST_FAINT_MOVES:
        kind = "move faint" if chosen else "move"
        parts += [_arrow(floor.points[a], floor.points[b], kind) for a, b in others]
    for key, point in floor.points.items():
        if key not in visited:
            parts.append(_box(line, line.station(key), point, dimmed=bool(chosen)))
    parts += [_arrow(floor.points[a], floor.points[b], "move chosen") for a, b in strong]
    parts += [_box(line, s, floor.points[s.key], dimmed=False) for s in line.stations if s.key in visited]
    if len(chosen) == 1:
        parts += _period_numbers(plan[next(iter(chosen))], floor)
    label = "The stations, with an arrow for each move between them. The table gives the same paths in words."
    return chart(floor.width, floor.height, label, parts, "paths")
