"""What a user can decide about how files are read. Whatever is left open is worked out."""

from collections.abc import Mapping
from dataclasses import dataclass, field

# What a column can be used as, and the words for that.
ROLES = {
    "question": "question",
    "detail": "rest of the question",
    "answer": "answer",
    "label": "label",
    "topic": "topic",
    "time": "time of arrival",
    "cost": "cost of a new answer",
    "vector": "question’s vector",
    "answer_vector": "answer’s vector",
}
NO_COLUMN = ""


@dataclass(frozen=True)
class Choices:
    columns: Mapping[str, str] = field(default_factory=dict)  # role -> name, or NO_COLUMN
    sheet: str | None = None  # of a workbook, or a file in an archive
    header: bool | None = None  # whether the first row names the columns
    encoding: str | None = None
    day_first: bool | None = None  # how to read 01/02/2026

    def as_options(self) -> list[str]:
        """The arguments that make a command read files in the same way."""
        values = {
            **{f"{role}-column": name or "none" for role, name in self.columns.items()},
            "sheet": self.sheet,
            "header": {True: "yes", False: "no", None: None}[self.header],
            "encoding": self.encoding,
            "dates": {True: "day-first", False: "month-first", None: None}[self.day_first],
        }
        return [f"--{key.replace('_', '-')}={value}" for key, value in values.items() if value]


def how_to_choose(role: str) -> str:
    return f"with --{role.replace('_', '-')}-column"
