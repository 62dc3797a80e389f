"""Line, Plan and Result: frozen, validated data, and nothing else."""

from app.model.errors import Fault, InputError
from app.model.hazard import Hazard
from app.model.line import Day, Line, Plan
from app.model.periods import Period
from app.model.result import Assessment, Conflict, Finding, Group, Result
from app.model.rules import HourRule, Pin, Rules
from app.model.station import Station
from app.model.worker import Worker

__all__ = [
    "Assessment",
    "Conflict",
    "Day",
    "Fault",
    "Finding",
    "Group",
    "Hazard",
    "HourRule",
    "InputError",
    "Line",
    "Period",
    "Pin",
    "Plan",
    "Result",
    "Rules",
    "Station",
    "Worker",
]
