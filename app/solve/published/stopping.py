"""When a published method ends early: on request, or at `seconds` if that was given."""

import time

from app.solve.options import Options


class Stop:
    def __init__(self, options: Options) -> None:
        self.options, self.started = options, time.monotonic()

    def share_of_time(self) -> float:
        seconds = self.options.seconds
        if seconds is None:
            return 0.0
        return min(1.0, (time.monotonic() - self.started) / seconds) if seconds else 1.0

    def asked(self) -> bool:
        return self.options.should_stop() or self.share_of_time() >= 1
