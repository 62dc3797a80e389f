"""Lines with one hazard, and seeded random values of every kind."""

from app.measures.registry import hazards_of
from app.model.periods import clock_text
from tests.support import make_line

EVEN_CAPACITY = {"floor_knuckle": 20, "knuckle_shoulder": 20, "shoulder_overhead": 20}


def periods_of(*minutes, first=6 * 60):
    starts = [first + sum(minutes[:index]) for index in range(len(minutes))]
    return [
        (clock_text(start), clock_text(start + length)) for start, length in zip(starts, minutes, strict=True)
    ]


def line_with(hazard, values, minutes=(480,), workers=("Ana",), name="h", **keys):
    """Stations S0, S1, … have the `values`."""
    stations = [{"name": f"S{index}", "exposure": {name: value}} for index, value in enumerate(values)]
    return make_line(stations, workers, periods_of(*minutes), hazards={name: hazard}, **keys)


def day_through(hazard, values, minutes, worker="Ana"):
    """The hazard, a worker, and a day that spends each period at the next station."""
    line = line_with(hazard, values, minutes, [worker])
    return hazards_of(line)["h"], line.workers[0], line.stations


def arm(actions, force=1, posture=1, repetitiveness=1, **keys):
    return {
        "actions": actions,
        "force": force,
        "posture": posture,
        "repetitiveness": repetitiveness,
        "additional": 1,
    } | keys


def lifter(name="Ana", **capacity):
    return {"name": name, "hazard_capacity": {"h": capacity or EVEN_CAPACITY}}


def random_hazard(kind, random):
    units = random.choice(["metric", "us"])
    return {"kind": kind} | {
        "noise": {"standard": random.choice(["osha", "niosh", "eu"]), "when_free": random.choice([None, 82])},
        "sum": {"limit": 900, "when_free": random.choice([None, 40])},
        "ocra": {"arm": "left", "hours_without_recovery": random.randrange(8)},
        "jsi": {
            "units": units,
            "percentile": random.choice([50, 90, "average"]),
            "capacities": random.choice(["assessed", "base"]),
        },
        "lifft": {"units": units},
    }.get(kind, {})


def random_value(kind, random):
    some, between = range(random.randrange(3)), random.uniform
    zones = list(EVEN_CAPACITY)
    return {
        "noise": between(75, 100),
        "sum": between(0, 400),
        "vibration": {"acceleration": between(0, 9), "contact": random.random()},
        "ocra": arm(random.choice([0, 30, between(5, 70)]), force=random.choice([1, between(0.2, 1)])),
        "jsi": {
            "duty": between(0.5, 1),
            "lifts": [
                {
                    "zone": random.choice(zones),
                    "weight": 5,
                    "weight_to": between(5, 30),
                    "rate": between(0, 4),
                    "distance": between(5, 24),
                }
                for _ in some
            ],
        },
        "lifft": {"lifts": [{"weight": between(1, 30), "distance": 20, "per_hour": 100} for _ in some]},
        "duet": {"exertions": [{"effort": random.randrange(11), "per_hour": 300} for _ in some]},
    }[kind]


def three_lifting_jobs():
    """After Mehdizadeh et al. 2020: 1,000 lifts a day at 10, 40 and 100 ft·lb, and an even rotation."""
    jobs = [{"lifts": [{"weight": pounds, "distance": 12, "per_hour": 125}]} for pounds in (10, 40, 100)]
    hazard = {"kind": "lifft", "units": "us", "enforce": False}
    line = line_with(hazard, jobs, (160,) * 3, ["Ana", "Ben", "Cem"], "low back", goal=[{"peak": 1}])
    plan = {w.key: tuple(f"S{(n + period) % 3}" for period in range(3)) for n, w in enumerate(line.workers)}
    return line, plan
