"""The aim and the kind of rotation, asked for as on the planning page but in two short fields."""

from app.model import Line
from app.store.tables.lines import LineRow
from app.web.forms import Form
from app.web.planning import choices


def offer_aims(form: Form, row: LineRow, line: Line) -> list[tuple[str, str]]:
    """The aims that the line has data for. Where the form has no choice yet, it gets the usual one."""
    aims = choices.offered_aims(line, bool(row.goal))
    usual = choices.usual_choices(line, aims, bool(row.goal))
    for name in ("aim", "rotation", "ring_size"):
        if name not in form.values:
            form.put(name, usual[name])
    return [(aim.key, aim.label) for aim in aims if aim.available]


def aimed(form: Form, row: LineRow, line: Line) -> Line:
    """The line with the form's goal and rotation. It counts only if the form is still `ok`."""
    offer_aims(form, row, line)
    return choices.read_line(form, line, choices.offered_aims(line, bool(row.goal)))[0]
