"""Example data: one made-up plant, and the lines of the papers."""

import re
from pathlib import Path

from sqlalchemy.orm import Session

from app.demo.example_files import import_example
from app.demo.made_up_plant import add_made_up_plant
from app.demo.work_done import add_work_done
from app.store.tables.lines import LineRow

AUTHORS_AND_YEAR = re.compile(r"[A-Z][\w-]+(, [A-Z]\w+)?( and [A-Z]\w+| et al\.)? [0-9]{4}")


def fill(db: Session) -> None:
    """The made-up plant comes first, so that its main line is line 1."""
    plant = add_made_up_plant(db)
    for path in sorted((Path(__file__).parent / "papers").glob("*.json")):
        line = db.get_one(LineRow, import_example(db, path).line_id)
        if credit := AUTHORS_AND_YEAR.search(line.source or ""):
            line.name += f" (after {credit[0]})"
    add_work_done(db, plant)
