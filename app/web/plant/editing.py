"""Two people editing one record. A form carries the values it first showed, so both edits can be kept."""

import json
from collections.abc import Collection, Mapping
from typing import Any

from fastapi import Request, Response

from app.web.forms import Form
from app.web.rendering import render

SEEN = "seen"
CHANGED_MEANWHILE = (
    "Someone else changed this while you were editing, so nothing was saved yet. Their changes are now "
    "filled in beside yours. Check the form, then save again."
)
Values = dict[str, list[str]]


def edit_form(stored: Mapping[str, object]) -> Form:
    form = Form(stored)
    form.put(SEEN, json.dumps(_filled(form)))
    return form


def merge_if_stale(
    form: Form,
    stored: Mapping[str, object],
    *,
    lists: Collection[str] = (),
    words: Mapping[str, Mapping[str, str]] | None = None,
) -> bool:
    """If the record is no longer what the form showed, bring the other person's edit in and refuse to save.

    `lists` are the fields of several values. `words` has the labels of the fields that offer choices.
    """
    seen, theirs, mine = _seen(form), _filled(Form(stored)), _filled(form)
    if seen == theirs:
        return False
    for name in seen.keys() | theirs.keys():
        old, new, typed = seen.get(name, []), theirs.get(name, []), mine.get(name, [])
        if new in (old, typed):
            continue
        if name in lists:
            form.put(name, sorted((set(typed) - (set(old) - set(new))) | (set(new) - set(old))))
        elif typed == old:
            form.put(name, new)
        else:
            value = (words or {}).get(name, {}).get("".join(new), "".join(new))
            what = f"set this to “{value}”" if value else "cleared this"
            form.reject(name, f"Someone else {what}. Saving again replaces that with your value.")
    form.put(SEEN, json.dumps(theirs))
    form.reject(None, CHANGED_MEANWHILE)
    return True


def form_page(request: Request, template: str, form: Form, /, **context: Any) -> Response:
    status = 200 if form.ok else 409 if CHANGED_MEANWHILE in form.general_errors else 422
    return render(request, f"plant/{template}.html", status=status, form=form, **context)


def _filled(form: Form) -> Values:
    values = {name: sorted(filter(None, many)) for name, many in form.values.items()}
    return {name: many for name, many in values.items() if many}


def _seen(form: Form) -> Values:
    try:
        seen = json.loads(form.value(SEEN))
    except (ValueError, RecursionError):
        return {}
    return _filled(Form(seen)) if isinstance(seen, dict) else {}
