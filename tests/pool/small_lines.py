"""Lines small enough to list every plan of, with nothing but `check`."""

from itertools import permutations, product

from app.measures.check import check
from tests.support import make_line

LOAD = {"load": {"kind": "sum", "limit": 14}}


def loaded_line(workers, loads=(3, 2, 1), periods=3, **keys):
    stations = [{"name": name, "exposure": {"load": load}} for name, load in zip("ABCD", loads, strict=False)]
    return make_line(stations, workers, periods, **{"hazards": LOAD, "goal": [{"peak": 1}], **keys})


def every_plan(line):
    """Each staffed plan with its assessment."""
    places = [station.key for station in line.stations for _ in range(station.crew)]
    columns = set(permutations(places + [None] * (len(line.workers) - len(places))))
    for chosen in product(sorted(columns, key=str), repeat=len(line.periods)):
        plan = dict(zip(line.worker_index, zip(*chosen, strict=True), strict=True))
        yield plan, check(line, plan)


def nameless(line, plan):
    """The plan with each name replaced by everything else that is known of the worker."""
    return tuple(sorted((w.model_dump_json(exclude={"name"}), str(plan[w.key])) for w in line.workers))
