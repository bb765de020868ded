import csv
import io
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaset.studies.review import sheet
from gaset.studies.review.ratings import RIGHT, WRONG, Card, Rating
from gaset.studies.review.session import Deck, ReviewSession
from gaset.studies.review.sheet import Sheet
from gaset_core import Stream
from gaset_io.errors import InputError
from gaset_io.readers import File
from gaset_io.source import Source

QUESTIONS = ["=SUM(A1)", "Où est ma facture ?", 'A "quote", a; b\nand a line', "007", "怎么退货"]
ANSWERS = ["-1 day", "Größe, café", "<script>x</script>", "@home", '{"json": [1, 2]}']


def log(questions=QUESTIONS, answers=ANSWERS, name="shop.csv", **more):
    stream = Stream(*[np.eye(len(questions))] * 2)
    return Source(stream, questions, answers, None, np.arange(len(questions)), name=name, **more)


def ratings_on(source):
    said = [
        (RIGHT, "", ""),
        (WRONG, RIGHT, "m"),
        ("", WRONG, "m"),
        ("", "", ""),
        (RIGHT, RIGHT, "m"),
    ]
    return {
        (row + 1, (row + 1) % 5 + 1): Rating(
            Card.of(source, row, (row + 1) % 5), *verdicts, grid_index=row or None
        )
        for row, verdicts in enumerate(said)
    }


LOG = log()
RATINGS = ratings_on(LOG)


def review_in(file, source):
    return sheet.read(file, source).review


def rows():
    return list(csv.DictReader(io.StringIO(sheet.write(Sheet(RATINGS), LOG).decode("utf-8-sig"))))


def saved(rows, separator=",", encoding="utf-8", case=str, line_end="\r\n"):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator=line_end)
    writer.writerows([map(case, row) for row in [rows[0], *(row.values() for row in rows)]])
    return File("ratings.csv", text.getvalue().encode(encoding, errors="replace"))


@pytest.mark.parametrize("separator", [",", ";", "\t"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("case", [str, str.upper, str.title])
def test_it_reads_the_same_however_a_spreadsheet_saved_it(separator, encoding, case):
    read = review_in(saved(rows()[::-1], separator, encoding, case), LOG)
    assert {p: replace(r, model_name=r.model_name.lower()) for p, r in read.items()} == RATINGS


def test_it_reads_a_workbook_and_numbers_with_decimals():
    pd.DataFrame(rows()).to_excel(workbook := io.BytesIO(), index=False)
    read = review_in(File("ratings.xlsx", workbook.getvalue()), LOG)
    assert {pair: replace(each, notes={}) for pair, each in read.items()} == RATINGS
    decimals = [row | {"row": f"{row['row']},00"} for row in rows()]
    assert review_in(saved(decimals, ";"), LOG) == RATINGS


@given(st.lists(st.text(min_size=1), min_size=10, max_size=10))
def test_any_text_comes_back_and_none_is_a_formula(texts):
    source = log(texts[:5], texts[5:])
    content = sheet.write(Sheet(ratings_on(source)), source)
    assert review_in(File("ratings.csv", content), source) == ratings_on(source)
    cells = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
    assert not [cell for row in cells for cell in row if cell.startswith(tuple("=+-@"))]


def test_the_six_main_columns_are_enough_and_added_ones_are_kept():
    main = ("row", "served_row", "asked", "served", "wanted", "verdict")
    bare = [{name: row[name] for name in main} | {"=Note": "=see me"} for row in rows()]
    read = review_in(saved(bare), LOG)
    assert [each.person for each in read.values()] == [each.verdict for each in RATINGS.values()]
    assert {each.grid_index for each in read.values()} == {None}
    again = sheet.write(Sheet(read), LOG)
    assert b",'=Note," in again and b",'=see me," in again
    assert review_in(File("ratings.csv", again), LOG) == read


def test_a_changed_verdict_is_a_persons():
    changed = rows()
    changed[2]["verdict"] = "Yes"
    assert review_in(saved(changed), LOG)[3, 4] == replace(RATINGS[3, 4], person=RIGHT)


@pytest.mark.parametrize("other", [log(answers=ANSWERS[::-1]), log(QUESTIONS[:2], ANSWERS[:2])])
def test_ratings_of_another_log_are_refused_by_name(other):
    with pytest.raises(
        InputError, match=r"was rated on “shop\.csv”, and does not match “new\.csv”"
    ):
        review_in(saved(rows()), replace(other, name="new.csv"))


def test_a_part_of_the_log_keeps_the_ratings_of_the_rest():
    part = log(QUESTIONS[:2], ANSWERS[:2], left_out=3)
    kept = review_in(saved(rows()), part)
    assert sheet.write(Sheet(kept), part) == sheet.write(Sheet(RATINGS), LOG)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"verdict": "maybe"}, "Row 1 of “ratings.csv” has the verdict “maybe”"),
        ({"row": "first"}, "has “first” as its row"),
        ({"format_version": "3"}, "Upgrade GASet"),
    ],
)
def test_a_bad_cell_is_named(change, message):
    with pytest.raises(InputError, match=message):
        review_in(saved([rows()[0] | change, *rows()[1:]]), LOG)


