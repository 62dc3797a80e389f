"""How long to plan, by which method, and who is told about progress."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

DEFAULT_SECONDS = 10.0


@dataclass(frozen=True)
class Progress:
    done: float  # 0 … 1
    message: str
    objective: tuple[float, ...] | None = None  # of the best valid plan so far


@dataclass(frozen=True)
class Options:
    """With `iterations` and no `seconds`, no clock is consulted, so the same seed gives the same plan."""

    method: str = "auto"
    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    parameters: Mapping[str, float | bool | str] = field(default_factory=dict)  # the method's own
    should_stop: Callable[[], bool] = lambda: False  # asked often, so it must be cheap
    on_progress: Callable[[Progress], None] = lambda progress: None

    def time_limit(self, default: float = DEFAULT_SECONDS) -> float | None:
        """In seconds, or None where iterations alone end the run."""
        return default if self.seconds is None and self.iterations is None else self.seconds
