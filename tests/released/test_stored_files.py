"""What a release stored opens whole. That release's own code wrote the files in its folder."""

import io
import json
import shutil
from pathlib import Path

import joblib
import pandas as pd
import pytest

from gaset import Assistant
from gaset.live import import_export, words
from gaset.live.library import Draft, Library
from gaset.runs import tables
from gaset.runs.loading import load_source
from gaset.runs.race import run_race
from gaset.settings import Settings
from gaset.studies.regret import tables as regret_tables
from gaset.studies.regret.experiment import Experiment, Size
from gaset.studies.review import sheet
from gaset.studies.review.ratings import count_verdicts
from gaset.studies.review.session import ReviewSession
from gaset.studies.tradeoff import sweep
from gaset.studies.tradeoff import tables as tradeoff_tables
from gaset.studies.tradeoff.bills import Prices
from gaset.studies.tradeoff.curves import Tradeoff
from gaset.studies.tradeoff.money import Money
from gaset_io.embed import embed
from gaset_io.embedders import DEFAULT, minilm
from gaset_io.public import download
from gaset_io.readers import File, read_files
from tests.files import SHOP
from tests.released.interface import printed

STORED = Path(__file__).with_name("368c4eb")
LATER = Path(__file__).with_name("a335fe6")  # libraries of format 2, and CSVs of version 2
THIRD = Path(__file__).with_name("570f820")  # a library of format 3, and ratings of version 1
ENTRIES = [
    Draft("When do you open?", "At eight."),
    Draft("Where is my parcel?", "Use the link in your order email."),
    Draft("Größe 42 lieferbar?", "=Ja, ab Montag.", held=True),
]


@pytest.fixture
def library(tmp_path):
    return shutil.copyfile(STORED / "library.sqlite", tmp_path / "library.sqlite")


def test_a_saved_library_has_its_entries_thumbs_prompt_and_reasons(library):
    contents = Library(library, DEFAULT).contents
    assert [Draft(e.question, e.answer, e.held) for e in contents.in_use] == ENTRIES
    exchanges = list(contents.exchanges.values())
    assert [exchange.loss for exchange in exchanges] == [None, 0, 1, None]
    assert contents.prompts == {"general": "Be brief."}
    assert "the coin said reuse" in words.reason(exchanges[1])
    assert "on later questions" in words.reason(exchanges[2])
    assert library.read_bytes() == (STORED / "library.sqlite").read_bytes()


@pytest.mark.parametrize("rule", ["paper", "lookahead"])
def test_a_saved_library_goes_on_answering(library, rule):
    options = ("--library", str(library), "--rule", rule, "--cost", "100", "--json")
    reply = json.loads(printed("ask", "Where has my parcel got to?", *options))
    assert (reply["created"], reply["answer"]) == (False, ENTRIES[1].answer)


def test_a_library_of_format_2_has_its_edits_ratings_and_prompts(tmp_path):
    library = shutil.copyfile(LATER / "library.sqlite", tmp_path / "library.sqlite")
    contents = Library(library, DEFAULT).contents
    assert [(e.number, e.question, e.answer, e.held) for e in contents.in_use] == [
        (1, "When do you open?", "At nine.", False),
        (2, "Where is my parcel?", "Use the link in your order email.", False),
        (4, "Größe 42 lieferbar?", "=Ja, ab Montag.", False),
        (5, "Can I return shoes?", "Yes.", True),
    ]
    exchanges = list(contents.exchanges.values())
    assert [exchange.loss for exchange in exchanges] == [None, None, None, 0, None, None]
    assert "83%" in words.reason(exchanges[1])
    assert library.read_bytes() == (LATER / "library.sqlite").read_bytes()

    with Assistant(library, str.upper, rule="budget", prompt="Answer in German.") as assistant:
        assert assistant.ask("Größe 42 lieferbar?").answer == "=Ja, ab Montag."
        assert assistant.ask("When do you open?").created  # bought under another prompt


def test_a_library_from_savings_goes_on_with_what_its_run_learned(tmp_path):
    library = shutil.copyfile(LATER / "library-from-savings.sqlite", tmp_path / "library.sqlite")
    assert len(Library(library, DEFAULT).contents.in_use) == 10
    with Assistant(library, str.upper, rule="budget", max_wrong=0.5) as assistant:
        reply = assistant.ask("where is my parcel today")
    assert (reply.created, reply.answer) == (False, "parcel")


def test_a_library_of_format_3_keeps_its_entries_and_ratings(tmp_path):
    library = shutil.copyfile(THIRD / "library.sqlite", tmp_path / "library.sqlite")
    with Assistant(library, str.lower, prompt="Be brief.") as assistant:
        assert assistant.ask("When do you open?").answer == "WHEN DO YOU OPEN?"
        assert assistant.ask("Is there parking?").created  # its answer was rated wrong


