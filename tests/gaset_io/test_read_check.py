"""A reading that is not believable is refused, with the choice that mends it."""

import json
import zipfile
from contextlib import suppress
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gaset_io.errors import InputError
from gaset_io.readers import File, read_files
from tests import exports
from tests.exports import EACH, NOTE, PAIRS
from tests.files import SHOP, csv_file, jsonl_file, read, rows_of, text_file, zip_file
from tests.gaset_io.test_read_documents import DOCUMENTS, QNA, dialogflow
from tests.gaset_io.test_read_messages import EXPORTS, transcript
from tests.logs import request

NAMED = {"columns": {"question": "question", "answer": "answer"}}
TEXT, OF_TEXT = ("text", "answer"), {"columns": {"question": "text"}}
ONE_SIDED = [(n, who, t) for n, _, q, a in EACH for who, t in [("user", q), ("user", "Hello?")]]


@pytest.mark.parametrize(
    ("file", "found", "mend"),
    [
        (csv_file([(q, q) for q, _ in PAIRS]), "answers equal their questions", NAMED),
        (csv_file([(f"7 Apr 2026 10:00 {q}", a) for q, a in PAIRS], TEXT), "with a date", OF_TEXT),
        (csv_file([(f"<msg>{q}</msg>", a) for q, a in PAIRS], TEXT), "with markup", OF_TEXT),
        (csv_file([(q, f'data: {{"x": "{a}') for q, a in PAIRS]), "raw events", NAMED),
        (
            jsonl_file({"messages": request([q]), "outcome": {"reply_blob": a}} for q, a in PAIRS),
            None,
            {},
        ),
        (
            jsonl_file({"messages": request([q]), "output": [{"said": a}]} for q, a in PAIRS),
            "“output” seems to hold replies|0 .*blank answer",
            {"columns": {"answer": ""}},
        ),
        (
            text_file("\n".join(f"{q}\n{a}" for q, a in PAIRS), "log.csv"),
            "no reply was read",
            {"columns": {"question": "1"}},
        ),
        (
            csv_file(
                [*ONE_SIDED * 2, *((n, "bot", a) for n, _, _, a in EACH[:1])],
                ("chat_id", "role", "text"),
            ),
            "12 of its 17 messages",
            {"columns": {"answer": ""}},
        ),
    ],
)
def test_a_refusal_says_what_was_found_and_a_named_choice_is_trusted(file, found, mend):
    if found:
        with pytest.raises(InputError, match=found) as refusal:
            read(file)
        assert " with --" in str(refusal.value)
        assert f"{PAIRS[0][0]}" in str(refusal.value)
    assert len(read(file, **mend)) >= len(PAIRS)


def test_unknown_names_are_refused_and_then_named():
    with pytest.raises(InputError, match="--text-column and --speaker-column"):
        read(exports.unknown_names())
    fields = {"text": "wortlaut", "speaker": "wer", "private": "geheim"}
    assert rows_of(exports.unknown_names(), messages=fields, answerers=("Jo",)) == PAIRS
    with pytest.raises(InputError, match=r"set apart by “geheim=1”.*--private-column"):
        read(exports.unknown_names(), messages={"text": "wortlaut", "speaker": "wer"})
    with pytest.raises(InputError, match="no column “who”"):
        read(exports.unknown_names(), messages=fields | {"speaker": "who"})


def test_unknown_names_inside_lists_too():
    with pytest.raises(InputError, match="--text-column and --speaker-column"):
        read(exports.unknown_names_nested())
    fields = {"text": "wortlaut", "speaker": "wer"}
    assert rows_of(exports.unknown_names_nested(), messages=fields) == PAIRS


def test_a_guess_that_the_pairs_do_not_bear_out_is_refused():
    rows = [(name, q) for _, name, q, _ in EACH] + [("Jo", a) for _, a in PAIRS]
    with pytest.raises(InputError, match=r"not clear who asks.*“Jo”.*--answerer"):
        read(csv_file(rows, ("sender", "text")))
    assert (
        len(
            read(
                csv_file(rows, ("sender", "text")),
                messages={"speaker": ""},
                columns={"question": "text"},
            )
        )
        == 8
    )


@given(
    st.lists(st.tuples(st.sampled_from(["", "?"]), st.integers(0, 30)), min_size=40, max_size=60)
)
@settings(max_examples=20)
def test_questions_alone_beside_their_askers_are_never_paired(rows):
    asked = [
        (f"u{(user + n) % 31}", f"where is parcel {n}{mark}") for n, (mark, user) in enumerate(rows)
    ]
    assert read(csv_file(asked, ("user_id", "message"))).basis == "questions"


