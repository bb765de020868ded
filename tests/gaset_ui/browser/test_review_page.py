import csv

import pytest
from playwright.sync_api import expect

from gaset_io import sample
from gaset_io.readers import File
from tests import fake_openai
from tests.app_server import own_folders, serve
from tests.browser import settle
from tests.files import csv_file
from tests.gaset_ui.browser.actions import part, serious_faults, upload
from tests.gaset_ui.browser.test_savings_page import MARKUP, download
from tests.reviewing import card, rate, wait_for_the_runs

REWORDED, GROUPS = sample.text("reworded"), sample.text("helpdesk").answers
QUERY = "savings?source=upload&embedder=hashing&compare_by=words&max_wrong=0.2"


def reworded_log(name):
    """The browser keeps ratings by a log's content, so each test has its own."""
    rows = zip(REWORDED.questions[:250], REWORDED.answers, strict=False)
    return csv_file([(q, f"{MARKUP} {answer} {name}") for q, answer in rows], name=name)


def reviewing(open_page, name, **where):
    page = open_page(QUERY, **where)
    upload(page, reworded_log(name))
    expect(part(page, "finding")).to_contain_text("of 250 questions could be answered")
    return wait_for_the_runs(page)


def test_an_upload_is_reviewed_by_keyboard_and_the_ratings_are_never_lost(open_page, tmp_path):
    page = reviewing(open_page, "keys.csv")
    finding = part(page, "finding")
    expect(part(page, "served")).to_contain_text(MARKUP)
    expect(page.get_by_role("button", name="Yes")).to_be_in_viewport(ratio=1)
    assert serious_faults(page, "[data-testid=stMain]") == []

    first = card(page)
    page.keyboard.press("s")
    assert card(page) != first
    page.keyboard.press("u")
    assert card(page) == first
    rate(page, GROUPS, 25)
    expect(finding).to_contain_text("On 25 ratings from a person")
    said = part(wait_for_the_runs(page), "finding").inner_text()
    assert said in download(page, "Report", tmp_path).read_text("utf-8")
    tolerance = page.get_by_text("The ratings chose a tolerance").inner_text().split()[-1][:-1]

    page.get_by_role("link", name="Playground", exact=True).click()
    expect(
        page.get_by_text(f"The tolerance, {tolerance}, was chosen by 25 ratings")
    ).to_be_visible()
    settle(page).get_by_role("link", name="See the review").click()
    expect(finding).to_have_text(said)
    page.get_by_role("slider", name="Limit on wrong answers").press("ArrowLeft")
    expect(part(page, "reason")).to_contain_text("limit of 15%")
    expect(finding).to_contain_text("On 25 ratings")

    wait_for_the_runs(page).reload()
    upload(settle(page), File("renamed.csv", reworded_log("keys.csv").content))
    expect(finding).to_contain_text("On 25 ratings")
    assert page.evaluate("window.ran") is None

    wait_for_the_runs(page).reload()  # another log, under the same name
    upload(settle(page), File("keys.csv", reworded_log("other.csv").content))
    expect(finding).to_contain_text("of 250 questions could be answered")


def test_keys_reach_the_card_alone_and_an_audit_leads_until_it_lapses(open_page):
    page = reviewing(open_page, "checked.csv")
    finding, first = part(page, "finding"), card(page)
    page.get_by_role("button", name="Save or load").click()
    expect(page.get_by_text("Load ratings")).to_be_visible()
    page.keyboard.press("y"), page.keyboard.press("Escape")
    expect(page.get_by_text("Load ratings")).to_be_hidden()
    assert card(page) == first
    page.get_by_role("combobox", name="Questions").focus()
    for key in "yn" * 6:  # none is dropped
        page.keyboard.press(key)
    expect(finding).to_contain_text("On 12 ratings")
    rate(wait_for_the_runs(page), GROUPS, 18)
    expect(finding).to_contain_text("On 30 ratings")

    wait_for_the_runs(page).get_by_role("button", name="Audit").click()
    expect(part(page, "count")).to_contain_text("Audit: 0 of")
    rate(page, GROUPS, 3)
    expect(finding).to_contain_text("By a person’s check of 3 random reuses")
    page.get_by_role("slider", name="Limit on wrong answers").press("ArrowRight")
    expect(page.get_by_text("The audit has lapsed").first).to_be_visible()
    expect(finding).to_contain_text("ratings from a person")


