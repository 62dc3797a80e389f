"""A published method's own settings, from `Options.parameters`."""

from typing import Annotated, TypeVar, cast

from pydantic import Field

from app.model import Fault, InputError
from app.model.base import Amount, Record
from app.model.errors import suggestion
from app.model.validation import validated
from app.solve.options import Options

Parameters = TypeVar("Parameters", bound=Record)
Share = Annotated[Amount, Field(le=1)]


def read_parameters(shape: type[Parameters], options: Options) -> Parameters:
    known = list(shape.model_fields)
    if unknown := [name for name in options.parameters if name not in known]:
        cause = "is not a setting of this method."
        raise InputError(Fault((name[:60],), cause + suggestion(name, known)) for name in unknown)
    return cast(Parameters, validated(shape, dict(options.parameters)))
