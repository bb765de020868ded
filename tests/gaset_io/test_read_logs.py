"""Logs, as tracing tools and chat products export them."""

import json

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaset_io.errors import InputError
from gaset_io.readers import Choices, File, read_files
from tests import logs
from tests.files import SHOP, csv_file, json_file, jsonl_file, rows_of, text_file, zip_file
from tests.logs import PRODUCTS, SAVED, calls, completion, request, said

HEADER = ("question", "answer")


def read(*files, **choices):
    return read_files(files, Choices(**choices))


def skipped(*files, **choices):
    return {row.row: row.reason for row in read(*files, **choices).skipped}


@pytest.mark.parametrize("product", PRODUCTS)
def test_each_call_gives_one_bare_pair_however_it_was_saved(product):
    for way, save in SAVED.items():
        assert rows_of(save(calls(product, SHOP))) == SHOP, way


words = st.text(st.characters(codec="utf-8", exclude_categories=["C", "Z"]), min_size=1, max_size=9)
sentences = st.lists(words, min_size=1, max_size=3).map(lambda w: f"So {' '.join(w)} then")


@given(
    st.lists(st.tuples(sentences, sentences), min_size=2, max_size=6),
    st.sampled_from(PRODUCTS),
    st.sampled_from(list(SAVED)),
    st.integers(1, 3),
    st.randoms(),
)
def test_wrapping_encoding_or_reordering_leaves_the_pairs(pairs, product, way, turns, random):
    records = list(zip(calls(product, pairs, turns), pairs, strict=True))
    random.shuffle(records)
    keys = random.sample(list(records[0][0]), len(records[0][0]))
    file = SAVED[way]([{key: record[key] for key in keys} for record, _ in records])
    assert rows_of(file) == [pair for _, pair in records]


@pytest.mark.parametrize("product", [logs.langfuse, logs.langsmith, logs.anthropic, logs.gemini])
def test_calls_nested_in_parquet(product):
    records = calls(product, SHOP)
    assert rows_of(File("log.parquet", pd.DataFrame(records).to_parquet())) == SHOP


@pytest.mark.parametrize("product", [p for p in PRODUCTS if p is not logs.anthropic])
@pytest.mark.parametrize("way", ["lines", "cells"])
def test_an_empty_reply_is_listed_and_leaves_no_wrapper_behind(product, way):
    file = SAVED[way](calls(product, [*SHOP, ("is anyone there", "")]))
    assert (rows_of(file), list(skipped(file))) == (SHOP, [9])


@pytest.mark.parametrize("key", ["response", "proxy_server_request"])
@pytest.mark.parametrize("encode", [json.dumps, logs.twice])
def test_json_that_was_cut_short_is_listed_and_not_read_as_text(key, encode):
    records = logs.encoded(calls(logs.litellm, SHOP), encode)
    records[0][key] = records[0][key][:-30]
    file = logs.as_csv(records)
    assert rows_of(file) == SHOP[1:]
    assert skipped(file) == {1: f"the JSON in “{key}” is broken or cut short"}


def test_rows_of_one_log_may_differ_in_shape():
    asked = [
        lambda q: q,
        lambda q: request([q]),
        lambda q: {"messages": request([q])},
        lambda q: {"query": q},
    ]
    replied = [lambda a: {"text": a}, completion, lambda a: a, lambda a: said("assistant", a)]
    records = [
        {"input": asked[n % 4](q), "output": replied[n % 4](a)} for n, (q, a) in enumerate(SHOP)
    ]
    for way in ("lines", "cells", "every cell"):
        assert rows_of(SAVED[way](records)) == SHOP, way


def test_a_column_is_still_chosen_by_the_name_in_the_file():
    file = SAVED["cells"](calls(logs.litellm, SHOP))
    assert rows_of(file, columns={"question": "proxy_server_request", "answer": "response"}) == SHOP


def test_json_that_is_the_answer_stays_whole():
    rows = [(q, json.dumps({"query": a, "a": 1})) for q, a in SHOP]
    assert rows_of(csv_file(rows, ("input", "output"))) == rows
    rows = [*SHOP, ('{"text": "is this JSON?"}', '["yes", "it is"]')]
    assert rows_of(csv_file(rows)) == rows
    rows = [(q, json.dumps({"answer": a, "sure": True})) for q, a in SHOP]
    assert rows_of(csv_file(rows)) == SHOP
    assert rows_of(csv_file(rows), columns={"answer": "answer as JSON"}) == rows


