"""A station's form: from the stored record to its fields, and back."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import product
from typing import Any

from app.measures import rodgers
from app.model import InputError
from app.model.base import fold, folded
from app.model.limits import MOST_PERIODS, MOST_TEXT_LENGTH, MOST_WORKERS
from app.store.catalogue import Catalogue
from app.store.tables.stations import StationRow
from app.web.forms import Form

LISTS = ("requires", "helps", "abilities", "closed")
LEVELS = ("low", "medium", "high")
RODGERS_PARTS = {
    "effort": ("Effort", rodgers.EFFORT),
    "time": ("Unbroken effort", rodgers.EFFORT_TIME),
    "rate": ("Efforts a minute", rodgers.EFFORTS_A_MINUTE),
}


def rodgers_levels() -> dict[str, str]:
    """Every rating that can occur, so that the page can show a level while it is being chosen."""
    levels = {}
    for code in map("".join, product("1234", repeat=3)):
        with suppress(InputError):
            levels[code] = rodgers.risk_level(code)
    return levels


def blank_station(line_id: int) -> StationRow:
    return StationRow(
        line_id=line_id, name="", crew=1, closed=[], risk={}, rodgers={}, requires=[], skills=[], exposure={}
    )


def station_fields(station: StationRow, catalogue: Catalogue) -> dict[str, object]:
    abilities = [name for name in station.skills if catalogue.has("ability", name)]
    fields: dict[str, object] = {
        "name": station.name,
        "code": station.code,
        "crew": station.crew,
        "max_crew": station.max_crew,
        "fixed_post": station.fixed_post,
        "closed": station.closed,
        "undemanding": station.assessed and not (station.movements or station.frequencies),
        "requires": [fold(name) for name in station.requires],
        "helps": [fold(name) for name in station.skills if name not in abilities],
        "abilities": [fold(name) for name in abilities],
        "keep_order": station.competence_order is not None,
    }
    fields |= {f"score.{fold(name)}": score for name, score in (station.movements or {}).items()}
    fields |= {f"rate.{fold(name)}": rate for name, rate in (station.frequencies or {}).items()}
    for name, level in station.risk.items():
        key, code = fold(name), station.rodgers.get(name)
        # An upload may have changed the level since it was rated.
        if code and rodgers.risk_level(code) == level.lower():
            fields[f"risk.{key}"] = "rodgers"
            fields |= {
                f"rodgers.{part}.{key}": digit for part, digit in zip(RODGERS_PARTS, code, strict=True)
            }
        else:
            fields[f"risk.{key}"] = level.lower()
    return fields


def read_station(
    form: Form, station: StationRow, others: Sequence[StationRow], catalogue: Catalogue
) -> dict[str, Any]:
    """New values for the station's columns. They are whole only if the form is still `ok`."""
    crew = form.integer("crew", required=True, most=MOST_WORKERS)
    max_crew = form.integer("max_crew", most=MOST_WORKERS)
    if crew is not None and max_crew is not None and max_crew < crew:
        form.reject("max_crew", f"This is fewer than the {crew} needed.")
    return {
        **_names(form, station, others),
        **_movements(form, station, catalogue),
        **_risks(form, station, catalogue),
        **_skills(form, station, catalogue),
        "crew": crew,
        "max_crew": max_crew,
        "fixed_post": form.flag("fixed_post"),
        "closed": periods_ticked(form, "closed"),
        "competence_order": station.competence_order if form.flag("keep_order") else None,
    }


def periods_ticked(form: Form, name: str) -> list[int]:
    return [number for number in range(1, MOST_PERIODS + 1) if form.has(name, number)]


def name_clash(name: str, code: str | None, others: Iterable[StationRow]) -> StationRow | None:
    """Stations may share a name only where codes tell them apart."""
    for other in others:
        if fold(other.key) == fold(code or name) or (not code and fold(other.name) == fold(name)):
            return other
    return None


def spellings(offered: Iterable[str], stored: Iterable[str]) -> dict[str, str]:
    """Folded name → name. A record keeps its own spelling, so that saving changes only what was edited."""
    return {fold(name): name for name in (*offered, *stored)}


def _names(form: Form, station: StationRow, others: Sequence[StationRow]) -> dict[str, Any]:
    name, code = form.text("name", required=True), form.text("code") or None
    if name and (name, code) != (station.name, station.code) and (other := name_clash(name, code, others)):
        form.reject("code" if code else "name", f"This is taken by the station {other.label}.")
    return {"name": name, "code": code}


def _movements(form: Form, station: StationRow, catalogue: Catalogue) -> dict[str, Any]:
    def typed(prefix: str, stored: Mapping[str, Any] | None, most: float) -> dict[str, float] | None:
        names = spellings(catalogue.names("movement"), stored or ())
        values = {name: form.number(f"{prefix}.{key}", least=0, most=most) for key, name in names.items()}
        return {name: value for name, value in values.items() if value is not None} or None

    scores, rates = typed("score", station.movements, 3), typed("rate", station.frequencies, 600)
    if scores is None and rates is None and form.flag("undemanding"):
        scores = {}
    return {"movements": scores, "frequencies": rates}


def _risks(form: Form, station: StationRow, catalogue: Catalogue) -> dict[str, Any]:
    levels, codes = {}, {}
    for key, name in spellings(catalogue.names("risk"), station.risk).items():
        level = form.choice(f"risk.{key}", (*LEVELS, "rodgers"), required=False)
        if level == "rodgers":
            codes[name] = "".join(form.value(f"rodgers.{part}.{key}") for part in RODGERS_PARTS)
            try:
                levels[name] = rodgers.risk_level(codes[name])
            except InputError as error:
                form.reject(f"risk.{key}", str(error))
        elif level:
            levels[name] = level
    return {"risk": levels, "rodgers": codes}


def _skills(form: Form, station: StationRow, catalogue: Catalogue) -> dict[str, Any]:
    known = spellings(
        (*catalogue.names("skill"), *catalogue.names("ability")), (*station.requires, *station.skills)
    )

    def chosen(stored: Sequence[str], ticked: Sequence[str], typed_in: str) -> list[str]:
        if set(ticked) - known.keys():
            form.reject(typed_in, "A ticked entry has been removed from the catalogue. Type its name here.")
        typed = [" ".join(name.split()) for name in re.split("[,;]", form.text(typed_in, longest=2_000))]
        if any(len(name) > MOST_TEXT_LENGTH for name in typed):
            form.reject(typed_in, f"Use at most {MOST_TEXT_LENGTH} characters for a skill.")
        names = {key: known[key] for key in ticked if key in known}
        names |= {fold(name): known.get(fold(name), name) for name in typed if fold(name)}
        return list(stored) if names.keys() == folded(stored) else list(names.values())

    return {
        "requires": chosen(station.requires, form.many("requires"), "new_requires"),
        "skills": chosen(station.skills, [*form.many("helps"), *form.many("abilities")], "new_helps"),
    }
