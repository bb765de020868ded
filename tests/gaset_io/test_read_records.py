"""JSON in its usual shapes, chat logs, and the same nested in Parquet."""

import json
from contextlib import suppress

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaset_io.dataset import Skipped
from gaset_io.errors import InputError
from gaset_io.readers import File, read_files
from tests.files import SHOP, csv_file, json_file, jsonl_file, rows_of, text_file

RECORDS = [{"question": q, "answer": a} for q, a in SHOP]
FRAME = pd.DataFrame(RECORDS)
SQUAD = [
    {"id": "x", "question": q, "answers": [{"text": a, "answer_start": 0}] * 2} for q, a in SHOP
]


def parquet_of(records):
    return File("faq.parquet", pd.DataFrame(records).to_parquet())


def chat(*turns, speaker="role", text="content"):
    return [{speaker: who, text: said} for who, said in turns]


@pytest.mark.parametrize(
    "value",
    [
        RECORDS,
        {"query": "all", "title": "FAQ", "tags": ["a", "b"], "result": {"items": RECORDS}},
        {"train": RECORDS[:5], "test": RECORDS[5:]},
        {f"id{n}": record for n, record in enumerate(RECORDS)},
        [{"category": "a", "questions": RECORDS[:3]}, {"category": "b", "questions": RECORDS[3:]}],
        [{"inputs": {"question": q}, "outputs": {"answer": a}, "meta": {"n": 1}} for q, a in SHOP],
        [{"question": {"id": 1, "text": q}, "answer": {"id": 2, "text": a}} for q, a in SHOP],
        [{"question": q, "answer": [a, "another"], "related": RECORDS} for q, a in SHOP],
        {
            "mainEntity": [
                {"name": q, "acceptedAnswer": {"@type": "Answer", "text": a}} for q, a in SHOP
            ]
        },
        {
            "version": "1.1",
            "data": [{"title": "Shop", "paragraphs": [{"context": "c", "qas": SQUAD}]}],
        },
        {"data": FRAME.to_dict("list")},
        {
            "rows": [{"row_idx": 0, "row": record} for record in RECORDS],
            "features": [{"name": "a"}],
        },
        [["question", "answer"], *SHOP],
        SHOP,
        dict(SHOP),
        RECORDS[:5] + [{"Question": q, "ANSWER": a} for q, a in SHOP[5:]],
        *(json.loads(FRAME.to_json(orient=way)) for way in ("columns", "split", "index", "table")),
    ],
)
def test_json_in_any_shape(value):
    assert rows_of(json_file(value)) == SHOP


def test_json_lines_however_they_were_saved():
    pretty = "\n".join(json.dumps(record, indent=2) for record in RECORDS)
    for text in (pretty, ",\r\n".join(map(json.dumps, RECORDS)), f"// export\n[{pretty},]"):
        assert rows_of(text_file(text, "faq.json")) == SHOP
    assert rows_of(File("faq.txt", jsonl_file(RECORDS).content.replace(b"}", b",}"))) == SHOP


def test_a_broken_line_is_listed_and_the_rest_runs():
    file = File("a.jsonl", jsonl_file(RECORDS).content + b'{"question": "cu')
    assert read_files([file]).skipped == (Skipped(9, "not a valid JSON record"),)


def test_values_stay_text_and_half_an_emoji_can_be_encoded():
    records = [
        {"q": "NA", "a": 42},
        {"q": "null", "a": False},
        {"q": "hi \ud83d", "a": 0},
        {"q": "x"},
    ]
    assert rows_of(jsonl_file(records)) == [("NA", "42"), ("null", "false"), ("hi ?", "0")]


def test_alpacas_instruction_and_input_are_one_question():
    records = [
        {"instruction": "Translate.", "input": "cat", "output": "chat"},
        {"instruction": "Name a fruit.", "input": "", "output": "Fig"},
    ]
    assert rows_of(json_file(records)) == [("Translate.\ncat", "chat"), ("Name a fruit.", "Fig")]


def test_squad_2_lists_the_questions_that_have_no_answer():
    impossible = {"question": "why", "answers": [], "plausible_answers": [{"text": "no"}]}
    file = json_file({"data": [{"title": "Shop", "paragraphs": [{"qas": [impossible, *SQUAD]}]}]})
    assert rows_of(file) == SHOP
    assert read_files([file]).skipped == (Skipped(1, "blank answer"),)


@pytest.mark.parametrize("make", [jsonl_file, parquet_of])
def test_squads_flat_form(make):
    records = [
        {
            "title": "Shop",
            "context": "All about it.",
            "question": q,
            "answers": {"answer_start": [3], "text": [a]},
        }
        for q, a in SHOP
    ]
    assert rows_of(make(records)) == SHOP


