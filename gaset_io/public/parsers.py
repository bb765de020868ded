"""Each public set's own layout, as rows. The files have passed their check."""

import csv
import re
import zipfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from gaset_io.public.download import xml_members

LINK = re.compile(r"""<\s*LINK\s*\|\s*["“”]?(.*?)["“”]?\s*\|[^<>]*>""")


class Row(NamedTuple):
    question: str
    answer: str  # empty if the set has none for this question
    topic: str = ""


def medquad(archive_path: Path) -> list[Row]:
    rows = []
    with zipfile.ZipFile(archive_path) as archive:
        for member in xml_members(archive).values():
            for pair in ElementTree.fromstring(archive.read(member)).iter():
                if pair.tag in ("QAPair", "pair"):  # a few files have lower-case tags
                    text = {part.tag.lower(): " ".join((part.text or "").split()) for part in pair}
                    rows.append(Row(text["question"], text.get("answer", "")))
    return rows


def vira(responses_path: Path, *question_paths: Path) -> list[Row]:
    """A question's answer is the first response to its intent, with each link as its words."""
    answers: dict[str, str] = {}
    for response in _records(responses_path):
        answers.setdefault(response["user_kp"], LINK.sub(r"\1", response["system_response"]))
    return [
        Row(record["sentence"].strip(), answers.get(record["label"], "").strip())
        for path in question_paths
        for record in _records(path)
    ]


def banking77(path: Path) -> list[Row]:
    rows = [(record["text"], record["category"].replace("_", " ")) for record in _records(path)]
    return [Row(question.strip(), intent, intent) for question, intent in rows]


def _records(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
