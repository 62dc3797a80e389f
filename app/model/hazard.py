"""Something measured at each station that adds up, or averages, over a worker's day."""

from pydantic import ConfigDict, JsonValue

from app.model.base import Flag, Positive, Record, Text


class Hazard(Record):
    """The keys that every kind shares. A kind validates its further keys (`model_extra`) itself."""

    model_config = ConfigDict(extra="allow")

    kind: Text
    limit: Positive | None = None
    enforce: Flag = True
    when_free: JsonValue = None