def test_a_log_of_questions_alone_is_still_rated_after_a_reload(open_page):
    log = csv_file([[question] for question in REWORDED.questions[:250]], ["question"])
    page = open_page(QUERY)
    upload(page, log)
    wait_for_the_runs(page).get_by_role("button", name="Review").click()
    rate(wait_for_the_runs(page), GROUPS, 5)
    expect(part(page, "finding")).to_contain_text("On 5 ratings")
    wait_for_the_runs(page).reload()
    upload(settle(page), log)
    expect(part(page, "finding")).to_contain_text("On 5 ratings")
    expect(wait_for_the_runs(page).get_by_role("columnheader", name="Wanted")).to_have_count(0)


def test_a_colleague_fills_in_the_file_and_another_logs_is_refused(open_page, tmp_path):
    page = reviewing(open_page, "file.csv")
    page.get_by_role("button", name="Save or load").click()
    with download(page, "Ratings as CSV", tmp_path).open(encoding="utf-8-sig", newline="") as file:
        cards = [row | {"verdict": "RIGHT"} for row in csv.DictReader(file)]
    filled = csv_file([row.values() for row in cards], list(cards[0]), name="ratings.csv")

    def load(file):
        content = {"name": file.name, "mimeType": "text/csv", "buffer": file.content}
        page.get_by_test_id("stPopoverBody").locator("input[type=file]").set_input_files(content)

    load(filled)
    expect(part(page, "finding")).to_contain_text("On 60 ratings")
    other = filled.content.replace(b"file.csv", b"theirs.csv").replace(b"\n", b"\n99")
    settle(page), load(File("other.csv", other.removesuffix(b"99")))
    expect(page.get_by_role("alert").filter(has_text="was rated on")).to_be_visible()
    expect(part(page, "finding")).to_contain_text("On 60 ratings")


@pytest.fixture
def model_and_app(tmp_path):
    with (
        fake_openai.serving() as model,
        serve(**own_folders(tmp_path), **model.environment) as app,
    ):
        yield model, app


def test_the_model_rates_within_the_cap_and_a_person_overrules_it(model_and_app, open_page):
    model, app = model_and_app
    model.default, model.script = fake_openai.Reply(text="YES"), [fake_openai.SERVER_ERROR]
    page = reviewing(open_page, "model.csv", url=app.url)
    page.get_by_role("button", name="Let a model rate").click()
    expect(page.get_by_text("This makes 25 calls to the model")).to_be_visible()
    assert model.chats == []
    page.get_by_role("button", name="Send 25 cards").click()
    expect(page.get_by_text("The model gave 24 verdicts of 25")).to_be_visible()
    expect(part(page, "finding")).to_contain_text("On 24 ratings from a model")
    assert len(model.chats) == 25

    page.keyboard.press("Escape")
    expect(page.get_by_test_id("stPopoverBody")).to_be_hidden()
    for key in "yyn":  # the first is the card whose call failed
        card(page), page.keyboard.press(key)
    expect(page.get_by_text("A person checked 2, and agreed with 1.").first).to_be_visible()
    expect(part(page, "finding")).to_contain_text("3 ratings from a person and 22 from a model")


def test_a_models_verdicts_outlast_a_closed_review_a_new_seed_and_a_reload(
    model_and_app, open_page
):
    model, app = model_and_app
    model.default = fake_openai.Reply(text="YES", delay=0.15)
    page = reviewing(open_page, "paid.csv", url=app.url)
    page.get_by_text("More", exact=True).click()
    page.get_by_role("button", name="Let a model rate").click()
    page.get_by_role("button", name="Send 25 cards").click()
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Close the review").click()
    seed = page.get_by_role("spinbutton", name="Seed")
    seed.fill("1"), seed.press("Enter")
    expect(part(page, "finding")).to_contain_text("25 ratings from a model")
    wait_for_the_runs(page).reload()
    upload(settle(page), reworded_log("paid.csv"))
    expect(part(page, "finding")).to_contain_text("25 ratings from a model")
    assert len(model.chats) == 25
