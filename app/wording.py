"""Lists, counts and lengths of time, as they stand in a sentence."""

from collections.abc import Iterable


def listed(names: Iterable[str], joint: str = "and", most: int = 8) -> str:
    """ "A, B and C", cut short where the list is long."""
    parts = list(names)
    if len(parts) > most:
        parts[most - 1 :] = [f"{len(parts) - most + 1} others"]
    return f"{', '.join(parts[:-1])} {joint} {parts[-1]}" if len(parts) > 1 else "".join(parts)


def plural(count: int, one: str, many: str = "") -> str:
    return f"{count} {one if count == 1 else many or one + 's'}"


def duration(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest} min" if hours and rest else f"{hours} h" if hours else f"{rest} min"


def people(count: int) -> str:
    return plural(count, "person", "people")
