"""Logs and sheets give what the asker saw, and rows that cannot are listed."""

import io
import json

import openpyxl
import pytest

from gaset_io.errors import InputError
from gaset_io.readers import File
from tests.exports import EACH, PAIRS, iso, unix
from tests.files import csv_file, json_file, jsonl_file, read, rows_of, skipped, text_file


def user(content):
    return {"role": "user", "content": content}


def assistant(content, **more):
    return {"role": "assistant", "content": content, **more}


@pytest.mark.parametrize("header", [("question", "answer"), ("prompt", "response")])
def test_a_table_of_html_is_believed(header):
    rows = [(f"<p>{q}</p>", f"<p>{a}</p>") for q, a in PAIRS]
    assert rows_of(csv_file(rows, header)) == rows


@pytest.mark.parametrize("none", ["NULL", "None", "\\N", "-1", "-1.0", "0", ""])
def test_a_parent_may_be_none_in_any_spelling(none):
    rows = [
        row
        for n, _, q, a in EACH
        for row in [(2 * n + 1, 1, none, "customer", q), (2 * n + 2, 1, 2 * n + 1, "agent", a)]
    ]
    assert rows_of(csv_file(rows, ("id", "conversation_id", "parent_id", "role", "text"))) == PAIRS


@pytest.mark.parametrize("key", ["blocks", "output", "segments"])
def test_text_in_blocks_under_any_key(key):
    def said(role, text):
        blocks = [{"type": "thinking", "text": "Hmm."}, {"type": "text", "text": text}]
        return {"role": role, "content": "", key: blocks}

    chats = [{"messages": [said("user", q), said("assistant", a)]} for q, a in PAIRS]
    assert rows_of(json_file(chats)) == PAIRS


CALL = json.dumps([{"type": "function", "function": {"name": "find", "arguments": "{}"}}])
RESULT = {"role": "tool", "content": "found"}


@pytest.mark.parametrize("step", [CALL, f"<tool_call>{CALL}</tool_call>", "I'll check."])
@pytest.mark.parametrize("is_sent_again", [True, False])
@pytest.mark.parametrize("order", [1, -1])
def test_an_agents_last_reply_is_the_answer(step, is_sent_again, order):
    calls = [
        {"traceId": n, "startTime": iso(n, at), "input": messages, "output": assistant(reply)}
        for n, _, q, a in EACH
        for at, (messages, reply) in enumerate(
            [([user(q)], step), ([user(q)] * is_sent_again + [RESULT], a)]
        )
    ]
    assert sorted(rows_of(jsonl_file(calls[::order]))) == sorted(PAIRS)


@pytest.mark.parametrize("who", ["action", "system"])
def test_a_line_of_the_systems_is_no_reply(who):
    chats = [{"turns": [["customer", q], [who, "Opened."], ["agent", a]]} for q, a in PAIRS]
    assert rows_of(json_file(chats)) == PAIRS


def test_root_observations_are_read_whatever_their_type():
    kinds = ["SPAN", "GENERATION", "AGENT", "CHAIN"]
    rows = [(f"o{n}", f"t{n}", "", kinds[n], q, a) for n, _, q, a in EACH]
    header = ("id", "traceId", "parentObservationId", "type", "input", "output")
    assert rows_of(csv_file(rows, header)) == PAIRS


def test_counts_of_tokens_are_no_questions():
    usage = {"tokenUsage": {"prompt": 31, "completion": 9}}
    results = [{"vars": {"query": q}, "response": {"output": a, **usage}} for q, a in PAIRS]
    assert rows_of(json_file({"results": results})) == PAIRS
    with pytest.raises(InputError, match="questions are numbers"):
        read(csv_file([(31, 9), (40, 12)], ("prompt", "completion")))


