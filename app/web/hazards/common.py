"""What the pages about a line's hazards share."""

from typing import Any
from urllib.parse import urlencode

from fastapi import HTTPException

from app.measures.hazard_scale import HazardScale
from app.store.hazards import scale_of
from app.store.tables.lines import LineRow
from app.web.forms import Form, fingerprint


def hazard_or_404(line: LineRow, name: str) -> HazardScale:
    if name not in line.hazards:
        raise HTTPException(404, "This line has no such hazard. Someone may have removed it.")
    return scale_of(name, line.hazards[name])


def hazard_url(line_id: int, page: str, name: str) -> str:
    """A hazard's name is free text, so it travels in the query."""
    return f"/lines/{line_id}/hazards/{page}?{urlencode({'hazard': name})}"


def reject_if_stale(form: Form, stored: Any) -> None:
    """These pages edit parts of many records, so they compare what was shown instead of a version."""
    if form.value("seen") != fingerprint(stored):
        form.put("seen", fingerprint(stored))
        form.reject(
            None,
            "Someone else changed this while you were editing, so nothing was saved. Open the page in "
            "another tab to see their values, or save again to replace them with yours.",
        )
