"""Forms filled in as a browser would send them."""

from app.store.building import build_line
from tests.pages import fields_in
from tests.storing import stored
from tests.support import make_line


def submit(client, url, changes, page=None):
    """Load a form, change some of its fields, and send all of it. None unticks a box."""
    fields = fields_in(page or client.get(url)) | changes
    return client.post(url, data={name: value for name, value in fields.items() if value is not None})


class Plant:
    """A stored line, with the addresses of its parts."""

    def __init__(self, database, stations=("Press", "Pack"), workers=("Ana", "Ben"), **keys):
        self.database = database
        imported = stored(database, make_line(stations, workers, **keys))
        self.id, self.shift_id = imported.line_id, imported.shift_id
        self.station_ids, self.worker_ids = imported.station_ids, imported.worker_ids
        self.url = f"/lines/{self.id}"

    def station(self, key):
        return f"{self.url}/stations/{self.station_ids[key]}"

    def worker(self, key):
        return f"/workers/{self.worker_ids[key]}"

    def line(self, date=None, shift=None):
        """What a plan would be made from."""
        with self.database.read() as db:
            return build_line(db, self.id, shift, date)
