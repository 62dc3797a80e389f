"""A rotation group as a ring: each place with its station and the person who starts there."""

import math

from markupsafe import Markup

from app.model import Group, Line
from app.web.charts.svg import arrowhead, chart, element, shortened, text
from app.web.template_helpers import station_class

WIDTH, RADIUS = 400.0, 124.0
BOX_WIDTH, BOX_HEIGHT, ROW = 146.0, 44.0, 74.0
LETTERS = 21

Point = tuple[float, float]


def _angles(places: int) -> list[float]:
    """Clockwise from the top, at equal steps of height, so that boxes never overlap however many there are."""
    steps = places / 2
    down = [math.acos(1 - 2 * min(place, places - place) / steps) for place in range(places)]
    return [angle if place <= steps else 2 * math.pi - angle for place, angle in enumerate(down)]


def ring_chart(line: Line, group: Group) -> Markup:
    places = len(group.stations)
    half_height = max(ROW * places / 4, ROW * 1.1)
    height = 2 * half_height + BOX_HEIGHT + 4

    def on_ring(angle: float) -> Point:
        return WIDTH / 2 + RADIUS * math.sin(angle), height / 2 - half_height * math.cos(angle)

    def box_centre(angle: float) -> Point:
        x, y = on_ring(angle)
        aside = x - WIDTH / 2
        if abs(aside) > 1:
            aside = math.copysign(max(abs(aside), BOX_WIDTH / 2 + 6), aside)
        return WIDTH / 2 + aside, y

    angles = _angles(places)
    centres = [box_centre(angle) for angle in angles]

    def hidden(point: Point) -> bool:
        return any(
            abs(point[0] - x) < BOX_WIDTH / 2 and abs(point[1] - y) < BOX_HEIGHT / 2 for x, y in centres
        )

    parts = [element("ellipse", cx=WIDTH / 2, cy=height / 2, rx=RADIUS, ry=half_height, class_="ring")]
    for start, end in zip(angles, [*angles[1:], 2 * math.pi], strict=True):
        between = [start + (end - start) * step / 24 for step in range(1, 24)]
        seen = [angle for angle in between if not hidden(on_ring(angle))] or between
        middle = seen[len(seen) // 2]
        parts.append(arrowhead(on_ring(middle - 0.01), on_ring(middle), "ring-arrow"))

    names = ["Free" if key is None else line.label(line.station(key)) for key in group.stations]
    for (x, y), key, name, worker in zip(centres, group.stations, names, group.workers, strict=True):
        person = line.label(line.worker(worker))
        corner = {"x": x - BOX_WIDTH / 2, "y": y - BOX_HEIGHT / 2, "width": BOX_WIDTH, "height": BOX_HEIGHT}
        parts.append(
            element(
                "g",
                element("title", f"{person} starts at {name}"),
                element("rect", rx=6, class_=f"node {station_class(line, key)}", **corner),
                text(x, y - 8, shortened(name, LETTERS), "middle", "name"),
                text(x, y + 9, shortened(person, LETTERS), "middle"),
            )
        )
    return chart(WIDTH, height, f"Ring: {', then '.join(names)}, and back to {names[0]}.", parts, "rings")
