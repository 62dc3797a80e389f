"""The OpenAPI description, and a page made from it that needs no script and no network."""

from collections import defaultdict
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import JSONResponse
from markupsafe import Markup

from app.web.api.common import PREFIX
from app.web.rendering import render
from app.web.sessions import public_url

router = APIRouter(prefix=PREFIX, include_in_schema=False)


@router.get("/openapi.json")
def description(request: Request) -> Response:
    return JSONResponse(request.app.openapi())


@router.get("/docs")
def reference(request: Request) -> Response:
    described, groups = request.app.openapi(), defaultdict(list)
    for path, methods in described["paths"].items():
        for method, operation in methods.items():
            groups[operation["tags"][0]].append(operation | {"path": path, "method": method.upper()})
    return render(
        request,
        "api/reference.html",
        groups=groups,
        schemas=described["components"]["schemas"],
        base=public_url(request, PREFIX),
        type_of=_type_of,
        prose=_prose,
    )


def _type_of(schema: dict[str, Any]) -> Markup:
    if "$ref" in schema:
        return Markup('<a href="#{0}">{1}</a>').format(
            name := schema["$ref"].rpartition("/")[2], _plain(name)
        )
    if "anyOf" in schema:
        return Markup(" or ").join(map(_type_of, schema["anyOf"]))
    if "enum" in schema:
        return Markup(", ").join(Markup("<code>{}</code>").format(value) for value in schema["enum"])
    if "items" in schema:
        return Markup("list of ") + _type_of(schema["items"])
    if isinstance(schema.get("additionalProperties"), dict):
        return Markup("key → ") + _type_of(schema["additionalProperties"])
    return Markup.escape(schema.get("format") or schema.get("type", "any"))


def _plain(name: str) -> str:
    return name.rstrip("_").replace("_", " of ")


def _prose(text: str) -> Markup:
    """What stands between backticks is code."""
    pieces = enumerate(text.split("`"))
    return Markup().join(Markup("<code>{}</code>").format(piece) if n % 2 else piece for n, piece in pieces)
