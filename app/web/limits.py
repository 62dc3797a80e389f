"""How much one request may carry, and how many requests one address may send."""

import time
from collections import Counter
from typing import Any

from app.model.limits import MOST_FILE_BYTES
from app.web.forms import MOST_FIELDS

MOST_BODY_BYTES = MOST_FILE_BYTES + 1024 * 1024  # a file, and the form around it
MOST_FIELD_BYTES = 2 * 1024 * 1024  # decoding a field can take 25 times its size
MOST_API_BYTES = 2 * 1024 * 1024
MOST_VISITOR_BYTES = 256 * 1024  # without signing in: a password or a ranking
FORM_LIMITS: Any = {"max_fields": MOST_FIELDS, "max_files": 20, "max_part_size": MOST_FIELD_BYTES}
READERS_AT_ONCE = 8
WRITERS_AT_ONCE = 4


class RateLimit:
    """Counts each address's requests within the current minute, in this process."""

    def __init__(self, per_minute: int) -> None:
        self.per_minute = per_minute
        self._counts: Counter[str] = Counter()
        self._ends = 0.0

    def seconds_to_wait(self, address: str) -> int:
        moment = time.monotonic()
        if moment >= self._ends:
            self._counts.clear()
            self._ends = moment + 60
        self._counts[address] += 1
        return int(self._ends - moment) + 1 if self._counts[address] > self.per_minute else 0
