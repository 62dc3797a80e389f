"""Warnings about how a hazard is set up. They restrict nothing."""

from collections.abc import Iterator

from app.measures.measure import Days, Rule
from app.measures.registry import hazards_of
from app.model import Finding, Line


def _warnings(line: Line, days: Days) -> Iterator[Finding]:
    for name, hazard in hazards_of(line).items():
        for message in hazard.warnings():
            yield Finding(rule="hazard_setup", message=message, hazard=name)


RULES = (Rule("hazard_setup", lambda line, days: (), lambda line, problem: None, _warnings),)
