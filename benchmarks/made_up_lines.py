"""Seeded, made-up lines of any size, as line-file data.

python -m benchmarks.made_up_lines peak 20 --periods 16 --seed 3 > line.json
"""

import argparse
import json
from collections.abc import Callable
from typing import Any

import numpy as np

from app.model.periods import clock_text

LineData = dict[str, Any]
SHIFT_MINUTES = 480
SKILLS = [f"skill {number}" for number in range(1, 9)]
# Mean demands, close to those of the parts line in Diego-Mas 2020, Table 3.
MOVEMENTS = {
    "arm abduction": 1.3,
    "arm extension": 0.9,
    "arm flexion": 2.1,
    "elbow flexion": 1.8,
    "neck extension": 0.1,
    "neck flexion": 2.6,
    "neck turning": 1.8,
    "neck lateralization": 0.1,
    "shoulder raising": 0.3,
    "pinching": 1.8,
    "hand flexion": 1.8,
    "hand extension": 0.6,
    "hand turning": 1.5,
    "hand deviation": 0.8,
    "trunk flexion": 1.4,
    "trunk rotation": 0.8,
    "trunk lateralization": 0.2,
    "leg flexion": 0.5,
}
LIFTING_CAPACITIES = {"floor_knuckle": 19, "knuckle_shoulder": 16, "shoulder_overhead": 14}  # kg


def _line(name: str, periods: int, **keys: Any) -> LineData:
    """Equal periods from 08:00, with an hour's break half way."""
    length = SHIFT_MINUTES // periods
    starts = [480 + period * length + 60 * (2 * period >= periods) for period in range(periods)]
    spans = [{"start": clock_text(start), "end": clock_text(start + length)} for start in starts]
    return {"format": 1, "name": name, "source": "made up", "periods": spans, **keys}


