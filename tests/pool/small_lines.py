"""Lines small enough to list every plan of."""

from tests.support import make_line

LOAD = {"load": {"kind": "sum", "limit": 14}}


def loaded_line(workers, loads=(3, 2, 1), periods=3, **keys):
    stations = [{"name": name, "exposure": {"load": load}} for name, load in zip("ABCD", loads, strict=False)]
    return make_line(stations, workers, periods, **{"hazards": LOAD, "goal": [{"peak": 1}], **keys})


def nameless(line, plan):
    """The plan with each name replaced by everything else that is known of the worker."""
    return tuple(sorted((w.model_dump_json(exclude={"name"}), str(plan[w.key])) for w in line.workers))