def test_ratings_of_version_1_load_from_a_file_and_from_a_browser():
    settings = Settings(source="upload", embedder="hashing")
    source = load_source(settings, read_files([File.open(THIRD / "log.csv")]))
    rated = sheet.read(File.open(THIRD / "gaset-ratings.csv"), source)
    assert (len(rated.review), count_verdicts(rated.review), rated.audit) == (14, 12, {})
    (kept,) = map(json.loads, json.loads((THIRD / "local-storage.json").read_text()).values())
    (session := ReviewSession()).restore(kept, source)
    assert [each.person for each in session.review.ratings.values()] == [row[3] for row in kept]


def test_the_reuses_keep_their_columns(tmp_path):
    ratings, reuses = THIRD / "gaset-ratings.csv", tmp_path / "reuses.csv"
    options = f"--embedder hashing --compare-by words --max-wrong 0.2 --ratings {ratings}"
    printed("savings", str(THIRD / "log.csv"), *options.split(), "--reuses", str(reuses))
    assert set(pd.read_csv(reuses)) >= set(pd.read_csv(THIRD / "gaset-reuses.csv"))


def test_exported_entries_import():
    assert import_export.imported(File.open(STORED / "gaset-answers.csv"), 0) == (ENTRIES, 0)


def test_data_with_embeddings_and_the_embedding_cache_need_no_model(cache_folder, monkeypatch):
    monkeypatch.setattr(minilm, "load", pytest.fail)
    data = read_files([File.open(STORED / "shop.gaset.parquet")])
    assert list(zip(data.questions, data.answers, strict=True))[1:] == SHOP
    assert (data.faqs, data.embedder, data.topics[-1]) == (1, DEFAULT.name, "We")
    assert (data.arrivals(), data.prices[1:4].tolist()) == ([8, 7, 6, 5, 4, 3, 2, 1], [1, 2, 3])
    cache_folder.mkdir()
    shutil.copy(STORED / "embeddings-v1.sqlite", cache_folder)
    assert embed(data.answers)[0] == pytest.approx(data.vectors.answers)


def test_downloaded_public_data_is_looked_for_where_it_was_kept(cache_folder):
    assert download.folder() == cache_folder / "public-v1"


def test_every_csv_keeps_its_columns_and_their_values():
    settings = Settings(length=12, starters=3, cost=0.8)
    race = run_race(settings, load_source(settings))
    with joblib.parallel_config("sequential"):
        tradeoff = sweep.fill(Tradeoff(), settings, None, ["paper"], 2)
    study = Experiment(settings, Size(30, 2), (2,), Size(30, 1), (2,))
    results = {name: task() for name, task in study.tasks().items()}
    curves = study.curves(results)
    made = {
        "library-agent": tables.library_table(race, race.agent),
        "trace": tables.trace_table(race),
        "curves": tradeoff_tables.curve_rows(tradeoff),
        "runs": tradeoff_tables.run_rows(tradeoff),
        "savings": tradeoff_tables.money_rows(Money.of(tradeoff, "paper", Prices(0.8, 1), "usd")),
    }
    of_regret = {
        "regret-slopes": regret_tables.slope_rows(curves),
        "regret-runs": regret_tables.regret_rows(curves),
        "regret-grid": regret_tables.grid_rows(study.cells(results)),
        "regret-w": regret_tables.metric_rows(curves),
    }
    versions = dict.fromkeys(made, tradeoff_tables.FORMAT_VERSION)
    versions |= dict.fromkeys(("library-agent", "trace"), tables.RACE_VERSION)
    files = {name: tables.to_csv(pd.DataFrame(made[name]), versions[name]) for name in made}
    files |= {name: regret_tables.as_csv(rows, settings) for name, rows in of_regret.items()}
    for name, content in files.items():
        new = pd.read_csv(io.BytesIO(content))
        for file in [STORED / f"gaset-{name}.csv", *LATER.glob(f"gaset-{name}.csv")]:
            old = pd.read_csv(file)
            assert (new["format_version"] >= old.pop("format_version")).all()
            pd.testing.assert_frame_equal(new[old.columns], old, rtol=1e-4, atol=1e-6, obj=name)


def test_a_report_names_its_version(tmp_path):
    with joblib.parallel_config("sequential"):
        printed("report", "--length", "5", "--epochs", "1", "--output", str(tmp_path / "a.html"))
    assert '<meta name="gaset-report-version" content="1">' in (tmp_path / "a.html").read_text(
        "utf-8"
    )
