"""One visitor's words never reach another's browser, unless their answer is reused for them."""

import pytest
from playwright.sync_api import expect

from tests.app_server import own_folders, serve
from tests.browser import new_page, settle, visit
from tests.files import csv_file
from tests.gaset_ui.browser.actions import part, upload
from tests.gaset_ui.browser.test_asking import ask, last_reply

UPLOADED = [(f"Is the quokka in room {n} awake?", f"Quokka {n} is asleep.") for n in range(30)]
SECRETS = (b"quokka", b"zebedee", b"marzipan")


def as_the_first_visitor(page):
    page.get_by_role("link", name="Ask", exact=True).click()
    ask(settle(page), "How do I turn on alerts for Zebedee?")
    page.get_by_label("You are the expert").fill("Tap the marzipan bell.")
    page.get_by_role("button", name="Save the answer").click()
    expect(last_reply(page)).to_contain_text("by a person")
    page.get_by_test_id("stSidebar").get_by_role("combobox").first.click()
    page.get_by_role("option", name="A lookup in the data").click()
    ask(settle(page), UPLOADED[3][0])
    expect(part(page, "reply")).to_have_count(2)
    settle(page)


@pytest.mark.parametrize("sharing", ["", "1", "held"])
def test_the_second_visitor_gets_none_of_the_firsts_words(open_page, browser, tmp_path, sharing):
    with serve(**own_folders(tmp_path), GASET_PUBLIC="1", GASET_SHARE_LIBRARY=sharing) as app:
        first = open_page("data?source=upload&preset=general", url=app.url)
        upload(first, csv_file(UPLOADED))
        expect(first.get_by_role("tab", name="Rows used (30)")).to_be_visible()
        settle(first)
        assert not list(tmp_path.rglob("embeddings-*"))
        as_the_first_visitor(first)

        second, received = new_page(browser), []
        second.on("websocket", lambda socket: socket.on("framereceived", received.append))
        second.on(
            "response", lambda r: r.request.resource_type == "xhr" and received.append(r.body())
        )
        visit(second, f"{app.url}ask")
        questions = ("How do I turn off alerts for him?", "Is the animal in room 3 asleep?")
        for count, question in enumerate(questions, 1):  # near the first one's, and not reused
            ask(second, question)
            expect(part(second, "reply")).to_have_count(count)
        settle(second).close()
        first.goto("about:blank")

    everything = b"".join(each if isinstance(each, bytes) else each.encode() for each in received)
    assert b"alerts for him" in everything
    assert [word for word in SECRETS if word in everything.lower()] == []
