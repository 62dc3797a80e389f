"""Lifting by Job Severity Index, as in Carnahan, Redfern and Norman 2000."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any

import numpy as np
from pydantic import JsonValue

from app.measures.arrays import Floats
from app.measures.hazard_kind import Easing, HazardKind, percent_easings
from app.measures.hazard_scale import Source
from app.measures.hazards import fields
from app.measures.hazards import lifting_values as values
from app.measures.hazards.lifting_values import PERCENTILES, ZONES, LiftingTask, Subtask
from app.measures.measure import worked
from app.model import Day, Fault, InputError, Station, Worker
from app.model.base import fold
from app.model.errors import Path

QUANTITIES = {"weight": "weight", "rate": "", "distance": "length"}
LEAST_MULTIPLIER = 0.01  # anything less counts as 0, "redesign first"; figures use this in its place


class Lifting(HazardKind):
    kind = "jsi"
    label = "Lifting (Job Severity Index)"
    usual_name = "lifting"
    summary = "Weights and rates of lifting against each person's capacity."
    sources = (
        Source(
            "Job Severity Index and its limit: Carnahan, Redfern and Norman 2000, Ergonomics 43:543", "public"
        ),
        Source("The NIOSH horizontal and frequency multipliers", "second-hand", "spell_hours"),
        Source("Reducing a base capacity by those multipliers", "our own", "spell_hours"),
    )
    options_type = values.LiftingOptions
    value_type = LiftingTask
    capacity_type = values.LiftingCapacity
    default_limit = 1.5
    most_limit = 10
    limit_meaning = "It is a Job Severity Index, for which 1.5 is usual."
    limit_hint = "A Job Severity Index. Leave it empty for 1.5."
    personal = True
    options: values.LiftingOptions

    def read(self, given: object, path: Path, owner: str = "") -> Any:
        task = super().read(given, path, owner)
        amounts: list[tuple[Path, str, float | None]] = []
        for index, lift in enumerate(task.lifts):
            if self.options.capacities == "base" and lift.distance is None:
                cause = "Needed, because capacities are base values that the distance reduces."
                raise InputError([Fault((*path, "lifts", index, "distance"), cause, owner)])
            for key in ("weight", "weight_to", "distance", "distance_to"):
                quantity = QUANTITIES[key.removesuffix("_to")]
                amounts.append(((*path, "lifts", index, key), quantity, getattr(lift, key)))
        fields.refuse_implausible(amounts, self.options.units, owner)
        return task

    def read_capacity(self, given: object, path: Path, owner: str = "") -> tuple[float, ...]:
        """Kilograms for each zone."""
        own = super().read_capacity(given, path, owner)
        units = own.units or self.options.units
        fields.refuse_implausible([((*path, z), "weight", getattr(own, z)) for z in ZONES], units, owner)
        group = next(
            (g for name, g in self.options.groups.items() if fold(name) == fold(own.group or "")), None
        )
        if own.group and group is None:
            cause = f'"{self.name}" has no such capacity group. Choose one of its groups.'
            raise InputError([Fault((*path, "group"), cause, owner)])
        return tuple(
            fields.kilograms(getattr(own, zone), units)
            if getattr(own, zone)
            else fields.kilograms(getattr(group, zone), self.options.units)
            for zone in ZONES
        )

    def definition_faults(self) -> Iterator[Fault]:
        yield from super().definition_faults()
        path, seen = ("hazards", self.name, "groups"), set()
        for name, group in self.options.groups.items():
            if fold(name) in seen:
                yield Fault((*path, name), "Another group has this name.")
            seen.add(fold(name))
            try:
                amounts = [((*path, name, zone), "weight", getattr(group, zone)) for zone in ZONES]
                fields.refuse_implausible(list(amounts), self.options.units, "")
            except InputError as error:
                yield from error.faults

    def uses(self, option: str) -> bool:
        return option != "spell_hours" or self.options.capacities == "base"

    def typical_person(self) -> tuple[None, JsonValue]:
        middling = np.median(list(self.capacities.values()), axis=0).tolist()
        return None, dict(zip(ZONES, middling, strict=True)) | {"units": "metric"}

    @property
    def percentiles(self) -> tuple[int, ...]:
        """The scenarios whose mean is planned for."""
        return PERCENTILES if self.options.percentile == "average" else (self.options.percentile,)

    def _multiplier(self, lift: Subtask, rate: Floats, distance: Floats) -> Floats:
        if self.options.capacities == "assessed":
            return np.ones_like(rate)
        horizontal = values.horizontal_multiplier(distance * fields.centimetres(1, self.options.units))
        return horizontal * values.frequency_multiplier(rate, self.options.spell_hours, lift.zone)

    def _demands(self, task: LiftingTask, positions: Floats) -> Floats:
        """[quantity, lift, draw]. A position is how far up its range a quantity is, from 0 to 1."""
        ranges = np.array(
            [[lift.range(quantity) for lift in task.lifts] for quantity in QUANTITIES], dtype=float
        )
        demands: Floats = ranges[..., :1] + (ranges[..., 1:] - ranges[..., :1]) * positions
        return demands

    def _loads(self, task: LiftingTask, positions: Floats) -> Floats:
        """[draw, zone]: kilograms that, divided by the capacities and added, give a whole shift's index."""
        loads = np.zeros((positions.shape[-1], len(ZONES)))
        if task.lifts:
            weights, rates, distances = self._demands(task, positions)
            shares = rates / np.maximum(rates.sum(axis=0), 1e-12)
            for lift, weight, rate, distance, share in zip(
                task.lifts, weights, rates, distances, shares, strict=True
            ):
                multiplier = np.maximum(self._multiplier(lift, rate, distance), LEAST_MULTIPLIER)
                loads[:, ZONES.index(lift.zone)] += share * weight / multiplier
        return loads * task.duty * fields.kilograms(1, self.options.units)

    @cached_property
    def _scenario_loads(self) -> dict[LiftingTask, Floats]:
        """Each task's loads at the four percentiles."""
        tasks = {part.value for periods in self.measured.values() for parts in periods for part in parts}
        return {task: self._loads(task, np.array(PERCENTILES) / 100) for task in tasks}

    @cached_property
    def _shift_hours(self) -> float:
        return sum(span.hours for span in self.line.spans)

    def index_at(self, worker: Worker, day: Day, percentile: int) -> float:
        """The mean over the whole shift, free periods included, of Σ share of lifts × weight ÷ capacity."""
        return math.fsum(
            hours / self._shift_hours * float(load) / capacity
            for period, station in worked(day)
            for hours, task in self.measured[station.key][period]
            for load, capacity in zip(
                self._scenario_loads[task][PERCENTILES.index(percentile)],
                self.capacities[worker.key],
                strict=True,
            )
        )

    def dose(self, worker: Worker, day: Day) -> float:
        if not self.knows(worker):
            return math.nan
        return math.fsum(self.index_at(worker, day, p) for p in self.percentiles) / len(self.percentiles)

    @cached_property
    def weakness(self) -> Floats:
        """[worker, zone]: 1 ÷ capacity in kilograms. Loads times this, summed over zones, are JSI."""
        unknown = (math.inf,) * len(ZONES)
        return np.reciprocal([self.capacities.get(w.key, unknown) for w in self.line.workers], dtype=float)

    def cells(self) -> Floats:
        rows = [PERCENTILES.index(percentile) for percentile in self.percentiles]
        planned = {task: loads[rows].mean(axis=0) for task, loads in self._scenario_loads.items()}
        loads = np.zeros((len(self.line.periods), len(self.line.stations) + 1, len(ZONES)))
        for station, periods in enumerate(self.measured.values()):
            for period, parts in enumerate(periods):
                loads[period, station] = sum(
                    hours / self._shift_hours * planned[task] for hours, task in parts
                )
        cells: Floats = np.einsum("psz,wz->wps", loads, self.weakness)
        return cells

    def _sampled_loads(
        self, station: Station, period: int, random: np.random.Generator, count: int
    ) -> Floats:
        loads = np.zeros((count, len(ZONES)))
        for hours, task in self.measured[station.key][period]:
            positions = random.random((len(QUANTITIES), len(task.lifts), count))
            loads += hours / self._shift_hours * self._loads(task, positions)
        return loads

    def sampled_cells(self, random: np.random.Generator, count: int) -> Floats:
        """[draw, worker, period, station]: as `cells`, with every demand drawn anew for each period."""
        loads = np.zeros((count, len(self.line.periods), len(self.line.stations) + 1, len(ZONES)))
        for index, station in enumerate(self.line.stations):
            for period in range(len(self.line.periods)):
                loads[:, period, index] = self._sampled_loads(station, period, random, count)
        cells: Floats = np.einsum("npsz,wz->nwps", loads, self.weakness)
        return cells

    def sampled_indices(self, worker: Worker, day: Day, random: np.random.Generator, count: int) -> Floats:
        loads = np.zeros((count, len(ZONES)))
        for period, station in worked(day):
            loads += self._sampled_loads(station, period, random, count)
        indices: Floats = loads @ self.weakness[self.line.worker_index[worker.key]]
        return indices

    def is_beyond_table(self, task: LiftingTask, percentiles: tuple[int, ...]) -> bool:
        if not task.lifts or self.options.capacities == "assessed":
            return False
        _, rates, distances = self._demands(task, np.array(percentiles) / 100)
        return any(
            ((self._multiplier(lift, rate, distance) < LEAST_MULTIPLIER) & (rate > 0)).any()
            for lift, rate, distance in zip(task.lifts, rates, distances, strict=True)
        )

    def unacceptable(self, value: LiftingTask) -> str | None:
        if self.is_beyond_table(value, self.percentiles):
            return "its lifts are so frequent or so far from the body that a NIOSH multiplier is 0"
        return None

    def describe(self, dose: float, extra_digits: int = 0) -> str:
        return f"JSI {super().describe(dose, extra_digits)}"

    def describe_value(self, value: LiftingTask) -> str:
        weight, length = (
            fields.UNIT_NAMES[quantity][self.options.units] for quantity in ("weight", "length")
        )

        def told(lift: Subtask) -> str:
            load, rate, reach = (
                "–".join(f"{end:g}" for end in sorted(set(lift.range(q)))) for q in QUANTITIES
            )
            text = f"{values.ZONE_NAMES[lift.zone].lower()} {load} {weight}, {rate} a minute"
            return text if lift.distance is None else f"{text}, at {reach} {length}"

        duty = f" ({60 * value.duty:.0f} minutes an hour)" if value.duty < 1 else ""
        return "; ".join(map(told, value.lifts)) + duty if value.lifts else "no lifting"

    def describe_capacity(self, capacity: tuple[float, ...]) -> str:
        unit, each = fields.UNIT_NAMES["weight"][self.options.units], fields.kilograms(1, self.options.units)
        return ", ".join(
            f"{name.lower()} {kilograms / each:.4g} {unit}"
            for name, kilograms in zip(values.ZONE_NAMES.values(), capacity, strict=True)
        )

    def easings(self, station: Station) -> list[Easing]:
        def lighter(task: LiftingTask, factor: float) -> LiftingTask:
            lifts = (
                lift.changed(weight=lift.weight * factor, weight_to=lift.range("weight")[1] * factor)
                for lift in task.lifts
            )
            return task.changed(lifts=tuple(lifts))

        return percent_easings("with loads {} % lighter", lighter)

    def method(self) -> list[str]:
        scenario = " and ".join(", ".join(f"{p}th" for p in self.percentiles).rsplit(", ", 1))
        sentences = [
            "JSI = the mean over the whole shift, weighted by time spent lifting, of Σ a lift's share of the "
            "lifts × weight ÷ capacity.",
            f"Ranges are taken at their {scenario} percentile"
            + (", and the four results averaged." if len(self.percentiles) > 1 else "."),
        ]
        if self.options.capacities == "assessed":
            return [
                *sentences,
                "Capacities are as assessed for this work, so they must allow for rate and reach.",
            ]
        return [
            *sentences,
            "Capacities are base values, reduced by the NIOSH horizontal multiplier and by the frequency "
            f"multiplier of each lift's own rate, for spells of up to {self.options.spell_hours} h. This "
            "reduction is Ergorota's adaptation, and the limit of 1.5 was not validated with it.",
        ]


KINDS = (Lifting,)