def test_a_note_among_a_questions_answers_is_passed_over():
    answers = [[{"text": NOTE, "private": True}, {"text": a}] for _, a in PAIRS]
    records = [
        {"question": q, "answers": found} for (q, _), found in zip(PAIRS, answers, strict=True)
    ]
    assert rows_of(jsonl_file(records)) == PAIRS


@pytest.mark.parametrize(("kind", "direction"), [("Internal note", "out"), ("Remark", "")])
def test_a_note_is_known_by_its_value_or_by_having_no_direction(kind, direction):
    rows = [
        (n, *row)
        for n, name, q, a in EACH
        for row in [(name, "", "in", q), ("Jo", kind, direction, NOTE), ("Jo", "", "out", a)]
    ]
    assert rows_of(csv_file(rows, ("ticket", "author", "sort", "direction", "text"))) == PAIRS


def test_a_files_name_is_not_taken_for_its_fault():
    assert rows_of(zip_file(csv_file(PAIRS), File("over the limit.csv", b""))) == PAIRS
    with pytest.raises(InputError, match="holds no records"):
        read(text_file("[]", "valid.json"))


WHOLE = [
    *(getattr(exports, name)() for name in EXPORTS.split()),
    *(
        *DOCUMENTS[::2],
        QNA,
        dialogflow(),
        text_file(transcript("7/4/26, 10:0{n} - {name}: {text}")),
    ),
]
ODD = [None, True, -1, 1e400, "", "user", "0", [], {}, [None], [[]], [{}], {"text": {}}, {"id": []}]


def with_odd_values(value, random):
    if random.random() < 0.08:
        return random.choice(ODD)
    if isinstance(value, dict):
        kept = (key for key in value if random.random() > 0.03)
        return {key: with_odd_values(value[key], random) for key in kept}
    return [with_odd_values(v, random) for v in value] if isinstance(value, list) else value


def mangled(file, random):
    content = file.content
    if content.startswith(b"PK") and random.random() < 0.9:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            members = [File(name, archive.read(name)) for name in archive.namelist()]
        return zip_file(*(mangled(member, random) for member in members), name=file.name)
    with suppress(ValueError):
        if random.random() < 0.8:
            values = content.splitlines() if file.suffix == ".jsonl" else [content]
            odd = (with_odd_values(json.loads(value), random) for value in values)
            return File(file.name, jsonl_file(odd).content)
    start, end, to = (random.randrange(len(content)) for _ in range(3))
    return File(
        file.name, content[:to] + content[start:end][:60] + content[to + random.randrange(30) :]
    )


@settings(max_examples=400)
@given(st.sampled_from(WHOLE), st.randoms(use_true_random=True))
def test_a_mangled_export_is_read_or_refused_but_never_a_crash(file, random):
    with suppress(InputError):
        assert all(read(mangled(file, random)).questions)


def test_rows_that_are_chunks_cues_or_unread_replies_are_refused():
    chunks = [
        row
        for q, a in PAIRS
        for row in [("user", q), *(("assistant", a[at : at + 4]) for at in range(0, len(a), 4))]
    ]
    cues = (f"00:0{n}:00.000 --> 00:0{n}:05.000\n{q}\n{a}" for n, _, q, a in EACH)
    steps = [
        row
        for q, a in PAIRS
        for row in [("user_message", "", q), ("tool", q, NOTE), ("assistant_message", "", a)]
    ]
    turns = [(side, text) for pair in PAIRS[1:] for side, text in enumerate(pair)]
    turns += [(0, "Is it open?"), (1, "Which shop?"), *turns]
    for file, found in [
        (jsonl_file({"role": who, "content": text} for who, text in chunks), "chunks of a stream"),
        (text_file("\n\n".join(cues), "call.vtt"), "start with a date or a time"),
        (csv_file(steps, ("type", "input", "output")), "by “type”, some rows are replies"),
        (csv_file(turns, ("box", "text")), "seem to be questions and replies"),
    ]:
        with pytest.raises(InputError, match=found):
            read(file)


def test_some_questions_of_a_plain_faq_may_start_with_markup():
    rows = [(f"<b>{q}</b>" if n < 3 else q, a) for n, (q, a) in enumerate(SHOP)]
    assert read_files([csv_file(rows)]).questions == [question for question, _ in rows]