def test_json_beside_a_whole_pair_is_no_rival_to_it():
    about = json.dumps({"query": "select all of it", "response": "It was found."})
    assert rows_of(csv_file([(*row, about) for row in SHOP], ("input", "output", "meta"))) == SHOP


def test_a_whole_record_in_one_cell():
    rows = [(1, json.dumps({"prompt": q, "response": a})) for q, a in SHOP]
    assert rows_of(csv_file(rows, ("stream", "message"))) == SHOP


def test_chatgpts_export_gives_the_reply_that_was_shown():
    def conversation(question, answer):
        def message(role, text, kind="text", **more):
            return {
                "author": {"role": role},
                "content": {"content_type": kind, "parts": [text]},
                **more,
            }

        branch = [
            message(
                "user", "I sell shoes.", metadata={"is_visually_hidden_from_conversation": True}
            ),
            message("user", question),
            message("assistant", "Let me think.", "thoughts"),
            message("assistant", "Searching now.", channel="commentary"),
            message("assistant", "search(shoes)", recipient="web"),
            message("tool", "Three results."),
            message("assistant", answer, recipient="all", channel="final"),
            message("assistant", "Note: likes shoes.", recipient="bio"),
        ]
        tree = {str(n): {"parent": str(n - 1), "message": m} for n, m in enumerate(branch)}
        tree["other"] = {"parent": "1", "message": message("assistant", "A reply not chosen.")}
        return {"title": "Shoes", "mapping": tree, "current_node": "7"}

    assert rows_of(json_file([conversation(*pair) for pair in SHOP])) == SHOP


def test_a_call_that_only_asks_for_a_tool_is_listed():
    records = []
    for n, (question, answer) in enumerate(SHOP):
        asks = said("assistant", "One moment." if n % 2 else None, tool_calls=[{"id": "t"}])
        result = [said("tool", "7"), said("user", [{"type": "tool_result", "content": "7"}])][n % 2]
        records.append({"input": request([question]), "output": asks})
        records.append(
            {"input": [*request([question]), asks, result], "output": completion(answer)}
        )
    assert rows_of(jsonl_file(records)) == SHOP
    assert set(skipped(jsonl_file(records))) == set(range(1, 16, 2))


def test_the_reply_to_a_picture_is_not_joined_to_the_answer_before():
    picture = said("user", [{"type": "image_url", "image_url": {"url": "x"}}])
    chats = [[*request([q, a]), picture, said("assistant", "A shoe.")] for q, a in SHOP]
    assert rows_of(jsonl_file(chats)) == SHOP
    assert set(skipped(jsonl_file(chats)).values()) == {"blank question"}


def test_the_outer_steps_of_a_trace_do_not_repeat_its_call():
    def trace(question, answer):
        outer = {"run_type": "chain", **logs.chain([question.upper()], answer)}
        return [outer, logs.langsmith([question], answer)]

    file = jsonl_file([run for pair in SHOP for run in trace(*pair)])
    assert rows_of(file) == SHOP
    assert skipped(file)[1] == "not a call to a model, by its “run_type”"
    assert rows_of(file, only=("run_type=chain",)) == [(q.upper(), a) for q, a in SHOP]


def test_whole_chats_that_grow_by_a_turn_give_each_pair_once():
    records = calls(lambda turns, answer: {"messages": request([*turns, answer])}, SHOP, turns=4)
    assert rows_of(jsonl_file(records)) == SHOP
    assert "--turns all" in read(jsonl_file(records)).warnings[0]
    assert len(rows_of(jsonl_file(records), turns="all")) == 20
    repeats = jsonl_file([records[0]] * 3 + records[1:2])  # or people who opened alike
    assert (len(rows_of(repeats)), len(rows_of(repeats, turns="last"))) == (5, 4)
    assert "--turns last" in read(repeats).warnings[0]


