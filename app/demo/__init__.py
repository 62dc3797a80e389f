"""Example data: one made-up plant, and the lines of the papers."""

from pathlib import Path

from sqlalchemy.orm import Session

from app.demo.example_files import import_example
from app.demo.made_up_plant import add_made_up_plant
from app.demo.work_done import add_work_done


def fill(db: Session) -> None:
    """The made-up plant comes first, so that its main line is line 1."""
    plant = add_made_up_plant(db)
    for path in sorted((Path(__file__).parent / "papers").glob("*.json")):
        import_example(db, path)
    add_work_done(db, plant)
