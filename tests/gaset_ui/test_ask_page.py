from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

from gaset.live import import_export
from gaset.live.examples import TOURS
from gaset.live.library import Draft
from gaset.runs.loading import load_source
from gaset.runs.race import run_race
from gaset.settings import Settings
from gaset_io.errors import InputError
from gaset_io.locations import data_folder
from gaset_io.readers import File
from gaset_ui.shared import hosting, language_model
from tests.app_server import PATIENCE_SECONDS, ROOT
from tests.fake_openai import SERVER_ERROR, Reply, serving
from tests.gaset.live.agents import open_agent


@pytest.fixture
def server(monkeypatch):
    language_model.hosts_meter.cache_clear()
    with serving(monkeypatch) as server:
        yield server


def visit(**query):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=PATIENCE_SECONDS)
    app.query_params.update(query)
    app.switch_page("pages/ask.py").run()
    assert not app.exception
    return app


def ask(app, question):
    app.chat_input[0].set_value(question).run()
    assert not app.exception


def press(app, label):
    [button for button in app.button if button.label == label][-1].click().run()
    assert not app.exception


def shown(app):
    return " ".join(element.proto.body for element in app.get("html"))


def test_a_failure_keeps_the_question_and_the_cap_counts_the_judge(server):
    app = visit(cost="100")
    app.number_input("ask-cap").set_value(3)
    app.toggle("ask-judge").set_value(True)
    server.script = [SERVER_ERROR, Reply(text="Yes, if ripe."), Reply(text="NO")]
    ask(app, "Can I eat papaya?")
    assert "server error (500)" in app.run().error[0].value
    assert len(server.chats) == 1
    press(app, "Try again")
    ask(app, "Is papaya safe to eat?")
    captions = " ".join(caption.value for caption in app.caption)
    assert "The judge says it does not fit" in captions
    assert "3 of 3 calls, 84 tokens" in captions
    press(app, "This doesn’t fit")
    assert "cap on calls (3)" in app.error[0].value
    assert len(server.chats) == 3


@pytest.mark.parametrize("source", TOURS)
def test_the_examples_show_a_purchase_a_reuse_and_a_near_miss(source):
    app = visit() if source == "helpdesk" else visit(source=source, oracle="lookup")
    for question in TOURS[source]:
        press(app, question)
    replies = [
        html.proto.body for html in app.get("html") if "data-part='reply'" in html.proto.body
    ]
    assert [turn for turn, reply in enumerate(replies) if "Reused · free" in reply] == [1, 5]
    assert "where this question says" in replies[3] and "<mark>" in replies[3]
    assert all("Why?" in reply and "could not be checked" not in reply for reply in replies)
    assert ("New answer · paid" in replies[0], "<mark>" in replies[1]) == (True, True)


def test_a_bare_link_states_the_limit_and_its_preset_follows_the_sample():
    app = visit()
    assert "It estimates 0% wrong. Its limit is 5%, plus 6 answers" in shown(app)
    assert "pay 2" not in shown(app) and "medical device" not in shown(app)
    app.selectbox("control-source").set_value("maternal").run()
    assert "medical device" in shown(app)
    app.segmented_control("ask-preset").set_value("general").run()
    assert "medical device" not in shown(app)
    assert "medical device" in shown(visit(source="helpdesk"))


def test_a_bare_link_keeps_the_preset_that_a_model_s_answers_were_bought_under(server):
    ask(visit(preset="health"), "Where is the lift?")
    ask(visit(), "Where is the lift?")
    assert len(server.chats) == 1


def test_it_opens_safely_and_the_papers_rule_is_one_click_away():
    app = visit()
    ask(app, "Can I eat papaya?")
    press(app, "Save the answer")
    assert "answer is empty" in app.error[0].value
    next(area for area in app.text_area if "expert" in area.label).set_value("If ripe.")
    press(app, "Save the answer")
    assert app.dataframe[0].value["answer"].tolist() == ["If ripe."]
    app = visit(seed="1")
    assert "Reused" not in shown(app) and "If ripe." in shown(app)
    assert (app.toggle("ask-safe").value, app.session_state["settings"].rule) == (True, "paper")
    app.segmented_control("control-rule").set_value("paper").run()
    assert "even a sure misfit is reused" in " ".join(caption.value for caption in app.caption)
    assert not app.toggle("ask-safe").value


@pytest.mark.parametrize("link", [{"rule": "paper"}, {"cost": "2"}, {"max_wrong": "0.1"}])
def test_a_link_that_names_a_rule_keeps_its_meaning(link):
    app = visit(**link).run()
    rule, setting = ("budget", "max_wrong") if "max_wrong" in link else ("paper", "cost")
    assert app.segmented_control("control-rule").value == rule
    assert app.select_slider[0].key == f"control-{setting}"


def test_coming_from_another_page_it_opens_safely_and_leaves_that_pages_settings():
    app = AppTest.from_file(ROOT / "app.py", default_timeout=PATIENCE_SECONDS)
    app.query_params["cost"] = "7"
    app.switch_page("pages/data.py").run()
    app.query_params["cost"] = "7"
    app.switch_page("pages/ask.py").run()
    assert (app.toggle("ask-safe").value, app.session_state["settings"].cost) == (True, 7)