def test_messages_a_row_are_paired_in_order_of_time():
    rows = [
        (n // 2, f"2026-01-01 10:0{n}", who, text)
        for n, pair in enumerate(SHOP)
        for who, text in zip(("user", "bot"), pair, strict=True)
    ]
    newest_first = csv_file(rows[::-1], ("session_id", "timestamp", "role", "text"))
    assert rows_of(newest_first) == SHOP[::-1]
    nested = [{"session_id": chat, "message": said(who, text)} for chat, _, who, text in rows]
    assert rows_of(jsonl_file(nested), turns="first") == SHOP[::2]


def test_messages_that_give_no_pair_are_listed():
    rows = [("bot", "Welcome.", 200), ("user", "is it late", ""), ("bot", "Try again.", 500)]
    rows += [("Alex", "A note to myself.", "")]
    rows += [row for q, a in SHOP for row in (("user", q, ""), ("bot", a, 200))]
    file = csv_file(rows, ("role", "text", "status"))
    assert (rows_of(file), list(skipped(file))) == (SHOP, [1, 2, 4])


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


@pytest.mark.parametrize(
    ("field", "good", "bad"),
    [
        ("status_code", 200, 429),
        ("HTTP Status", "200 OK", "503 Service Unavailable"),
        ("status", "success", "failure"),
        ("status", {"code": 1}, {"code": 2}),
        ("status", {"status_code": "OK"}, {"status_code": "ERROR"}),
        ("level", "DEFAULT", "ERROR"),
        ("success", True, False),
        ("is_error", False, True),
        ("error", None, "RateLimitError()"),
        ("error", None, {"code": "timeout"}),
        ("errorMessage", "", "It timed out."),
        ("attributes", {"model": "m"}, {"error.type": "timeout"}),
    ],
)
@pytest.mark.parametrize("way", ["lines", "cells"])
def test_failed_calls_are_skipped_and_listed(field, good, bad, way):
    records = [{"prompt": q, "response": a, field: good} for q, a in SHOP]
    records.insert(1, {"prompt": "is it late", "response": "Error: try again.", field: bad})
    file = SAVED[way](records)
    assert (rows_of(file), list(skipped(file))) == (SHOP, [2])
    assert "failed call" in skipped(file)[2]
    assert len(rows_of(file, keep_failed=True)) == 9


@pytest.mark.parametrize(
    ("field", "cell"), [("error", "E21"), ("order_status", "failed"), ("code", 404), ("level", 400)]
)
def test_an_error_that_is_the_subject_is_no_failed_call(field, cell):
    assert rows_of(csv_file([(*row, cell) for row in SHOP], (*HEADER, field))) == SHOP


@pytest.mark.parametrize(
    ("record", "column"),
    [
        (lambda q, a, prompt: {"messages": request([q, a], prompt)}, "system prompt"),
        (lambda q, a, prompt: {"system": prompt, "messages": request([q, a])[1:]}, "system"),
        (lambda q, a, prompt: {"systemPrompt": prompt, "q": q, "a": a}, "system prompt"),
        (lambda q, a, prompt: {"q": q, "a": a, "meta": {"tenant_id": prompt}}, "meta.tenant_id"),
    ],
)
def test_several_system_prompts_or_tenants_are_counted_and_one_can_be_kept(record, column):
    prompts = ["You sell hats."] * 3 + ["You sell shoes."] * 5
    file = jsonl_file([record(*pair, prompt) for pair, prompt in zip(SHOP, prompts, strict=True)])
    assert rows_of(file) == SHOP
    assert [" mix 2 " in warning for warning in read(file).warnings] == [True]
    for wanted in (f"{column}=You sell hats.", f"{column}=#2", "HATS"):
        assert (rows_of(file, only=(wanted,)), read(file, only=(wanted,)).warnings) == (
            SHOP[:3],
            (),
        )
    assert list(skipped(file, only=("hats",))) == [4, 5, 6, 7, 8]
    with pytest.raises(InputError, match=r"No row has “socks”.*“You sell shoes.”"):
        read(file, only=("socks",))


@pytest.mark.parametrize(
    "file",
    [
        *(jsonl_file(calls(product, SHOP)) for product in logs.WITH_HISTORY),
        jsonl_file([request([*SHOP[n], *SHOP[n + 1]]) for n in range(0, 8, 2)]),
        csv_file([(n // 2, *row) for n, row in enumerate(SHOP)], ("conversation_id", *HEADER)),
    ],
)
def test_follow_ups_are_counted_and_can_be_left_out(file):
    assert [w.startswith("4 of the 8 questions are follow-ups") for w in read(file).warnings] == [
        True
    ]
    first = read(file, turns="first")
    assert (first.questions, first.warnings) == ([q for q, _ in SHOP[::2]], ())
    assert [row.reason for row in first.skipped] == ["a follow-up"] * 4


RASA = """version: "3.1"
nlu:
- intent: track
  examples: |
    - where is my [parcel](item)
    - is it in [Oslo]{"entity": "city", "role": "to"} yet?
- synonym: parcel
  examples: |
    - package
- lookup: city
  examples: |
    - Oslo
- regex: order
  examples: |
    - \\d{5}
- intent: no
  examples:
  - text: |
      not [that][{"entity": "a"}, {"entity": "b"}] one [sic]
    metadata:
      sentiment: neutral
"""


@pytest.mark.parametrize("name", ["nlu.yml", "pasted rows"])
def test_rasas_examples_are_labelled_questions(name):
    assert read(text_file(RASA, name)).basis == "labels"
    assert rows_of(text_file(RASA, name)) == [
        ("where is my parcel", "track"),
        ("is it in Oslo yet?", "track"),
        ("not that one [sic]", "no"),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("stories: []", "no intents"), ("nlu: [", "as YAML"), ("[" * 99 + "]" * 99, "32 deep")],
)
def test_other_yaml_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text_file(text, "data.yml"))


@pytest.mark.parametrize("end", ["?", ""])
def test_a_comma_in_every_question_is_no_separator_unless_that_is_said(end):
    asked = [f"{('Hi', 'Sorry')[n % 2]}, {q}{end}" for n, (q, _) in enumerate(SHOP)]
    file = text_file("\n".join(asked), "asked.csv")
    assert (read(file).questions, read(file).basis) == (asked, "questions")
    assert "--separator comma" in read(file).warnings[0]
    assert read(file, separator="comma").basis == "labels"


def test_a_comma_before_a_new_sentence_separates_unless_that_is_denied():
    file = text_file("".join(f"{q}, {a}\n" for q, a in SHOP), "faq.csv")
    assert rows_of(file) == SHOP
    assert "--separator none" in read(file).warnings[0]
    assert read(file, separator="none").basis == "questions"


@pytest.mark.parametrize("above", [1, 3, 70, 200])
def test_rows_above_a_header_are_kept(above):
    rows = (SHOP * 30)[:above]
    assert rows_of(csv_file([*rows[1:], HEADER, *SHOP], rows[0])) == rows + SHOP


def test_labels_or_lone_questions_above_a_header_are_kept():
    rows = [("hi", "greet"), ("bye", "leave"), ("hello", "greet"), ("ciao", "leave")]
    assert rows_of(csv_file([rows[1], ("text", "label"), *rows[2:]], rows[0])) == rows
    file = text_file("Is it far?\nwhy\n\nquestion\nIs it late?\n", "asked.csv")
    assert read(file).questions == ["Is it far?", "why", "Is it late?"]


def test_an_appended_file_may_have_its_columns_in_another_order():
    file = csv_file([*SHOP[:4], ("\ufeffAnswer", "Question"), *(row[::-1] for row in SHOP[4:])])
    assert (rows_of(file), skipped(file)) == (SHOP, {5: "it repeats the header"})


def test_a_row_above_the_header_that_is_not_read_is_named():
    assert "“a b”" in read(csv_file([HEADER, *SHOP], ("a", "b"))).warnings[0]


def test_a_record_with_no_rows_inside_is_listed():
    records = [{"items": [{"question": q, "answer": a}]} for q, a in SHOP]
    assert skipped(jsonl_file([*records, {"items": []}, 7])) == {
        9: "blank question",
        10: "not a valid JSON record",
    }


@pytest.mark.parametrize("separator", ",\t")
def test_too_many_columns_are_refused_before_their_names_are_weighed(separator, monkeypatch):
    def wide(count):
        rows = [(*row, *["x"] * count) for row in SHOP[:2]]
        return csv_file(rows, (*HEADER, *(f"note {n}" for n in range(count))), delimiter=separator)

    assert rows_of(wide(1000)) == SHOP[:2]
    monkeypatch.delattr("gaset_io.readers.names.header_fit")
    with pytest.raises(InputError, match="10,000 columns"):
        read(wide(20_000))
