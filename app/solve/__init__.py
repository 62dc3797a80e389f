"""Plans a line: `solve(line, options) -> Result`."""

import time
from collections.abc import Callable

from app.discovery import modules_in
from app.model import InputError, Line, Result
from app.model.dated import line_on
from app.model.errors import suggestion
from app.solve.options import Options

Method = Callable[[Line, Options], Result]
__all__ = ["Options", "solve"]


def published_methods() -> dict[str, Method]:
    modules = modules_in("app.solve.published")
    return {name: method for module in modules for name, method in getattr(module, "METHODS", {}).items()}


def require_complete(line: Line) -> None:
    if line.redacted:
        raise InputError(
            "This file is redacted: its medical data was left out, so a plan made from it could harm "
            "someone. Plan in the application, or from an export made with medical access."
        )


def solve(line: Line, options: Options | None = None) -> Result:
    """Plan one day. Whatever the method, the plan has passed `check`."""
    options = options or Options()
    require_complete(line)
    line = line_on(line)
    method: Method
    if options.method == "auto":
        from app.solve.auto import plan_automatically as method  # SciPy loads only where a plan is made
    else:
        methods = published_methods()
        if options.method not in methods:
            hint = suggestion(options.method, ["auto", *methods])
            raise InputError(f'There is no method "{options.method}".{hint}')
        method = methods[options.method]
    started = time.monotonic()
    result = method(line, options)
    return result.changed(method=options.method, seconds=round(time.monotonic() - started, 3))
