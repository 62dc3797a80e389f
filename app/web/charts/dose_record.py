"""One person's doses of one hazard over time, as shares of the daily limit."""

import datetime as dt
from collections.abc import Sequence

from markupsafe import Markup

from app.store.exposure_totals import FIRST_DAY, Stretch
from app.web.charts.svg import Scale, chart, element, text, y_axis

WIDTH, HEIGHT, MOST_LABELS = 420, 200, 6


def dose_chart(record: Sequence[Stretch], hazard: str, by: str, first: dt.date, last: dt.date) -> Markup:
    """A bar for the highest day of each stretch. One without work has no bar."""
    slots = sorted({FIRST_DAY[by](first + dt.timedelta(days)) for days in range((last - first).days + 1)})
    doses = {stretch.first: stretch.highest(hazard) for stretch in record if hazard in stretch.doses}
    scale = next(iter(doses.values())).scale
    limited = all(dose.share is not None for dose in doses.values())
    values = {date: 100 * (dose.share or 0) if limited else dose.amount for date, dose in doses.items()}
    x = Scale(0, len(slots), 68, WIDTH - 40)
    y = Scale(0, 1.08 * max(100 if limited else 1e-9, *values.values()), HEIGHT - 28, 8)
    width = min(48.0, 0.72 * (x(1) - x(0)))
    parts = [y_axis(x, y, "% of the daily limit" if limited else scale.unit)]
    for index, date in enumerate(slots):
        middle, label = x(index + 0.5), f"{date:%b %Y}" if by == "month" else f"{date.day} {date:%b}"
        if index % -(-len(slots) // MOST_LABELS) == 0:
            parts.append(text(middle, y.start + 14, label, "middle", "tick"))
        if date in doses:
            height = max(1.0, y.start - y(values[date]))
            box = {"x": middle - width / 2, "y": y.start - height, "width": width, "height": height}
            look = "series-over" if doses[date].is_over else "series"
            parts.append(
                element("rect", element("title", f"{label}: {doses[date].texts[0]}"), class_=look, **box)
            )
    if limited:
        parts.append(element("line", x1=x.start, x2=x.end, y1=y(100), y2=y(100), class_="limit"))
        parts.append(text(x.end + 4, y(100), "Limit", class_="note"))
    return chart(
        WIDTH, HEIGHT, f"{scale.name}: the highest daily dose by {by}. The table has the figures.", parts
    )