def mixed_line(size: int, periods: int = 4, seed: int = 0) -> LineData:
    """Fatigue and wishes, under skills, limitations, a noise limit and a change at every period."""
    random = np.random.default_rng(seed)
    names = [f"S{number + 1}" for number in range(size)]
    stations = []
    for name in names:
        demands = np.clip(np.rint(random.normal(list(MOVEMENTS.values()), 0.6)), 0, 3)
        stations.append(
            {
                "name": name,
                "movements": {
                    move: int(score) for move, score in zip(MOVEMENTS, demands, strict=True) if score
                },
                "requires": [str(random.choice(SKILLS))],
                "exposure": {"noise": round(random.uniform(78, 94.5), 1)},
            }
        )
    workers = []
    for number in range(size):
        limited = random.choice(list(MOVEMENTS), 4, replace=False).tolist() if random.random() < 0.25 else []
        workers.append(
            {
                "name": f"W{number + 1}",
                "skills": [skill for skill in SKILLS if random.random() < 0.8],
                "ranking": random.choice(names, min(size, 10), replace=False).tolist(),
                "limitations": {str(move): int(random.integers(1, 3)) for move in limited},
            }
        )
    return _line(
        f"Made-up line, {size} stations",
        periods,
        hazards={"noise": {"kind": "noise", "standard": "osha"}},
        rules={"max_stay_minutes": SHIFT_MINUTES // periods},
        goal=[{"fatigue": 1, "preference": round(4 / size, 6)}],
        stations=stations,
        workers=workers,
    )


def cyclic_line(size: int, periods: int = 4, seed: int = 0) -> LineData:
    """The mixed line, planned in rings."""
    line = mixed_line(size, periods, seed)
    line["rules"]["rotation"] = "cyclic"
    return line


def peak_line(size: int, periods: int = 4, seed: int = 0) -> LineData:
    """The lowest peak, with loads that vary by period and a limit per worker."""
    random = np.random.default_rng(seed)
    loads = random.uniform(100, 400, (size, 1)) * random.uniform(0.6, 1.4, (size, periods))
    mean_day = loads.mean() * SHIFT_MINUTES / 60
    limits = mean_day * random.uniform(1.05, 1.45, size)
    return _line(
        f"Made-up varying loads, {size} stations",
        periods,
        hazards={"load": {"kind": "sum", "unit": "kcal"}},
        goal=[{"peak": 1}],
        stations=[
            {"name": f"S{n + 1}", "exposure": {"load": row.round(1).tolist()}} for n, row in enumerate(loads)
        ],
        workers=[{"name": f"W{n + 1}", "limits": {"load": round(limit)}} for n, limit in enumerate(limits)],
    )


def crew_line(size: int, periods: int = 4, seed: int = 0) -> LineData:
    """The fewest workers for `size` heavy jobs, under personal energy limits."""
    random = np.random.default_rng(seed)
    names = [f"J{number + 1}" for number in range(size)]
    workers = [
        {
            "name": f"W{number + 1}",
            "limits": {"energy": int(random.integers(2100, 2900))},
            "barred": [name for name in names if random.random() < 0.15],
        }
        for number in range(round(1.6 * size))
    ]
    return _line(
        f"Made-up heavy work, {size} jobs",
        periods,
        hazards={"energy": {"kind": "sum", "unit": "kcal"}},
        goal=[{"crew": 1}],
        stations=[
            {"name": name, "exposure": {"energy": round(random.uniform(210, 570), 1)}} for name in names
        ],
        workers=workers,
    )


def _lifting_task(random: np.random.Generator, periods: int) -> list[dict[str, Any]]:
    """As in Carnahan 2000, Table 1: weights and distances change at noon, and rates twice a day."""

    def ranges(key: str, count: int, starts: tuple[float, float], widest: float) -> list[dict[str, float]]:
        lows = random.uniform(*starts, count)
        highs = lows + random.uniform(0.2, 1, count) * widest
        return [{key: round(a, 1), f"{key}_to": round(b, 1)} for a, b in zip(lows, highs, strict=True)]

    typical_weight = random.uniform(10, 27)
    by_zone = {
        zone: (
            ranges("weight", 2, (0.7 * typical_weight, 1.3 * typical_weight), 6),
            ranges("rate", 3, (0.1, 7), 4),
            ranges("distance", 2, (10, 35), 10),
        )
        for zone in LIFTING_CAPACITIES
    }
    return [
        {
            "duty": 0.8333,
            "lifts": [
                {"zone": zone}
                | weights[2 * period // periods]
                | rates[3 * period // periods]
                | distances[2 * period // periods]
                for zone, (weights, rates, distances) in by_zone.items()
            ],
        }
        for period in range(periods)
    ]


def lifting_line(size: int, periods: int = 8, seed: int = 0, percentile: int | str = 90) -> LineData:
    """The lowest highest Job Severity Index, with demands at a percentile of their ranges."""
    random = np.random.default_rng(seed)
    stations = [
        {"name": f"Task {number + 1}", "exposure": {"lifting": _lifting_task(random, periods)}}
        for number in range(size)
    ]
    # Spread evenly, so that every crew has strong and weak members, as the paper's has.
    strengths = np.linspace(1.35, 0.75, size)[:, None] * random.uniform(0.92, 1.08, (size, 3))
    capacities = (strengths * list(LIFTING_CAPACITIES.values())).round(1).tolist()
    return _line(
        f"Made-up lifting, {size} tasks",
        periods,
        hazards={"lifting": {"kind": "jsi", "percentile": percentile}},
        goal=[{"peak": 1}],
        stations=stations,
        workers=[
            {
                "name": f"W{number + 1}",
                "hazard_capacity": {"lifting": dict(zip(LIFTING_CAPACITIES, own, strict=True))},
            }
            for number, own in enumerate(capacities)
        ],
    )


def averaged_lifting_line(size: int, periods: int = 8, seed: int = 0) -> LineData:
    """The same line, planned for the mean over the four percentiles."""
    return lifting_line(size, periods, seed, "average")


KINDS: dict[str, Callable[[int, int, int], LineData]] = {
    "mixed": mixed_line,
    "cyclic": cyclic_line,
    "peak": peak_line,
    "crew": crew_line,
    "lifting": lifting_line,
    "lifting-averaged": averaged_lifting_line,
}


def main() -> None:
    parser = argparse.ArgumentParser(description="Print a made-up line file.")
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("size", type=int, help="number of stations")
    parser.add_argument("--periods", type=int, default=4)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print(json.dumps(KINDS[arguments.kind](arguments.size, arguments.periods, arguments.seed)))


if __name__ == "__main__":
    main()
