"""A private note never becomes an answer, even under a mark that we do not know."""

import json

import pytest

from gaset_io.errors import InputError
from gaset_io.readers import Choices, open_files
from tests.exports import EACH, NOTE, PAIRS
from tests.files import csv_file, json_file, jsonl_file, read, rows_of


def tickets(note, reply, question=None):
    """Every other one has a note, before its reply. The arguments are their other fields."""
    return [
        [
            {"author": "customer", "body": q, **(reply if question is None else question)},
            *[{"author": "agent", "body": NOTE, **note}] * (n % 2),
            {"author": "agent", "body": a, **reply},
        ]
        for n, _, q, a in EACH
    ]


def nested(threads):
    return json_file([{"id": n, "comments": thread} for n, thread in enumerate(threads)])


def in_cells(threads):
    return csv_file([(n, json.dumps(t)) for n, t in enumerate(threads)], ("id", "comments"))


def in_rows(threads):
    return jsonl_file({"ticket": n, **m} for n, thread in enumerate(threads) for m in thread)


@pytest.mark.parametrize("shape", [nested, in_cells, in_rows])
@pytest.mark.parametrize(
    ("fields", "mark"),
    [
        (({"backstage": True}, {"backstage": False}), "backstage=true"),
        (({"backstage": True}, {}), "backstage=true"),
        (({"circle": "team"}, {"circle": "everyone"}), "circle=team"),
        (({"sort": 7}, {"sort": 1}), "sort=7"),
        (({"extra": [{"value": {"staff": True}}]}, {}), "extra.value.staff=true"),
        (({"mailed": False}, {"mailed": True}, {"mailed": False}), "mailed=false"),
    ],
)
def test_an_unknown_mark_is_refused_and_then_named(shape, fields, mark):
    file = shape(tickets(*fields))
    with pytest.raises(InputError, match=f"“{mark}”.*--private-column"):
        read(file)
    assert rows_of(file, messages={"private": mark}) == PAIRS
    assert NOTE in str(rows_of(file, messages={"private": ""}))


@pytest.mark.parametrize("shape", [nested, in_rows])
@pytest.mark.parametrize("mark", ["audience", "audience=nobody", "missing"])
def test_a_mark_that_hides_nothing_is_refused(shape, mark):
    file = shape(tickets({"audience": "team"}, {"audience": "everyone"}))
    with pytest.raises(InputError, match="No message is marked"):
        read(file, messages={"private": mark})


def test_one_of_several_files_may_have_no_notes():
    threads = tickets({"backstage": True}, {})
    files = nested(threads[::2]), nested(threads[1::2])
    assert sorted(rows_of(*files, messages={"private": "backstage"})) == sorted(PAIRS)


@pytest.mark.parametrize(
    "note",
    [
        {"body": f"[Internal note] {NOTE}"},
        {"body": f"Private note: {NOTE}"},
        {"via": {"as": "NOTE"}},
    ],
)
def test_a_note_is_known_by_its_start_or_by_a_nested_value(note):
    assert rows_of(nested(tickets(note, {}))) == PAIRS


def test_a_reply_in_two_messages_is_no_note():
    first = {"body": "Hello.", "read": True, "sort": "text"}
    found = rows_of(nested(tickets(first, {"read": False, "sort": "card"}, {})))
    assert found == [(q, "Hello.\n" * (n % 2) + a) for n, _, q, a in EACH]


def test_a_nested_flag_with_a_telling_name_needs_no_reply_beside_it():
    lone = tickets({"props": {"is_private": True}}, {})[1][:2]
    with pytest.raises(InputError, match=r"“props\.is_private=true”"):
        read(nested([*([t[0], t[-1]] for t in tickets({}, {})), lone]))


def alone(column, note, reply):
    """A note with no reply beside it, which nothing but its mark sets apart."""
    rows = [(n, *m, reply) for n, _, q, a in EACH for m in [("customer", q), ("agent", a)]]
    rows += [(9, "customer", "Where is my refund?", reply), (9, "agent", NOTE, note)]
    return csv_file(rows, ("ticket_id", "author", "body", column))


@pytest.mark.parametrize(
    "mark",
    [
        ("Shown to", "Team", "Customer"),
        ("visible_to", "All agents", "Everyone"),
        ("Audience", "Agent", "Customer"),
        ("sharedWith", "Staff only", "Staff and customer"),
    ],
)
def test_a_column_may_say_who_sees_a_message(mark):
    assert rows_of(alone(*mark)) == PAIRS
    assert rows_of(alone(*mark), messages={"private": "=".join(mark[:2])}) == PAIRS
    assert "private notes or notices are left out: 1." in str(read(alone(*mark)).remarks)


def test_an_audience_in_unknown_words_is_asked_about():
    with pytest.raises(InputError, match=r"“Shown to=Level 2”.*--private-column"):
        read(alone("Shown to", "Level 2", "Level 1"))


@pytest.mark.parametrize("named", ["Drawer=Bottom", "drawer=BOTTOM", "DRAWER=bottom"])
def test_a_value_names_the_notes_in_any_letter_case(named):
    assert rows_of(alone("Drawer", "Bottom", "Top"), messages={"private": named}) == PAIRS


def test_notes_that_were_not_found_are_not_said_to_be_left_out_and_can_be_named():
    file = alone("Drawer", "Bottom", "Top")
    remarks = " ".join(read(file).remarks)
    assert "No message was recognised as a private note" in remarks
    assert "left out" not in remarks
    assert "Drawer=Bottom" in open_files([file], Choices()).talk.marks
