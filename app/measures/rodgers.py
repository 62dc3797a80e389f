"""The Rodgers muscle fatigue rating: three digits for one body region give its risk level."""

import re

from app.model import InputError

EFFORT = ("Light", "Moderate", "Heavy", "More than most people can exert")
EFFORT_TIME = ("Under 6 s", "6 to 20 s", "20 to 30 s", "Over 30 s")
EFFORTS_A_MINUTE = ("Under 1", "1 to 5", "5 to 15", "Over 15")

_MEDIUM = frozenset(("123", "132", "213", "222", "231", "232", "312"))
_HIGH = frozenset(("223", "313", "321", "322", "323", "331", "332"))


def risk_level(code: str) -> str:
    """The digits stand for effort, unbroken effort time and efforts a minute, each from 1 to 4."""
    if not re.fullmatch("[1-4]{3}", code):
        raise InputError("A Rodgers rating needs all three parts: effort, effort time and efforts a minute.")
    if code.endswith("33"):
        raise InputError("More than 5 efforts of over 20 seconds do not fit in a minute.")
    return "high" if code in _HIGH or "4" in code else "medium" if code in _MEDIUM else "low"
