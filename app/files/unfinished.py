"""Line data that may still lack stations, workers, measurements or personal limits.

A plant fills these in over time. What is missing blocks planning, but not an upload or a download.
"""

from collections.abc import Mapping
from typing import Any

from app.files.line_file import line_to_data
from app.measures.redaction import redact
from app.measures.registry import hazard_kinds
from app.measures.soundness import require_sound
from app.model import InputError, Line
from app.model.validation import validated

Data = dict[str, Any]
PARTS = ("stations", "workers")


def checked(data: Mapping[str, Any]) -> Data:
    """The data in the line file's own spelling, or an `InputError` for what is wrong rather than missing."""
    line = _as_line(data)
    _require_sound_so_far(line)
    return _as_data(line, data)


def without_medical_data(data: Mapping[str, Any]) -> Data:
    return _as_data(redact(_as_line(data)), data)


def _as_line(data: Mapping[str, Any]) -> Line:
    stand_ins = {key: [{"name": "–"}] for key in PARTS if not data.get(key)}
    line: Line = validated(Line, {**data, **stand_ins})
    return line


def _as_data(line: Line, given: Mapping[str, Any]) -> Data:
    data: Data = line_to_data(line) | {key: [] for key in PARTS if not given.get(key)}
    return {key: value for key, value in data.items() if key != "goal" or "goal" in given}


def _require_sound_so_far(line: Line) -> None:
    """A station without a measurement borrows another's, so that all other values can be judged."""
    known = {
        h: v for s in line.stations for h, v in s.exposure.items() if h in line.hazards and v is not None
    }
    kinds = hazard_kinds()
    unmeasured = {name: h for name, h in line.hazards.items() if name not in known and h.kind in kinds}

    def measured(values: Mapping[str, Any]) -> Data:
        return {hazard: value for hazard, value in values.items() if hazard not in unmeasured}

    filled = line.changed(
        redacted=True,  # so that nobody needs a personal limit yet
        hazards=measured(line.hazards),
        stations=tuple(s.changed(exposure=known | measured(s.exposure)) for s in line.stations),
        workers=tuple(
            w.changed(**{key: measured(getattr(w, key)) for key in ("limits", "doses", "hazard_capacity")})
            for w in line.workers
        ),
    )
    try:
        require_sound(filled)
    except InputError as error:
        borrowed = {
            ("stations", index, "exposure", hazard)
            for index, station in enumerate(line.stations)
            for hazard in known.keys() - station.exposure.keys()
        }
        own = [fault for fault in error.faults if fault.path[:4] not in borrowed]
        raise InputError(own or error.faults) from None
    scales = (kinds[hazard.kind].scale(name, hazard) for name, hazard in unmeasured.items())
    if faults := [fault for scale in scales for fault in scale.definition_faults()]:
        raise InputError(faults)
