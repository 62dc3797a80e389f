"""The person behind a request, and what they may do."""

from dataclasses import dataclass

ROLES = ("administrator", "planner", "supervisor")


@dataclass(frozen=True)
class Viewer:
    id: int
    username: str
    name: str
    role: str
    medical: bool = False
    line_ids: frozenset[int] = frozenset()  # a supervisor's own lines

    @property
    def is_admin(self) -> bool:
        return self.role == "administrator"

    @property
    def can_plan(self) -> bool:
        return self.role != "supervisor"

    def may_see_line(self, line_id: int) -> bool:
        return self.can_plan or line_id in self.line_ids
