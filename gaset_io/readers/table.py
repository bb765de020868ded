"""The text of a file, and how its columns are recognised."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gaset_io.errors import InputError, quoted

# Earlier names win, where a file has several.
NAMES = {
    "question": ("question", "questions", "questiontext", "q", "query", "prompt"),
    "answer": ("answer", "answers", "answertext", "a", "response", "reply", "completion"),
    "topic": ("topic", "category"),
}
COLUMNS_LISTED = 8


@dataclass(frozen=True)
class Table:
    columns: dict[str, list[str]]  # by role: question, answer and perhaps topic
    remarks: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    faults: dict[int, str] = field(default_factory=dict)  # why the row at an index is unusable

    def __len__(self) -> int:
        return len(self.columns["question"])


def plain_name(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def find_columns(header: Sequence[str]) -> dict[str, int]:
    """The position of each role that the header names."""
    plain = [plain_name(name) for name in header]
    return {
        role: plain.index(found)
        for role, names in NAMES.items()
        if (found := next((name for name in names if name in plain), None))
    }


def names_both(header: Sequence[str]) -> bool:
    return {"question", "answer"} <= find_columns(header).keys()


def require_columns(header: Sequence[str], file_name: str) -> dict[str, int]:
    found = find_columns(header)
    if missing := [role for role in ("question", "answer") if role not in found]:
        listed = ", ".join(map(quoted, header[:COLUMNS_LISTED])) or "none"
        more = " and more" if len(header) > COLUMNS_LISTED else ""
        raise InputError(
            f"{quoted(file_name)} has no {' or '.join(missing)} column. Its columns are "
            f"{listed}{more}. Name two of them “question” and “answer”."
        )
    plain = [plain_name(name) for name in header]
    for role in ("question", "answer"):
        if plain.count(plain[found[role]]) > 1:
            raise InputError(
                f"{quoted(file_name)} has more than one column called "
                f"{quoted(header[found[role]])}. Rename or remove all but one."
            )
    return found


def describe_columns(header: Sequence[str], found: dict[str, int]) -> str:
    uses = (f"{quoted(header[position])} as the {role}" for role, position in found.items())
    return f"Columns: {', '.join(uses)}."
