"""Tiny random lines that mix all rules, scores and goal levels, and their best plans by enumeration."""

import math
import random

from app.model import InputError
from tests.enumeration import every_plan, staffings
from tests.support import make_line

MOVEMENTS = ["arm flexion", "pinching", "trunk flexion"]
SCORES = ["fatigue", "preference", "competence", "risk", "crew", "walking", "repeats", "turnover", "misfit"]
SCORES += ["peak", "peak", "spread", "peak_fatigue"]
TIMES = [("06:00", "08:00"), ("08:00", "10:00"), ("10:30", "12:30")]
UNEQUAL_TIMES = [("22:00", "23:00"), ("23:15", "01:15"), ("01:15", "02:45")]


def _station(draw, name, periods, maybe):
    def noise():
        return draw.choice([78, 85, 88, 90, 91, 93, 96])

    station = {
        "name": name,
        "movements": {movement: draw.randint(0, 3) for movement in MOVEMENTS},
        "risk": {"back": draw.choice(["low", "medium", "high"])},
        "position": {"x": draw.randint(0, 9), "y": draw.randint(0, 9)},
        "skills": draw.sample(["welding", "driving", "reading"], draw.randint(0, 2)),
        "exposure": {
            "noise": [noise() for _ in range(periods)] if maybe(0.2) else noise(),
            "energy": draw.randint(100, 400),
        },
    }
    extras = [
        (0.12, {"crew": 2}),
        (0.04, {"crew": 0}),
        (0.2, {"max_crew": 2}),
        (0.1, {"requires": ["welding"]}),
        (0.06, {"closed": [draw.randint(1, periods)]}),
        (0.08, {"fixed_post": True}),
    ]
    return station | {key: value for chance, keys in extras if maybe(chance) for key, value in keys.items()}


def _worker(draw, name, stations, periods, maybe):
    extras = [
        (0.8, {"skills": draw.sample(["welding", "driving", "reading"], 2)}),
        (0.6, {"ranking": draw.sample(stations, draw.randint(1, len(stations)))}),
        (0.3, {"limitations": {draw.choice(MOVEMENTS): draw.choice([1, 1, 2, 2, 3])}}),
        (0.08, {"barred": [draw.choice(stations)]}),
        (0.1, {"away": draw.sample(range(1, periods + 1), draw.randint(1, periods))}),
        (0.1, {"max_minutes": {draw.choice(stations): 120}}),
        (0.05, {"max_work_minutes": 240}),
        (0.25, {"limits": {"energy": draw.randint(900, 2000)}}),
        (0.1, {"doses": {"noise": draw.choice([0.2, 0.5, 1.1])}}),
    ]
    return {"name": name} | {
        key: value for chance, keys in extras if maybe(chance) for key, value in keys.items()
    }


def _draw_line(draw):
    def maybe(chance):
        return draw.random() < chance

    periods = draw.choice([1, 2, 2, 3, 3, 3])
    names = [f"S{number}" for number in range(draw.randint(1, 3))]
    stations = [_station(draw, name, periods, maybe) for name in names]
    count = max(1, sum(station.get("crew", 1) for station in stations)) + draw.choice([0, 0, 1, 1, 2])
    workers = [_worker(draw, f"W{number}", names, periods, maybe) for number in range(count)]
    if count > 1 and maybe(0.4):
        workers[-1] = workers[0] | {"name": workers[-1]["name"]}
    extras = [
        (0.25, {"rotation": "cyclic"}),
        (0.1, {"ring_size": 2}),
        (0.25, {"max_stay_minutes": draw.choice([120, 240])}),
        (0.15, {"max_visits": draw.choice([1, 2])}),
        (0.1, {"unable_bars_station": False}),
        (0.1, {"high_bars_high": True}),
        (0.04, {"everyone_works": True}),
        (0.1, {"no_repeated_strain": True}),
        (0.1, {"hours": [{"stations": names[:1], draw.choice(["min_minutes", "max_minutes"]): 120}]}),
    ]
    pin = {"worker": "W0", "period": draw.randint(1, periods), "station": draw.choice([*names, None])}
    goal = [
        {score: draw.choice([1, 1, 0.25, 3]) * (-1 if score == "turnover" else 1) for score in scores}
        for scores in (draw.sample(SCORES, draw.choice([1, 1, 2])) for _ in range(draw.choice([1, 1, 2, 3])))
    ]
    return make_line(
        stations,
        workers,
        (UNEQUAL_TIMES if maybe(0.3) else TIMES)[:periods],
        hazards={
            "noise": {"kind": "noise", "standard": "osha", "enforce": maybe(0.8)},
            "energy": {"kind": "sum", "unit": "kcal", "limit": 2000}
            | ({"when_free": 60} if maybe(0.2) else {}),
        },
        rules={key: value for chance, keys in extras if maybe(chance) for key, value in keys.items()},
        pins=[pin] if maybe(0.15) else [],
        goal=goal,
    )


def random_line(seed, most_plans=250):
    draw = random.Random(seed)
    while True:
        try:
            line = _draw_line(draw)
        except InputError:
            continue
        if len(line.workers) <= 5:
            counts = [len(list(staffings(line, period))) for period in range(len(line.periods))]
            if math.prod(counts) <= most_plans:
                return line


def unevenness(line, plan):
    """0 where those present differ by at most one free period, and ever more beyond that."""
    if "crew" in line.goal_scores:
        return 0
    present = [worker for worker in line.workers if len(set(worker.away)) < len(line.periods)]
    free = [plan[worker.key].count(None) - len(set(worker.away)) for worker in present]
    return min(sum((f - k) * (f - k - 1) / 2 for f in free) for k in range(len(line.periods) + 1))


def best_by_enumeration(line):
    """(unevenness, *objective) of the best valid plan by the readable check, or None."""
    checked = every_plan(line)
    valid = [(unevenness(line, plan), *found.objective) for plan, found in checked if not found.violations]
    return min(valid, key=lambda values: [round(value, 9) for value in values], default=None)
