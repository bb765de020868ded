"""MedQuAD, VIRA and Banking77: downloaded once, and parsed once for the whole process."""

import hashlib

from gaset_io.dataset import Dataset
from gaset_io.locks import one_at_a_time
from gaset_io.progress import Progress, no_progress
from gaset_io.public.catalogue import SETS, PublicSet
from gaset_io.public.download import fetch

__all__ = ["SETS", "load"]

_parsed: dict[PublicSet, Dataset] = {}  # text only, and one for each set


def load(name: str, progress: Progress = no_progress, mirror: str | None = None) -> Dataset:
    public = SETS[name]
    with one_at_a_time(public, progress):
        if public not in _parsed:
            _parsed[public] = _read(public, progress, mirror)
    return _parsed[public]


def _read(public: PublicSet, progress: Progress, mirror: str | None) -> Dataset:
    progress(0, f"Looking for {public.title}")
    paths = [fetch(file, progress, mirror) for file in public.files]
    progress(0, f"Reading {public.title}")
    published = public.parse(*paths)
    rows = [row for row in published if row.question and row.answer]
    remarks = public.remarks
    if len(rows) < len(published):
        remarks += (f"Of its {len(published):,} questions, {len(rows):,} come with an answer.",)
    return Dataset(
        name=public.title,
        digest=hashlib.sha256("".join(file.sha256 for file in public.files).encode()).hexdigest(),
        questions=[row.question for row in rows],
        answers=[row.answer for row in rows],
        topics=[row.topic for row in rows] if any(row.topic for row in rows) else None,
        remarks=remarks,
        credit=public.credit,
    )
