"""Small files, made on the spot."""

import csv
import io
import json
import zipfile

import numpy as np
import openpyxl
import pandas as pd

from gaset_io.readers import Choices, File, read_files

HEADER = ("question", "answer")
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


def csv_file(rows=SHOP, header=HEADER, encoding="utf-8", name="faq.csv", **dialect):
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


def npy_file(array, name="vectors.npy"):
    content = io.BytesIO()
    np.save(content, array)
    return File(name, content.getvalue())


def text_file(text, name="faq.txt"):
    return File(name, text.encode())


def json_file(value):
    return text_file(json.dumps(value, indent=1), "faq.json")


def jsonl_file(records):
    return text_file("".join(f"{json.dumps(record)}\n" for record in records), "faq.jsonl")


def workbook_file(merged=(), **sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cells in merged:
            sheet.merge_cells(cells)
    book.save(content)
    return File("faq.xlsx", content.getvalue())


def zip_file(*files, name="faq.zip"):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for file in files:
            archive.writestr(file.name, file.content)
    return File(name, content.getvalue())


def read(*files, **choices):
    return read_files(files, Choices(**choices))


def skipped(*files, **choices):
    return {row.row: row.reason for row in read(*files, **choices).skipped}


def rows_of(*files, **choices):
    dataset = read(*files, **choices)
    return list(zip(dataset.questions, dataset.answers, strict=True))
