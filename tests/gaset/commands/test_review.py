import csv
import json
import shlex
from html import unescape
from pathlib import Path

import pytest
from plotly.offline import get_plotlyjs

from gaset.studies.savings.study import Study
from gaset_io import sample
from tests import fake_openai
from tests.files import csv_file, npz_file
from tests.gaset.commands.test_savings import HASHED, saved

REWORDED, CANNED = (sample.text(name) for name in ("reworded", "helpdesk"))
ROWS = range(12, 212)
RATINGS, AUDITED = ("--ratings", "ratings.csv"), ("wrong_share", "saving")


@pytest.fixture
def log(gaset):
    """Its third row is skipped, and still counts."""
    rows = [(REWORDED.questions[row], REWORDED.answers[row]) for row in ROWS]
    return saved(csv_file([*rows[:2], ("", "x"), *rows[3:]], name="log.csv")), *HASHED


def read(name="ratings.csv"):
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def rate():
    def verdict(card):
        groups = {CANNED.answers[ROWS[int(card[key]) - 1]] for key in ("row", "served_row")}
        return "right" if len(groups) == 1 else "wrong"

    cards = [card | {"verdict": verdict(card)} for card in read()]
    Path("ratings.csv").write_bytes(csv_file([c.values() for c in cards], list(cards[0])).content)


def test_cards_are_added_rated_and_give_a_result(gaset, log):
    log = (*log, "--compare-by", "words", "--max-wrong", 0.2)
    before = gaset("savings", *log, "--json")
    assert before["reworded"] and "review" not in before
    assert before["range"]["low"] < before["range"]["high"]

    assert "Added 12 reuses" in gaset("review", *log, *RATINGS, "--more", 12)
    rate()
    first = read()
    assert gaset("review", *log, *RATINGS, "--seed", 1, "--json")["blank"] == 20
    assert [card["verdict"] for card in read()] == [card["verdict"] for card in first] + [""] * 20
    rate()

    files = ("--reuses", "reuses.csv", "--report", "first.html")
    after = gaset("savings", *log, *RATINGS, *files, "--json")
    budget, interval = after["policies"]["budget"], after["review"]["wrong_share"]
    assert after["review"]["rated"] == 32 and after["tolerance"] > before["tolerance"]
    assert interval["low"] <= interval["estimate"] <= interval["high"]
    assert budget["wrong"] == round(interval["estimate"] * 199)
    assert budget["right"] > before["policies"]["budget"]["right"]
    assert len(read("reuses.csv")) == budget["right"] + budget["wrong"]
    for card in [*read(), *read("reuses.csv")]:
        row, served = (ROWS[int(card[key]) - 1] for key in ("row", "served_row"))
        assert (card["asked"], card["served"]) == (
            REWORDED.questions[row],
            REWORDED.answers[served],
        )

    report = Path("first.html").read_text("utf-8")
    assert after["finding"] in unescape(report) and "The ratings (32)" in report
    gaset(*shlex.split(unescape(report.split('<pre id="command">')[1].split("</pre>")[0]))[1:])
    assert Path("gaset-report.html").read_text("utf-8") == report

    full = gaset("report", *log, *RATINGS, "--epochs", 1, "--price", 0.5, "--no-text", "--json")
    report = Path(full["output"]).read_text("utf-8").replace(get_plotlyjs(), "")
    assert full["savings"] == after["finding"] and read()[0]["asked"] not in unescape(report)
    assert f"<dt>Tolerance</dt><dd>{after['tolerance']}</dd>" in report


def test_a_log_with_no_answers_is_reviewed_on_pairs_of_questions(gaset):
    log = saved(csv_file([[REWORDED.questions[row]] for row in ROWS], ["question"])), *HASHED
    gaset("review", *log, *RATINGS, "--max-wrong", 0.2)
    assert all(card["served"] in REWORDED.questions and not card["wanted"] for card in read())
    rate()
    result = gaset("savings", *log, *RATINGS, "--max-wrong", 0.2, "--json")
    assert (result["judged"], result["reworded"], result["review"]["rated"]) == (True, False, 20)


def test_the_model_fills_in_the_blanks_and_a_failed_call_is_no_verdict(gaset, log, monkeypatch):
    log = (*log, *RATINGS, "--tolerance", 0.6, "--max-wrong", 0.2)
    gaset("review", *log, "--more", 1)
    rate()
    with fake_openai.serving(monkeypatch) as server:
        refusal = gaset("review", *log, "--more", 5, "--judge", "--model", "m", status=2)
        assert "makes 5 calls to the model “m”" in refusal and server.chats == []

        said = [fake_openai.Reply(text=text) for text in ("Yes.", "It depends.", "NO", "yes")]
        server.script = [*said[:3], fake_openai.SERVER_ERROR, said[3]]
        failure = gaset("review", *log, "--judge", "--yes", "--model", "m", status=2)
        assert "3 verdicts of 5" in failure and fake_openai.KEY not in failure
        assert [card["verdict"] for card in read()][1:] == ["right", "", "wrong", "", "right"]
        sent = json.loads(server.chats[0]["messages"][-1]["content"])
        assert sent == {key: read()[1][key] for key in ("asked", "served", "wanted")}

        server.default = said[0]
        assert "gave 5 verdicts" in gaset("review", *log, "--judge", "--yes", "--model", "m")
        assert len(server.chats) == 7
    assert [card["rated_by"] for card in read()] == ["person", *["model"] * 5]
    assert "1 rating from a person and 5 from a model" in gaset("savings", *log)


