"""Bad input, told with its place and its cause."""

import difflib
import heapq
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

Path = tuple[str | int, ...]
MOST_FAULTS_SHOWN = 20


@dataclass(frozen=True)
class Fault:
    """One thing wrong. `path` leads into the line file, so forms and workbooks can point at their own cell."""

    path: Path
    cause: str
    owner: str = ""

    @property
    def place(self) -> str:
        steps = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in self.path)
        return steps.removeprefix(".") + (f" ({self.owner})" if self.owner else "")

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause


class InputError(Exception):
    """The input cannot be used. The text is written for the person who supplied it."""

    def __init__(self, faults: str | Iterable[Fault]) -> None:
        self.faults = (Fault((), faults),) if isinstance(faults, str) else tuple(faults)
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:MOST_FAULTS_SHOWN]]
        if len(self.faults) > MOST_FAULTS_SHOWN:
            lines.append("… and more.")
        return "\n".join(lines)


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence naming the nearest valid spelling, to append to a cause."""
    by_lower = {choice.lower(): choice for choice in choices}
    wanted = word.lower()[:200]
    # Comparing properly is slow, so only the choices with the most similar pairs of letters take part.
    pairs = set(pairwise(wanted))
    likely = heapq.nsmallest(50, by_lower, key=lambda choice: len(pairs ^ set(pairwise(choice))))
    nearest = difflib.get_close_matches(wanted, likely, n=1, cutoff=0.3)
    if nearest:
        return f' Did you mean "{by_lower[nearest[0]]}"?'
    return f" Valid here: {', '.join(list(by_lower.values())[:8])}." if by_lower else ""
