import re
from dataclasses import replace

import numpy as np
import pytest

from gaset import Assistant
from gaset.live import from_run
from gaset.runs.loading import load_source
from gaset.settings import Settings
from gaset_core import ErrorBudget, simulate
from gaset_io import sample
from gaset_io.dataset import Vectors
from gaset_io.embedders import make_embedder
from gaset_io.errors import InputError
from gaset_io.readers import File, read_files

SETTINGS = Settings(source="upload", embedder="hashing", length=150, rule="budget", max_wrong=0.3)
NEXT = "Is a little papaya all right for me?"


def run_and_write(path, dataset, **more):
    source, policy = load_source(SETTINGS, dataset), ErrorBudget(SETTINGS.max_wrong)
    trace = simulate(policy, source.stream, feedback=0)
    assert 0 < trace.created < len(trace)
    path.write_bytes(from_run.library_file(source, trace.creates, **more))
    return source, policy


def test_the_assistant_goes_on_as_the_run_would_have(tmp_path):
    source, policy = run_and_write(tmp_path / "a.sqlite", sample.text("maternal"))
    assistant = Assistant(tmp_path / "a.sqlite", str.upper, rule="budget", max_wrong=0.3)
    why = assistant.ask(NEXT).exchange.why
    decision = policy.decide(assistant.library.embed([NEXT])[0])
    assert (why.risk, why.budget_left) == pytest.approx((decision.risk, decision.budget_left), 0.01)
    assert assistant.ask(source.questions[0]).answer == source.answers[0]
    assert assistant.library.contents.totals().answered == 2


def test_customers_details_are_stripped_or_held(tmp_path):
    data = sample.text("helpdesk")
    answers = [f"@user{n} Hi Ana, {answer}" for n, answer in enumerate(data.answers)]
    answers[0] += " We wrote to your address ana@example.org."
    run_and_write(path := tmp_path / "a.sqlite", replace(data, answers=answers))
    assert b"@user" not in path.read_bytes() and b"Hi Ana" not in path.read_bytes()
    entries = Assistant(path, str.upper).library.contents.in_use
    assert [entry.held for entry in entries if "ana@" in entry.answer] == [True]


def test_a_long_run_keeps_every_entry_and_the_pages_lines_run(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(from_run, "REPLAYED", 40)
    monkeypatch.chdir(tmp_path)
    _, policy = run_and_write(tmp_path / "a.sqlite", sample.load("maternal"))
    library = Assistant("a.sqlite").library
    assert len(library.contents.in_use) == len(policy)
    assert sum(event.kind == "logged" for event in library.events) == 40
    assistant = Assistant("a.sqlite", str.upper, rule="budget", max_wrong=0.3)
    assert assistant.ask(NEXT).exchange.why.budget_left > 1
    exec(from_run.example_code(SETTINGS, "a.sqlite"), {"my_model": str.upper})
    assert capsys.readouterr().out == "WHERE IS MY PARCEL?\n"


def test_labels_with_the_files_own_vectors_are_embedded_again(tmp_path):
    data = sample.load("maternal")
    vectors = Vectors(data.vectors.questions[:, :100], None)
    labelled = replace(data, answers=data.topics, basis="labels", vectors=vectors, embedder=None)
    source, _ = run_and_write(tmp_path / "a.sqlite", labelled, embedder=make_embedder("hashing"))
    assistant = Assistant(tmp_path / "a.sqlite", lambda _: source.answers[0], cost=0)
    assert assistant.ask(NEXT).created
    first, *others, bought = assistant.library.contents.in_use
    assert np.array_equal(bought.vectors[1], first.vectors[1])
    assert max(e.vectors[1] @ first.vectors[1] for e in others if e.answer != first.answer) < 0.3


@pytest.mark.parametrize(
    ("header", "row", "lacking"),
    [("question", "Tea {0}?", "answers"), ("embedding,label", '"[1,{0}]",tea', "only vectors")],
)
def test_data_without_text_to_serve_is_refused(header, row, lacking):
    table = "\n".join([header, *map(row.format, range(30))])
    source = load_source(SETTINGS, read_files([File("log.csv", table.encode())]))
    paid = np.ones(len(source.stream), bool)
    with pytest.raises(InputError, match=lacking):
        from_run.library_file(source, paid)


def test_a_library_goes_on_comparing_answers_by_words_at_the_runs_tolerance(tmp_path):
    settings = replace(SETTINGS, compare_by="words")
    data = sample.text("reworded")  # an entry with an order's number would be held
    data = replace(data, questions=[re.sub(r"\d", "", text) for text in data.questions])
    source, policy = load_source(settings, data), ErrorBudget(0.3, 0.7)
    trace = simulate(policy, source.stream, feedback=0)
    (tmp_path / "a.sqlite").write_bytes(from_run.library_file(source, trace.creates, tolerance=0.7))

    assistant = Assistant(tmp_path / "a.sqlite", lambda _: source.answers[-1], max_wrong=0.3)
    question = "Has my parcel left yet?"
    reply = assistant.ask(question, new=True)
    decision = policy.decide(assistant.library.embed([question])[0])
    assert reply.exchange.why.risk == pytest.approx(decision.risk, 0.01)
    assert reply.exchange.bought.vectors[1] == pytest.approx(source.stream.answers[-1], abs=1e-6)
    named = Assistant(tmp_path / "a.sqlite", str.upper, max_wrong=0.3, tolerance=0.1)
    assert named.wrong_share() != assistant.wrong_share()