def test_nothing_is_overwritten_by_a_slip(gaset, log):
    options = ("--tolerance", 0.6, "--max-wrong", 0.2)
    gaset("review", *log, *RATINGS, *options)
    kept = Path("ratings.csv").read_bytes()
    refusal = gaset("review", "helpdesk", *RATINGS, status=2)
    assert "was rated on “log.csv”, and does not match “Help desk”" in refusal
    assert "another --reuses" in gaset("savings", *log, *RATINGS, "--reuses", RATINGS[1], status=2)
    assert "it is the source" in gaset("review", *log, "--ratings", log[0], status=2)
    assert Path("ratings.csv").read_bytes() == kept


def test_vectors_alone_cannot_be_reviewed(gaset):
    vectors = saved(npz_file(question_embedding=[[1, 0], [0, 1], [1, 1]]))
    assert "needs text to read" in gaset("review", vectors, status=2)


def test_an_audit_is_added_rated_and_leads_the_result(gaset, log):
    log = (*log, *RATINGS, "--compare-by", "words", "--max-wrong", 0.2)
    gaset("review", *log)
    rate()
    before = gaset("savings", *log, "--json")
    assert "for a person" in gaset("review", *log, "--audit", 15, "--judge", status=2)
    assert gaset("review", *log, "--audit", 15, "--json")["added"] == 15
    assert "audit" not in gaset("savings", *log, "--json")
    rate()
    after = gaset("savings", *log, "--report", "report.html", "--json")
    audit = after["audit"]
    assert audit["rated"] == 15 and {card["format_version"] for card in read()} == {"2"}
    assert all(audit[k]["low"] <= audit[k]["estimate"] <= audit[k]["high"] for k in AUDITED)
    assert after["policies"]["budget"]["created"] == before["policies"]["budget"]["created"]
    assert "A person checked 15 of" in Path("report.html").read_text("utf-8")


def test_a_second_call_runs_nothing_again(gaset, log, monkeypatch):
    gaset("review", *log, *RATINGS, "--max-wrong", 0.2)
    monkeypatch.setattr(Study, "_start", pytest.fail)
    gaset("review", *log, *RATINGS, "--max-wrong", 0.2)


def test_the_judge_waits_asks_for_privacy_and_keeps_what_is_saved_meanwhile(
    gaset, log, monkeypatch
):
    log = (*log, *RATINGS, "--tolerance", 0.6, "--max-wrong", 0.2)
    gaset("review", *log, "--more", 3)

    def save_a_note(_):
        cards = [card | {"note": "mine"} for card in read()]
        Path(RATINGS[1]).write_bytes(csv_file([c.values() for c in cards], list(cards[0])).content)

    with fake_openai.serving(monkeypatch) as server:
        said = ("No doubt: YES", "Yes, but they differ. Final answer: NO", "No idea")
        server.script = [fake_openai.RATE_LIMIT, *(fake_openai.Reply(text=text) for text in said)]
        server.refuses = save_a_note
        gaset("review", *log, "--judge", "--yes", "--model", "secret-model", status=2)
        assert [chat["store"] for chat in server.chats] == [False] * 4
    assert [(c["verdict"], c["note"]) for c in read()] == [
        (v, "mine") for v in ("right", "wrong", "")
    ]

    gaset("savings", *log, "--no-text", "--report", "r.html", "--reuses", "reuses.csv")
    assert "secret-model" not in Path("r.html").read_text("utf-8")
    assert {row[key] for row in read("reuses.csv") for key in ("asked", "served", "wanted")} == {""}


def test_customers_details_are_counted(gaset):
    rows = [(CANNED.questions[row], f"@user{row} Hi Ana, {CANNED.answers[row]}") for row in ROWS]
    log = saved(csv_file(rows)), "--max-wrong", 0.2, "--tolerance", 0.2
    assert gaset("savings", *log, "--json")["personal"] == 1


def test_a_failed_write_leaves_the_earlier_file(gaset, log, monkeypatch):
    def fill_the_disk(path, content):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    same = ("--report", "out", "--reuses", "out")
    assert "it is the report" in gaset("savings", *log, *same, status=2)
    Path("out").write_text("earlier")
    monkeypatch.setattr(Path, "write_bytes", fill_the_disk)
    for command in (("demo", "--no-lessons"), ("report", "--epochs", 1)):
        assert "no space" in gaset(*command, "--length", 5, "--output", "out", status=2)
    assert Path("out").read_text() == "earlier"
