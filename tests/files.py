"""Small files and streams, made on the spot."""

import csv
import io

import numpy as np
import pandas as pd

from gaset_core import Stream
from gaset_io.readers import File

SHOP = [
    ("where is my parcel", "Track it from the link in your order email."),
    ("my order has not come", "Track it from the link in your order email."),
    ("parcel is late", "Track it from the link in your order email."),
    ("can I send this back", "Returns are free within thirty days."),
    ("how do I return shoes", "Returns are free within thirty days."),
    ("forgot my password", "Choose Reset on the sign-in page."),
    ("cant log in", "Choose Reset on the sign-in page."),
    ("do you take cash", "We accept cards only."),
]


def csv_file(rows=SHOP, header=("question", "answer"), encoding="utf-8", name="faq.csv", **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows([header, *rows])
    return File(name, text.getvalue().encode(encoding))


def parquet_file(rows=SHOP, header=("question", "answer")):
    return File("faq.parquet", pd.DataFrame(rows, columns=header).to_parquet())


def npz_file(count=None, **arrays):
    if count is not None:
        questions, answers = np.random.default_rng(0).normal(size=(2, count, 6))
        arrays = {"question_embedding": questions, "answer_embedding": answers}
    content = io.BytesIO()
    np.savez(content, **arrays)
    return File("faq.npz", content.getvalue())


def grouped_stream(length=300, starters=3, seed=0):
    """Loose groups of paraphrases, with one answer a group."""
    rng = np.random.default_rng(seed)
    centres, answers = rng.normal(size=(2, 15, 24))
    groups = rng.integers(15, size=starters + length)
    questions = centres[groups] + 0.7 * rng.normal(size=(len(groups), 24))
    return Stream(questions, answers[groups], starters=starters)
