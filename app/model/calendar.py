"""What ties one day to others: work already done, and changes that hold on certain dates."""

import datetime as dt

from pydantic import JsonValue

from app.model.base import Amount, Key, Number, Record, Text


class History(Record):
    """A worker's recent work, as totals."""

    minutes: Amount = 0
    scores: dict[Text, Number] = {}
    station_minutes: dict[Key, Amount] = {}


class DatedChange(Record):
    """Keys of one worker or one station that hold from `first` to `last`, both included."""

    first: dt.date | None = None
    last: dt.date | None = None
    worker: Key | None = None
    station: Key | None = None
    set: dict[Text, JsonValue] = {}

    def holds_on(self, date: dt.date) -> bool:
        return (self.first or date) <= date <= (self.last or date)
