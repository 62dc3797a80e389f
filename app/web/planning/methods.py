"""The methods under Advanced, each with the fields for its own settings."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from app.discovery import modules_in
from app.model import InputError, Line
from app.model.base import Record
from app.model.validation import validated
from app.solve import Options
from app.web.forms import Form

DESCRIPTIONS = {
    "auto": ("Automatic (recommended)", "Finds the best plan that it can, and proves it where it can."),
    "rga": ("Genetic algorithm (RGA)", "Diego-Mas 2020. It needs minutes, and proves nothing."),
    "gs-preferences": (
        "Stable matching, workers choose (GS-Rot)",
        "Asensio-Cuesta et al. 2019. It follows the rankings, whatever the aim. For free rotation.",
    ),
    "gs-competence": (
        "Stable matching, stations choose (GS-Rot)",
        "Asensio-Cuesta et al. 2019. It follows the skills, whatever the aim. For free rotation.",
    ),
    "crew-heuristic": (
        "Fewest workers heuristic",
        "Yaoyuenyong and Nanthavanij 2008. The smallest crew under a hazard's limit, whatever the aim.",
    ),
}
SWITCH = {"yes": True, "no": False}


@dataclass(frozen=True)
class Setting:
    name: str
    field: str  # its name in the form
    label: str
    hint: str
    choices: dict[str, bool | str]  # empty for a number
    default: str


@dataclass(frozen=True)
class Method:
    key: str
    label: str
    explanation: str
    shape: type[Record] | None = None
    settings: tuple[Setting, ...] = ()


def _setting(method: str, name: str, schema: dict[str, Any]) -> Setting:
    kinds = schema.get("anyOf", [schema])
    choices: dict[str, bool | str] = {option: option for kind in kinds for option in kind.get("enum", ())}
    if any(kind.get("type") == "boolean" for kind in kinds):
        choices |= SWITCH
    default = schema.get("default")
    if isinstance(default, bool):
        default = "yes" if default else "no"
    shown = "automatic" if default is None else str(default)
    return Setting(name, f"{method}.{name}", schema["title"], schema.get("description", ""), choices, shown)


@cache
def methods() -> dict[str, Method]:
    shapes: dict[str, type[Record] | None] = {"auto": None}
    for module in modules_in("app.solve.published"):
        shapes |= {key: getattr(module, "PARAMETERS", {}).get(key) for key in getattr(module, "METHODS", {})}
    found = {}
    for key in (
        *(key for key in DESCRIPTIONS if key in shapes),
        *sorted(shapes.keys() - DESCRIPTIONS.keys()),
    ):
        shape = shapes[key]
        fields = shape.model_json_schema()["properties"] if shape else {}
        settings = tuple(_setting(key, name, schema) for name, schema in fields.items())
        found[key] = Method(key, *DESCRIPTIONS.get(key, (key, "")), shape, settings)
    return found


def read_settings(form: Form, method: Method) -> dict[str, float | bool | str]:
    """Those that were filled in. The others keep the paper's values."""
    values: dict[str, float | bool | str] = {}
    for setting in method.settings:
        if setting.choices:
            if chosen := form.choice(setting.field, setting.choices, required=False):
                values[setting.name] = setting.choices[chosen]
        elif (number := form.number(setting.field)) is not None:
            values[setting.name] = int(number) if number.is_integer() else number
    if method.shape:
        try:
            validated(method.shape, values)
        except InputError as error:
            form.add_faults(error, lambda path: f"{method.key}.{path[0]}" if path else None)
    return values


def reject_if_unsuitable(form: Form, line: Line, options: Options) -> None:
    """A published method's guard raises what its run would, so the planner hears it before any wait."""
    for module in modules_in("app.solve.published"):
        if guard := getattr(module, "GUARDS", {}).get(options.method):
            try:
                guard(line, options)
            except InputError as error:
                form.add_faults(error, lambda _: "method")
