"""The embedder, as commands and pages offer it."""

import io
import sys

import pytest
from streamlit.testing.v1 import AppTest

from gaset_io import public
from gaset_io.embedders import minilm
from gaset_io.errors import InputError
from gaset_ui.cli import main
from gaset_ui.shared import hosting
from tests import fake_openai
from tests.files import csv_file

SMALL = ["compare", "--length", "5", "--embedder", "openai"]


@pytest.fixture
def server(monkeypatch):
    with fake_openai.serving(monkeypatch) as server:
        yield server


@pytest.fixture
def no_model(monkeypatch):
    def fail():
        raise InputError("The embedding model could not be downloaded.")

    monkeypatch.setattr(minilm, "load", fail)


def test_a_command_sends_nothing_without_yes(server, capsys):
    assert main(SMALL) == 2
    refusal = capsys.readouterr().err
    assert (refusal.count("\n"), "--yes" in refusal, server.requests) == (1, True, [])
    assert main([*SMALL, "--yes"]) == 0
    assert f"send {len(server.batches[0])} texts" in refusal
    assert main([*SMALL, "--epoch", "1"]) == 0  # all cached, so there is nothing to ask
    assert len(server.requests) == 1


@pytest.mark.parametrize(("typed", "requests"), [("y\n", 1), ("\n", 0), ("", 0)])
def test_on_a_terminal_it_asks(server, monkeypatch, capsys, typed, requests):
    monkeypatch.setattr(sys, "stdin", io.StringIO(typed))
    for stream in (sys.stdin, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    assert main(SMALL) == (0 if requests else 2)
    assert len(server.requests) == requests
    assert "Send them?" in capsys.readouterr().err


def test_a_command_offers_the_fallback_and_never_swaps_it_in(no_model, tmp_path, capsys):
    path = tmp_path / "faq.csv"
    path.write_bytes(csv_file().content)
    assert main(["compare", str(path)]) == 2
    assert "--embedder hashing" in capsys.readouterr().err
    assert main(["compare", str(path), "--embedder", "hashing"]) == 0
    assert "Hashed word parts" in capsys.readouterr().out


def embedding_page():
    import streamlit as st

    from gaset_io.readers import read_files
    from gaset_ui.shared import sources, state
    from tests.files import csv_file

    settings = state.current_settings("data")
    if dataset := sources.fully_embedded(read_files([csv_file()]), settings, st.empty()):
        st.text(f"{dataset.embedder}: {len(dataset.vectors.answers)}")


def source_page():
    import streamlit as st

    from gaset_ui.shared import sources, state

    settings = state.current_settings("playground")
    st.session_state["source"] = sources.current_source(settings, st.empty())
    st.text(sources.shown(settings)[0].embedder)


def opened(page, **query):
    app = AppTest.from_function(page, default_timeout=60)
    app.query_params.update(query)
    return app.run()


def click(app, label):
    return next(button for button in app.button if label in button.label).click().run()


def test_a_page_offers_the_fallback_and_never_swaps_it_in(no_model):
    app = opened(embedding_page)
    assert "could not be downloaded" in app.error[0].value and not app.text
    assert click(app, "word parts").text[0].value.endswith("characters: 8")


@pytest.mark.parametrize("is_public", [False, True])
def test_only_the_owner_sees_the_servers_folders(monkeypatch, tmp_path, is_public):
    monkeypatch.setattr(hosting, "is_public", lambda: is_public)
    monkeypatch.setattr(public, "_parsed", {})
    monkeypatch.setenv("GASET_DATA_MIRROR", str(tmp_path / "nowhere"))
    message = opened(source_page, source="vira").error[0].value.replace("\\", "")
    assert "could not be fetched" in message
    assert (tmp_path.name in message) != is_public


def test_consent_covers_a_retry_but_no_other_text(server):
    server.script = [fake_openai.NO_QUOTA]
    app = opened(source_page, source="ads", embedder="openai", length="5")
    assert (app.text[0].value, server.requests) == ("auto", [])
    assert "quota" in click(app, "Send and embed").error[0].value
    assert click(app, "Try again").text[0].value == "openai"
    app.query_params["seed"] = "1"
    assert "Send this text?" in app.run().info[0].value
    assert len(server.requests) == 2


@pytest.mark.parametrize(("shared", "offer"), [("", "needs an API key"), ("1", "Send this text?")])
def test_strangers_get_the_hosts_key_only_if_it_is_shared(server, monkeypatch, shared, offer):
    monkeypatch.setattr(hosting, "is_public", lambda: True)
    monkeypatch.setenv("GASET_SHARE_KEY", shared)
    assert offer in opened(embedding_page, embedder="openai").info[0].value


def test_the_key_can_come_from_secrets(server, monkeypatch):
    monkeypatch.delenv("OPENAI_API_KEY")
    monkeypatch.setattr(hosting, "is_public", lambda: False)
    app = AppTest.from_function(embedding_page, default_timeout=60)
    app.secrets["OPENAI_API_KEY"] = "from-secrets"
    app.query_params["embedder"] = "openai"
    click(app.run(), "Send and embed")
    assert server.requests[0].key == "from-secrets"


def test_visitors_with_the_same_settings_hold_one_source():
    first, second, other = (opened(source_page, seed=seed) for seed in "556")
    assert first.session_state["source"] is second.session_state["source"]
    assert first.session_state["source"] is not other.session_state["source"]
