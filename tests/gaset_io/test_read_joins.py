"""Requests and results that are stored apart, and joined by id."""

import pytest

from gaset_io.errors import InputError
from gaset_io.readers import File
from tests import logs
from tests.files import SHOP, csv_file, jsonl_file, read, rows_of, zip_file
from tests.logs import calls, completion, request


def batch(records, name):
    return File(name, jsonl_file(records).content)


@pytest.mark.parametrize(
    "product", [logs.litellm, logs.responses, logs.anthropic, logs.gemini, logs.langfuse_trace]
)
def test_requests_and_results_are_joined_by_id(product):
    asked, replied = [], []
    for n, record in enumerate(calls(product, SHOP)):
        reply = {key: record.pop(key) for key in ("response", "result", "output") if key in record}
        asked.append({"custom_id": f"r{n}", **record})
        replied.insert(0, {"id": f"batch{n}", "custom_id": f"r{n}", **reply})
    files = batch(replied, "results.jsonl"), batch(asked, "requests.jsonl")
    assert rows_of(*files) == rows_of(*files[::-1]) == rows_of(zip_file(*files)) == SHOP
    assert rows_of(batch(asked + replied, "both.jsonl")) == SHOP


def test_whatever_finds_no_partner_is_listed():
    asked = [{"custom_id": n, "body": {"messages": request([q])}} for n, (q, _) in enumerate(SHOP)]
    replied = [{"custom_id": n, "response": completion(a)} for n, (_, a) in enumerate(SHOP)]
    errors = [
        {"custom_id": 0, "response": None, "error": {"message": "The batch ran out of time."}}
    ]
    files = batch(asked[:-1], "in"), batch(replied[2:], "out"), batch(errors, "errors")
    assert rows_of(*files) == SHOP[2:-1]
    assert [row.reason for row in read(*files).skipped] == [
        "a failed call, by its “error.message”, in “in”",
        "no result has its id, in “in”",
        "no request is waiting for this result, in “out”",
    ]
    with pytest.raises(InputError, match="share no ids"):
        read(batch(asked[:4], "in"), batch(replied[4:], "out"))


def test_answers_are_joined_by_their_questions_id_and_not_their_own():
    asked = csv_file([(n, q) for n, (q, _) in enumerate(SHOP)], ("id", "question"))
    rows = [(7 - n, n, a) for n, (_, a) in enumerate(SHOP)]
    assert rows_of(asked, csv_file(rows, ("id", "question_id", "answer"))) == SHOP
