"""A person's dose against their limit, and how it builds through the day."""

import math
from collections.abc import Iterator, Sequence

from markupsafe import Markup

from app.insight.exposure import Exposure, PersonalDose
from app.model.periods import clock_text
from app.web.charts.svg import Scale, chart, element, shortened, text, y_axis
from app.web.template_helpers import station_class

HEADROOM = 1.06
WIDTH, HEIGHT = 480, 250
LETTER_WIDTH = 6.3


def longest_bar(exposure: Exposure) -> float:
    """The full width of the bars, on the hazard's `burden` scale."""
    hazard = exposure.hazard
    doses = [
        dose for p in exposure.people for dose in (p.dose, p.before or 0, p.limit) if math.isfinite(dose)
    ]
    return HEADROOM * hazard.burden(max(doses, default=0)) or 1.0


def dose_bar(person: PersonalDose, longest: float) -> Markup:
    """The figures stand beside it, so it is hidden from screen readers."""
    hazard = person.hazard

    def x(dose: float) -> float:
        return 100 * hazard.burden(dose) / longest

    def mark(dose: float, class_: str) -> Markup:
        return element("path", d=f"M{x(dose):.2f} 0v20", class_=class_)

    parts = [
        element("rect", y=3, width=x(person.dose), height=9, class_="over" if person.is_over else "dose")
    ]
    if person.before is not None:
        parts.append(element("rect", y=14, width=x(person.before), height=4, class_="before"))
    parts += [mark(level, "threshold") for _, level in hazard.thresholds() if x(level) < 100]
    if person.share is not None:
        parts.append(mark(person.limit, "limit"))
    return element(
        "svg", *parts, viewBox="0 0 100 20", preserveAspectRatio="none", aria_hidden="true", class_="dose-bar"
    )


def _course(person: PersonalDose, x: Scale, y: Scale, unit: float, class_: str) -> Markup:
    """Level through the breaks."""
    doses, spans = person.build_up, person.hazard.line.spans
    points = (
        f"{x(minute):.1f},{y(dose / unit):.1f}"
        for period, span in enumerate(spans)
        for minute, dose in ((span.start, doses[period]), (span.end, doses[period + 1]))
    )
    return element("polyline", points=" ".join(points), class_=class_)


def _periods(person: PersonalDose, x: Scale, y: Scale) -> Iterator[Markup]:
    line, last_clock = person.hazard.line, -math.inf
    for span, station in zip(line.spans, person.day, strict=True):
        left, width = x(span.start), x(span.end) - x(span.start)
        colour = station_class(line, station.key if station else None)
        yield element(
            "rect", x=left + 1, y=y.start + 6, width=max(width - 2, 1), height=20, class_=f"node {colour}"
        )
        if (letters := int((width - 6) / LETTER_WIDTH)) > 2:
            yield text(
                left + width / 2,
                y.start + 16,
                shortened(line.label(station) if station else "Free", letters),
                "middle",
            )
        for minute in (span.start, span.end):
            if x(minute) - last_clock > 6 * LETTER_WIDTH:
                last_clock = x(minute)
                yield text(last_clock, y.start + 38, clock_text(minute), "middle", "tick")


def _percent_of_limit(person: PersonalDose) -> float:
    """The dose that one step up the axis stands for."""
    return 1.0 if person.share is None else person.limit / 100


def build_up_chart(person: PersonalDose, others: Sequence[PersonalDose]) -> Markup:
    """In shares of each person's own limit, or without a limit in the dose's own unit."""
    hazard, spans, unit = person.hazard, person.hazard.line.spans, _percent_of_limit(person)
    alike = [other for other in others if (other.share is None) == (person.share is None)]
    highest = max(max(other.build_up) / _percent_of_limit(other) for other in (person, *alike))
    x = Scale(spans[0].start, spans[-1].end, 66, WIDTH - 20)
    y = Scale(0, HEADROOM * max(highest, 1e-9 if person.share is None else 100), HEIGHT - 48, 12)
    parts = [
        y_axis(x, y, hazard.unit if person.share is None else f"% of {hazard.share_of}"),
        *_periods(person, x, y),
    ]
    parts += [
        _course(other, x, y, _percent_of_limit(other), "course") for other in alike if other is not person
    ]
    parts.append(_course(person, x, y, unit, "series-line"))
    if person.share is not None:
        levels = [
            (name, level, "threshold")
            for name, level in hazard.thresholds()
            if not math.isclose(level, person.limit)
        ]
        for name, level, class_ in (*levels, ("Limit", person.limit, "limit")):
            if level / unit <= y.high:
                height = y(level / unit)
                parts.append(element("line", x1=x.start, x2=x.end, y1=height, y2=height, class_=class_))
                parts.append(
                    text(x.start + 6, height + 10, f"{name}: {hazard.describe(level)}", class_="note")
                )
    label = f"How the {hazard.name} of {hazard.line.label(person.worker)} builds up to {person.texts[0]}"
    return chart(WIDTH, HEIGHT, label, parts, "build-up")
