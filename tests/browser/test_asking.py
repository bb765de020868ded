from playwright.sync_api import expect

from benchmarks.harness import own_folders, serve, settle
from tests.browser.actions import part
from tests.fake_openai import Reply, serving

QUESTION = "Is it safe to eat papaya while pregnant?"
PARAPHRASE = "Can I eat papaya during pregnancy?"
MARKUP = "![x](/stolen.png) <img src=/stolen.png> <b>$5 or $10</b> **Ripe** is fine."


def ask(page, question):
    box = page.get_by_placeholder("Ask a question")
    box.fill(question)
    box.press("Enter")


def thumb_down(page):
    return page.get_by_role("radio", name="Thumbs down")


def last_reply(page):
    return part(page, "reply").last


def test_a_model_and_a_person_each_fill_a_library_that_outlives_a_restart(open_page, tmp_path):
    """The first server has a key; the second has none; the third only shows what is left."""
    folders = own_folders(tmp_path)
    with serving() as model:
        with serve(**folders, **model.environment) as app:
            page = open_page("ask", url=app.url)
            model.script = [Reply(text=MARKUP, delay=1.5)]
            page.get_by_role("button", name=QUESTION).click()
            expect(page.get_by_text("Waiting for the reply")).to_be_visible()
            page.get_by_placeholder("Search questions and answers").fill("papaya")  # a rerun
            expect(last_reply(page)).to_contain_text("New answer")
            expect(last_reply(page)).to_contain_text(MARKUP)
            expect(last_reply(page).locator("img, .katex")).to_have_count(0)
            paraphrase_and_rate(page, PARAPHRASE, QUESTION)
            expect(page.get_by_text("1 of 25 calls, 42 tokens")).to_be_visible()
            assert page.get_by_placeholder("Ask a question").bounding_box()["y"] < 700
            page.goto("about:blank")

        with serve(**folders, OPENAI_BASE_URL=model.url) as app:
            page = open_page("ask", url=app.url)
            expect_it_all(page, [MARKUP, MARKUP], spent="2")
            page.get_by_role("button", name="Start again").click()
            page.get_by_role("button", name="Start from nothing").click()
            expect(part(page, "finding")).to_contain_text("The library is empty")
            page.keyboard.press("Escape")
            ask(page, "How do I turn on alerts?")
            page.get_by_label("You are the expert").fill("Tap the bell.")
            page.get_by_role("button", name="Save the answer").click()
            expect(last_reply(page)).to_contain_text("by a person")
            paraphrase_and_rate(page, "How do I turn off alerts?", "How do I turn on alerts?")
            ask(page, "my baby has stopped moving")
            expect(page.get_by_role("alert").filter(has_text="seek care now")).to_be_in_viewport()
            page.goto("about:blank")

        with serve(**folders, **model.environment) as app:
            page = open_page("ask", url=app.url)
            expect_it_all(page, ["Tap the bell.", "Tap the bell."], spent="2")
            assert len(model.chats) == 1
            page.get_by_role("button", name="This doesn’t fit").dblclick()
            expect(last_reply(page)).to_contain_text("An answer to: How do I turn off alerts?")
            expect(part(settle(page), "spent")).to_have_text("4")
            assert len(model.chats) == 2
            page.goto("about:blank")


def paraphrase_and_rate(page, paraphrase, original):
    ask(settle(page), paraphrase)
    expect(last_reply(page)).to_contain_text(f"Reused · free Written for “{original}”")
    thumb_down(settle(page)).click()
    expect(part(page, "finding")).to_contain_text("1 reused answer did not fit")


def expect_it_all(page, answers, spent):
    expect(part(page, "reply").locator(".answer")).to_have_text(answers)
    expect(thumb_down(page)).to_be_checked()
    expect(part(page, "spent")).to_have_text(spent)
    expect(page.get_by_role("img", name="A map of the library: 1 answer")).to_be_visible()