def test_another_kind_of_file_is_refused():
    with pytest.raises(InputError, match="is not a file of ratings, since it has no column “row”"):
        review_in(saved([{"question": "Why?", "answer": "So."}] * 2), LOG)


def test_a_file_with_no_cards_reads_as_none():
    assert review_in(File("ratings.csv", sheet.write(Sheet(), LOG)), LOG) == {}


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("Возврат в течение месяца.", "Доставка стоит сто рублей."),
        ("Returns take 30 days.", "Returns take 14 days."),
        ("可以退货", "不可退货"),
    ],
)
@pytest.mark.parametrize("has_check", [True, False])
def test_one_other_word_in_any_script_is_another_log(ours, theirs, has_check):
    rated, other = (log(answers=[text, *ANSWERS[1:]]) for text in (ours, theirs))
    content = sheet.write(Sheet(ratings_on(rated)), rated).decode("utf-8-sig")
    cards = [c | {"check": c["check"] * has_check} for c in csv.DictReader(io.StringIO(content))]
    assert len(review_in(saved(cards), rated)) == 5
    with pytest.raises(InputError, match="does not match"):
        review_in(saved(cards), other)


def test_columns_that_people_add_are_kept_or_the_file_is_refused():
    alike = [row | {"Verdict": "wrong", "Model": "XL"} for row in rows()]
    found = review_in(saved(alike), LOG)
    assert found[1, 2] == replace(RATINGS[1, 2], notes={"Verdict": "wrong", "Model": "XL"})
    with pytest.raises(InputError, match="no heading"):
        review_in(saved([*rows()[:4], rows()[4] | {"": "ask Jo"}]), LOG)
    noted = [row | {"note": "проверить ещё раз"} for row in rows()]
    with pytest.raises(InputError, match="Save it as CSV UTF-8"):
        review_in(saved(noted, encoding="cp1251"), LOG)


def test_two_verdicts_that_disagree_are_left_to_a_person():
    found = sheet.read(saved([*rows(), rows()[0] | {"verdict": "wrong"}]), LOG)
    with pytest.raises(InputError, match=r"Rows 1 and 6 .* disagree"):
        found.undisputed("ratings.csv")
    (session := ReviewSession()).load(found)
    assert session.review.waiting(session.review.ratings)[0] == (1, 2)


def test_a_colleagues_file_does_not_undo_a_correction():
    session = ReviewSession(Deck(dict(RATINGS)))
    session.review.answer((1, 2), WRONG)
    session.load(sheet.read(saved(rows()), LOG))
    assert session.review.ratings[1, 2].verdict == WRONG
    assert session.review.disputed == {(1, 2): "You said wrong, and the file says right."}