@pytest.mark.parametrize(
    "pieces",
    [
        lambda a, at: [{"kind": "undoStop"}, {"value": a[:at]}, {"value": a[at:]}],
        lambda a, at: [{"text": a[:at]}, {"text": a[at:]}],
        lambda a, at: [a[:at], a[at:]],
    ],
)
def test_a_reply_in_pieces_is_joined(pieces):
    calls = [{"prompt": q, "response": pieces(a, a.index(" "))} for q, a in PAIRS]
    assert rows_of(jsonl_file(calls)) == PAIRS


@pytest.mark.parametrize("turn", ["#### {}\n\n{}\n\nEnjoy.\n\n", "## You\n{}\n## Helper\n{}\n"])
def test_a_chat_in_markdown_is_not_a_question_a_line(turn):
    text = "".join(turn.format(q.rstrip("?"), a) for q, a in PAIRS)
    with pytest.raises(InputError, match="a document or a chat"):
        read(text_file(text, "chat.md"))


@pytest.mark.parametrize(
    "call",
    [
        lambda q, a, end: {"question": q, "answer": a, "finish_reason": end},
        lambda q, a, end: {"messages": [user(q), assistant(a, stop_reason=end)]},
        lambda q, a, end: {
            "request": {"messages": [user(q)]},
            "response": {"choices": [{"message": assistant(a), "finish_reason": end}]},
        },
    ],
)
def test_a_reply_that_ran_out_of_tokens_is_skipped(call):
    file = jsonl_file(call(q, a, "length" if n == 1 else "stop") for n, _, q, a in EACH)
    assert skipped(file) == {2: "a failed call, by its “finish_reason”"}
    assert rows_of(file, keep_failed=True) == PAIRS


def test_a_cache_hit_and_a_picture_are_skipped():
    rows = [(q, a, ["None", "True", "False", ""][n]) for n, _, q, a in EACH]
    file = csv_file(rows, ("question", "answer", "cache_hit"))
    assert skipped(file) == {2: "served by a cache, by its “cache_hit”"}
    picture = [{"type": "text", "text": "What is this?"}, {"type": "image_url", "image_url": "x"}]
    chats = [{"messages": [user(q), assistant(a)]} for q, a in [(picture, "A bell."), *PAIRS]]
    assert skipped(jsonl_file(chats)) == {1: "the question is mostly a picture"}


@pytest.mark.parametrize("marker", [" \ue200cite\ue202turn0search1\ue201", "【4:0†source】"])
def test_citation_markers_are_taken_out(marker):
    chats = [{"messages": [user(q), assistant(a + marker)]} for q, a in PAIRS]
    assert rows_of(jsonl_file(chats)) == PAIRS


def test_slacks_markup_is_plain_text():
    more = " See <https://example.org/a?b&amp;c|fees &amp; terms>, if 1 &lt; 2."
    messages = [
        {"type": "message", "user": who, "text": text, "ts": f"{unix(n, at)}.000100"}
        for n, asker, q, a in EACH
        for at, (who, text) in enumerate([(asker, q), ("Desk", a + more)])
    ]
    assert rows_of(json_file(messages)) == [
        (q, f"{a} See fees & terms, if 1 < 2.") for q, a in PAIRS
    ]


def test_a_sheet_reads_as_shown_and_says_that_rows_are_hidden():
    shown = {
        "15%": (0.15, "0%"),
        "£3.50": (3.5, '"£"#,##0.00'),
        "1,200.00 €": (1200, "#,##0.00\\ [$€-407];[Red]-#,##0.00"),
        "$0.0004": (0.0004, '_("$"* #,##0.00_)'),
        "2.5": (2.5, "General"),
    }
    book, content = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    sheet["B2"], sheet["C2"] = "question", "answer"
    for row, (value, code) in enumerate(shown.values(), 3):
        sheet.cell(row, 2, f"What is fee {row}?")
        sheet.cell(row, 3, value).number_format = code
    sheet.row_dimensions[4].hidden = True
    book.save(content)
    dataset = read(File("fees.xlsx", content.getvalue()))
    assert dataset.answers == list(shown)
    assert "hidden or filtered out in “Sheet” were read too: 1." in str(dataset.remarks)
