"""One time limit, shared out among the many solver runs behind a front, a week or a piece of advice."""

import time
from dataclasses import replace

from app.solve.options import DEFAULT_SECONDS, Options, Progress


class Budget:
    """With `iterations` and no `seconds`, each run gets those iterations and no clock decides anything."""

    def __init__(self, options: Options, default_seconds: float = DEFAULT_SECONDS) -> None:
        self.options = options
        self.seconds = options.time_limit(default_seconds)
        self._started = time.monotonic()
        self._runs = 0

    @property
    def spent(self) -> float:
        return time.monotonic() - self._started

    @property
    def used(self) -> float:
        """The share of the time that has gone."""
        return self.spent / self.seconds if self.seconds else 0.0

    @property
    def is_over(self) -> bool:
        return self.options.should_stop() or (self.seconds is not None and self.spent >= self.seconds)

    def of_whole(self, share: float) -> Options:
        """Options for one run that may take this share of the whole time, or what is left of it."""
        self._runs += 1
        seconds = self.seconds and max(0.01, min(share * self.seconds, self.seconds - self.spent))
        seed = self.options.seed + self._runs
        return replace(self.options, seconds=seconds, seed=seed, on_progress=lambda progress: None)

    def of_rest(self, share: float) -> Options:
        """Options for one run that may take this share of the time that is left."""
        return self.of_whole(share * (1 - self.used))

    def report(self, done: float, message: str) -> None:
        self.options.on_progress(Progress(min(1.0, max(done, self.used)), message))
