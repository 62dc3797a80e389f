"""What a file leaves open. It is asked, never guessed."""

from dataclasses import dataclass, field

from app.model.errors import InputError


@dataclass(frozen=True)
class Question:
    key: str  # "encoding", "dates", "decimal", "table", or "column:" and the column
    text: str
    options: dict[str, str]  # answer → what it means for this file


class Ambiguous(InputError):
    """Reading goes on once these questions have answers."""

    def __init__(self, *questions: Question) -> None:
        super().__init__("\n".join(question.text for question in questions))
        self.questions = questions


@dataclass
class Dialogue:
    """The answers that the person has given, and the remarks that reading has for them."""

    answers: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    assumed: list[Question] = field(default_factory=list)  # settled by their first option, unless overruled

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def answer(self, question: Question) -> str:
        given = self.answers.get(question.key, "")
        if given not in question.options:
            raise Ambiguous(question)
        return given
