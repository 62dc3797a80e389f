"""The day without rotation for a stored plan, as its viewer may see it."""

from app.insight import without_rotation
from app.insight.without_rotation import Unrotated
from app.measures.check import check
from app.web.run_access import PlanView

MOST_PAIRS_WHILE_WAITING = 60 * 60  # workers × stations


def unrotated_for(view: PlanView) -> Unrotated | None:
    """A planning run brings it along. For other plans it is worked out now, where that is quick."""
    line = view.true_line
    if view.plan is None:
        return None
    if view.row.line is None and without_rotation.KEY in view.output:
        found = without_rotation.from_data(view.output)
    elif len(line.workers) * len(line.stations) <= MOST_PAIRS_WHILE_WAITING:
        found = without_rotation.unrotated(line, view.plan)
    else:
        return None
    if found and view.redacted and view.by_hand:  # like is compared with like: see `without_medical_facts`
        return Unrotated(found.plan, check(view.line, found.plan).scores)
    return found
