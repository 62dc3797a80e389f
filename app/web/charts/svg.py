"""SVG elements, scales and axes. Text and attributes are always escaped."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from markupsafe import Markup

from app.web.template_helpers import attributes


def element(name: str, /, *children: object, **values: object) -> Markup:
    """`class_` becomes `class` and `text_anchor` becomes `text-anchor`."""
    rounded = {key.rstrip("_"): round(v, 1) if isinstance(v, float) else v for key, v in values.items()}
    return Markup("<{0}{1}>{2}</{0}>").format(name, attributes(rounded), Markup().join(map(_text, children)))


def _text(child: object) -> str:
    return child if isinstance(child, str) else str(child)


def text(x: float, y: float, words: str, anchor: str = "start", class_: str | None = None) -> Markup:
    """One line, centred on `y`."""
    return element("text", words, x=x, y=y, dy="0.35em", text_anchor=anchor, class_=class_)


def chart(width: float, height: float, label: str, parts: Iterable[Markup], class_: str = "") -> Markup:
    """`label` says what the picture shows to those who cannot see it."""
    body = Markup().join(parts)
    role = "group" if "<a " in body else "img"
    box = f"0 0 {width:.0f} {height:.0f}"
    return element("svg", body, viewBox=box, role=role, aria_label=label, class_=f"chart {class_}".strip())


def arrowhead(behind: tuple[float, float], at: tuple[float, float], class_: str) -> Markup:
    """Centred on `at`, pointing away from `behind`. Markers would not take their path's colour everywhere."""
    turn = math.degrees(math.atan2(at[1] - behind[1], at[0] - behind[0]))
    place = f"translate({at[0]:.1f} {at[1]:.1f}) rotate({turn:.0f})"
    return element("path", d="M-5-5 6 0-5 5z", transform=place, class_=class_)


def shortened(words: str, longest: int) -> str:
    """The end is kept, because long names often differ only there: left or right, 1 or 2."""
    if len(words) <= longest:
        return words
    tail = longest // 3
    return f"{words[: longest - tail - 1].rstrip()}…{words[len(words) - tail :].lstrip()}"


@dataclass(frozen=True)
class Scale:
    """Maps values from `low` … `high` to positions from `start` … `end`."""

    low: float
    high: float
    start: float
    end: float
    least_step: float = 0

    def __call__(self, value: float) -> float:
        share = (value - self.low) / (self.high - self.low) if self.high > self.low else 0.5
        return self.start + share * (self.end - self.start)

    def ticks(self, about: int = 5) -> list[float]:
        """Round values within the range."""
        if self.high <= self.low:
            return [self.low]
        rough = max((self.high - self.low) / about, self.least_step)
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough * 0.7)
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        return [index * step for index in range(first, last + 1)]


def _plain(value: float) -> str:
    return f"{value:.8g}"


def x_axis(x: Scale, y: Scale, title: str = "", show: Callable[[float], str] = _plain) -> Markup:
    """Along the bottom, `y.start`, with grid lines. Leave 40 units below it."""
    parts = [element("line", x1=x.start, x2=x.end, y1=y.start, y2=y.start, class_="axis")]
    for tick in x.ticks():
        parts.insert(0, element("line", x1=x(tick), x2=x(tick), y1=y.start, y2=y.end, class_="gridline"))
        parts.append(text(x(tick), y.start + 12, show(tick), "middle", "tick"))
    return Markup().join([*parts, text((x.start + x.end) / 2, y.start + 30, title, "middle")])


def y_axis(x: Scale, y: Scale, title: str = "", show: Callable[[float], str] = _plain) -> Markup:
    """Along the left, `x.start`, with grid lines. Leave 64 units beside it."""
    parts = [element("line", x1=x.start, x2=x.start, y1=y.start, y2=y.end, class_="axis")]
    for tick in y.ticks():
        parts.insert(0, element("line", x1=x.start, x2=x.end, y1=y(tick), y2=y(tick), class_="gridline"))
        parts.append(text(x.start - 6, y(tick), show(tick), "end", "tick"))
    turn = f"translate({x.start - 54:.0f} {(y.start + y.end) / 2:.0f}) rotate(-90)"
    return Markup().join([*parts, element("g", text(0, 0, title, "middle"), transform=turn)])
