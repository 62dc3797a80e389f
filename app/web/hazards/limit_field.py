"""A limit is stored as a dose, and typed as the figure that an inspector expects, such as dBA."""

import math

from app.measures.hazard_scale import HazardScale
from app.web.forms import Form


def _shown(scale: HazardScale, dose: float | None) -> str:
    return "" if dose is None else f"{scale.figure(dose):.6g}"


def fill_limit(form: Form, name: str, scale: HazardScale, dose: float | None) -> None:
    form.put(name, _shown(scale, dose))


def read_limit(form: Form, name: str, scale: HazardScale, stored: float | None) -> float | None:
    """A figure left as it was shown keeps the stored dose, so that rounding never moves a limit."""
    if form.value(name) == _shown(scale, stored):
        return stored
    most = math.floor(scale.figure(min(scale.most_limit, 1e9)))
    figure = form.number(name, least=scale.least_limit_figure, most=most)
    if figure is None:
        return None
    dose = float(f"{scale.dose_for(figure):.12g}")
    if dose <= 0:
        form.reject(name, "Enter more than 0.")
        return None
    return dose
