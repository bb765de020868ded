"""One thing that happened to a library, and its row in the table `events`. This is format 4.

A row has an id, a time, a kind, facts as JSON, vectors as little-endian float32, and a CRC-32.
The facts `asked`, `best`, `entry`, `logged` and `replaces` are the ids of earlier events. `prompt`
is a preset's name, "presets" for either, or the start of an edited prompt's SHA-256.

Kind      Facts, with optional ones in brackets                          Vectors
start     none; it is the first event
question  text, best, prompt, why (the decision's numbers), [warning]    the question's
reuse     asked, entry, repeat
wait      asked, waiting
entry     question, answer, origin, held, [replaces], [logged], and if   the question's, then
          it was bought, asked, cost, detail, tokens and prompt; if it   the answer's
          was imported, [prompt] and [wrong_for], keys of the questions
          for which its answer was rated wrong
feedback  asked, entry, loss, by
approve   entry
retire    entry
prompt    preset, text
setup     labels: whether the answers are labels; [tolerance]: the
          library's own; [lexicon]: its answers are compared by words
logged    paid, for a question of a Savings run                          the question's

Format 3 lacks `wrong_for`, and format 2 also `tolerance` and `lexicon`. Format 1 also lacks the
last two kinds, the facts `prompt` and `warning`, and some numbers in `why`. Such a file is read as
it is, and its version is raised by the first change.
"""

import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import Any

import numpy as np

from gaset_core.geometry import Floats

STORED_TYPE = "<f4"

Row = tuple[int, str, str, str, bytes, int]  # id, time, kind, facts, vectors, checksum


@dataclass(frozen=True, eq=False)
class Event:
    """One record in a library's log."""

    kind: str
    facts: dict[str, Any]
    vectors: Sequence[float] | Floats = ()  # a question's, and then its answer's
    id: int = 0  # given by the file
    time: datetime = field(default_factory=lambda: datetime.now(UTC))

    def as_row(self, id: int) -> Row:
        time = self.time.isoformat(timespec="microseconds")
        facts = json.dumps(self.facts, ensure_ascii=False, allow_nan=False)
        vectors = np.asarray(self.vectors, STORED_TYPE).tobytes()
        return id, time, self.kind, facts, vectors, _checksum(id, time, self.kind, facts, vectors)

    @classmethod
    def from_row(cls, row: Row) -> "Event":
        id, time, kind, facts, vectors, checksum = row
        # SQLite checks its own structure, but would not notice a changed byte in an answer.
        if not isinstance(vectors, bytes) or _checksum(*row[:-1]) != checksum:
            raise ValueError(f"record {id} fails its checksum")
        values = np.frombuffer(vectors, STORED_TYPE)
        return cls(kind, json.loads(facts), values, id, datetime.fromisoformat(time))


def _checksum(id: int, time: str, kind: str, facts: str, vectors: bytes) -> int:
    return zlib.crc32(f"{id}\n{time}\n{kind}\n{facts}\n".encode() + vectors)
