"""Records that people edit carry a version, so that the second of two editors can be told."""

from typing import Any

from sqlalchemy.orm import Mapped, declared_attr, mapped_column


class Versioned:
    """Any change to a column raises the version by itself."""

    version: Mapped[int] = mapped_column(default=1)

    @declared_attr.directive
    def __mapper_args__(cls) -> dict[str, Any]:
        return {"version_id_col": cls.version}

    def touch(self) -> None:
        """Raise the version for a change in a part of this record that has a table of its own."""
        if self.version is not None:
            self.version += 1