def test_a_list_of_questions_gives_a_row_each():
    intents = [
        {"tag": "hello", "patterns": ["hi", "hey"], "responses": ["Hello.", "Hi."]},
        {"tag": "bye", "patterns": ["bye", "ciao"], "responses": ["Goodbye."]},
    ]
    expected = [("hi", "Hello."), ("hey", "Hello."), ("bye", "Goodbye."), ("ciao", "Goodbye.")]
    assert rows_of(json_file({"intents": intents})) == expected
    turns = [{"questions": ["who", "when"], "answers": ["Ann", "May"]}] * 2
    assert rows_of(jsonl_file(turns))[:2] == [("who", "Ann"), ("when", "May")]


def in_one_cell(records):
    return csv_file([(1, str(record["messages"])) for record in records], ("id", "messages"))


@pytest.mark.parametrize("make", [jsonl_file, json_file, parquet_of, in_one_cell])
def test_each_exchange_of_a_chat_is_a_row(make):
    def messages(rows):
        turns = [turn for q, a in rows for turn in (("user", q), ("assistant", a))]
        return chat(("system", "Be kind."), ("assistant", "Welcome."), *turns)

    assert (
        rows_of(make([{"messages": messages(SHOP[:3])}, {"messages": messages(SHOP[3:])}])) == SHOP
    )


def parts(text):
    return [{"type": "image_url", "image_url": {"url": "x"}}, {"type": "text", "text": text}]


@pytest.mark.parametrize(
    "record",
    [
        lambda q, a: {
            "conversations": chat(("human", q), ("gpt", a), speaker="from", text="value")
        },
        lambda q, a: {"messages": chat(("user", parts(q)), ("assistant", parts(a)))},
        lambda q, a: {
            "contents": chat(("user", [{"text": q}]), ("model", [{"text": a}]), text="parts")
        },
        lambda q, a: {
            "messages": chat(("user", q), ("assistant", None), ("tool", "7"), ("assistant", a))
        },
        lambda q, a: {
            "prompt": chat(("system", "s"), ("user", q)),
            "completion": chat(("assistant", a)),
        },
        lambda q, a: {
            "prompt": q,
            "rejected": chat(("user", q), ("assistant", "no")),
            "chosen": chat(("user", q), ("assistant", a)),
        },
        lambda q, a: {
            "request": {"model": "m", "messages": chat(("user", q))},
            "response": {
                "id": "1",
                "model": "m",
                "object": "chat.completion",
                "choices": [{"message": {"role": "assistant", "content": a}}],
            },
        },
        lambda q, a: {"text": f"### Human: {q}### Assistant: {a}"},
        lambda q, a: chat(("USER", q), ("Assistant", a)),
        lambda q, a: {
            "title": "A chat about it",
            "mapping": {
                "0": {"parent": None, "children": ["1"], "message": None},
                "1": {
                    "parent": "0",
                    "children": ["2"],
                    "message": {"author": {"role": "user"}, "content": {"parts": [q]}},
                },
                "2": {
                    "parent": "1",
                    "children": [],
                    "message": {"author": {"role": "assistant"}, "content": {"parts": [a]}},
                },
            },
        },
    ],
)
def test_chats_in_any_dialect(record):
    assert rows_of(jsonl_file([record(q, a) for q, a in SHOP])) == SHOP


def test_a_log_with_a_message_a_row_keeps_its_conversations_apart():
    asked = [(n, "customer", q) for n, (q, _) in enumerate(SHOP)]
    answered = [(n, "agent", a) for n, (_, a) in enumerate(SHOP)]
    assert rows_of(csv_file(asked + answered, ("conversation_id", "sender", "message"))) == SHOP


def test_a_prompt_that_quotes_a_conversation_stays_whole():
    rows = [(f"User: hi\nAssistant: Hello.\nUser: {q}", a) for q, a in SHOP]
    assert rows_of(csv_file(rows, ("prompt", "completion"))) == rows


def test_an_unanswered_turn_is_listed_by_its_record():
    records = [{"messages": chat(("user", q), ("assistant", a))} for q, a in SHOP]
    records[2]["messages"] += chat(("user", "thanks"))
    assert read_files([jsonl_file(records)]).skipped == (Skipped(3, "blank answer"),)


NAMES = """question answer messages role content text data columns vector parent mapping 0 input
    output choices parts type id error status key value"""
keys = st.sampled_from(NAMES.split())
leaves = (
    st.none()
    | st.floats()
    | st.integers()
    | st.sampled_from(["user", "assistant", "", "is it so?"])
)
values = st.recursive(
    leaves,
    lambda inner: (
        inner.map(json.dumps)
        | st.lists(inner, max_size=3)
        | st.dictionaries(keys, inner, max_size=3)
    ),
    max_leaves=12,
)


@given(values)
def test_any_json_is_read_or_refused_but_never_a_crash(value):
    for whole in (value, [value, value]):
        with suppress(InputError):
            assert all(read_files([json_file(whole)]).questions)