def test_the_consent_names_the_server_that_the_text_would_go_to(server):
    app = visit(embedder="openai")
    assert "127.0.0.1" in app.info[0].value.replace("\\", "")
    assert server.requests == []


def test_a_repeat_can_be_bought_again_by_a_click_or_by_its_age(server):
    server.script = [Reply(text=f"Answer {number}") for number in range(3)]
    app = visit()
    for _ in range(2):
        ask(app, "Where is the lift?")
    press(app, "Buy a new answer")
    assert app.dataframe[0].value["answer"].tolist() == ["Answer 1"]
    app = visit(max_age="0", preset="general")
    ask(app, "Where is the lift?")
    assert "past the greatest age" in shown(app)
    assert app.dataframe[0].value["answer"].tolist() == ["Answer 2"]


@pytest.mark.parametrize(
    ("seen", "expected"),
    [([{"X-Real-IP": "10.0.0.1"}, {}], True), ([{"Host": "localhost"}, {}], False), ([{}], True)],
)
def test_headers_that_cannot_be_read_make_no_visitor_an_owner(monkeypatch, seen, expected):
    monkeypatch.setattr(hosting.st, "session_state", {})
    for headers in seen:
        monkeypatch.setattr(hosting.st, "context", SimpleNamespace(headers=headers, url="/ask"))
        assert hosting.is_public() == expected


def test_beyond_loopback_each_visitor_is_alone_and_brings_a_key(server, monkeypatch, tmp_path):
    ask(visit(), "The host’s own question")
    before = {file: file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()}
    monkeypatch.setenv("GASET_PUBLIC", "1")
    app = visit(oracle="model")
    assert "host’s own" not in shown(app)
    ask(app, "Where is the lift?")
    assert "needs an API key" in app.error[0].value
    app.text_input("key-field-ask").set_value("sk-the-visitors").run()
    press(app, "Try again")
    assert "An answer to: Where is the lift?" in shown(app)
    assert [request.key for request in server.requests[1:]] == ["sk-the-visitors"]
    assert "lift" not in shown(visit())
    assert {file: file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()} == before


def test_a_host_can_share_the_library_and_a_capped_key(server, monkeypatch):
    for name in ("PUBLIC", "SHARE_LIBRARY", "SHARE_KEY", "SHARED_CALLS"):
        monkeypatch.setenv(f"GASET_{name}", "1")
    ask(visit(), "Where is the lift?")
    app = visit(cost="0", preset="general")
    assert "lift" not in shown(app)
    assert not app.dataframe
    ask(app, "where is the lift")
    assert "An answer to: Where is the lift?" in shown(app)
    ask(app, "Where are the stairs?")
    assert "the host’s" in app.error[0].value
    ask(app, "I am bleeding heavily")
    assert "seek care now" in shown(app)
    assert len(server.chats) == 1
    monkeypatch.setenv("GASET_SHARE_LIBRARY", "held")
    app.selectbox("ask-oracle").set_value("person").run()
    next(area for area in app.text_area if "expert" in area.label).set_value("Behind you.")
    press(app, "Save the answer")
    assert "Held for approval" in shown(app)


def test_a_damaged_library_is_refused_and_a_temporary_one_offered():
    path = data_folder() / "library.sqlite"
    path.parent.mkdir(parents=True)
    path.write_bytes(b"not a database")
    app = visit(oracle="lookup")
    assert "library.sqlite" in app.error[0].value
    press(app, "Use a temporary library for now")
    press(app, "The sample’s FAQs")
    assert len(app.dataframe[0].value) == 12
    assert path.read_bytes() == b"not a database"


def test_hold_approve_edit_retire_and_the_prompt(server):
    app = visit(hold="true")
    app.text_area("ask-prompt-health").set_value("Answer in French.").run()
    app = visit(hold="true")
    ask(app, "Where is the lift?")
    assert server.chats[0]["messages"][0]["content"] == "Answer in French."
    assert app.dataframe[0].value["status"].tolist() == ["held"]
    press(app, "Approve")
    for button, expected in (("Save changes", [["Left.", "in use"]]), ("Retire", [])):
        app.selectbox("ask-entry").select_index(0).run()
        next(area for area in app.text_area if area.label == "Answer").set_value("Left.")
        press(app, button)
        tables = [table.value[["answer", "status"]] for table in app.dataframe]
        assert [row for table in tables for row in table.to_numpy().tolist()] == expected


def test_an_export_is_safe_in_a_spreadsheet_and_imports_as_it_was():
    drafts = [Draft("=SUM(A1)", "- one\n- two"), Draft("'quoted'", "NA", held=True)]
    library = open_agent().library
    library.add(drafts)
    content = import_export.exported(library.contents)
    assert b",'=SUM(A1)," in content
    assert import_export.imported(File("mine.csv", content), already=0) == (drafts, 0)
    assert not any(library.add(drafts))
    with pytest.raises(InputError, match="room for 1"):
        import_export.imported(File("mine.csv", content), already=import_export.MOST_ENTRIES - 1)


def test_a_playground_run_can_be_the_start():
    settings = Settings(length=60)
    race, library = run_race(settings, load_source(settings)), open_agent().library
    library.start_again(import_export.library_of(race, library.embedder))
    wanted = {race.source.questions[row] for row in race.agent.trace.entry_rows}
    assert {entry.question for entry in library.contents.in_use} == wanted
