import re

from playwright.sync_api import expect

from tests.browser import settle
from tests.gaset_ui.browser.actions import choose, has_colour, part, position, serious_faults

OURS = ".st-key-stage, .st-key-outline, .st-key-footer, .words"


def check_lesson(page, number):
    expect(page.locator(f"[data-lesson='{number}']")).to_be_visible()
    expect(page.get_by_role("heading", level=1)).to_contain_text(f"{number}. ")
    settle(page)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollHeight <= main.clientHeight")
    assert serious_faults(page, OURS) == []


def test_the_whole_tour(open_page):
    page = open_page("learn?source=medquad&cost=50")  # the visitor's settings play no part
    check_lesson(page, 1)
    page.locator(".entry").first.click()
    expect(part(page, "finding")).to_contain_text("Question 1: you reused")
    page.get_by_role("button", name="Pay 1").focus()
    for turn in range(2, 16):
        expect(page.get_by_text(f"Question {turn} of 15")).to_be_visible()
        page.keyboard.press("Enter")
    expect(part(page, "finding")).to_contain_text("The agent wins: your total is 14.")
    check_lesson(page, 1)
    page.keyboard.press("Enter")
    expect(page.get_by_text("Question 1 of 15")).to_be_visible()

    last_stops = {
        2: "“Always” pays for 100%",
        3: "At c = 10,",
        4: "Over both cases",
        5: "After 1,000 questions",
        6: "Trapped",
        7: "the best threshold",
        8: "its limit",
    }
    for number, words in last_stops.items():
        page.get_by_role("button", name="Next").click()
        check_lesson(page, number)
        before = part(page, "picture").inner_html()
        if part(page, "slider").is_visible():
            part(page, "slider").press("End")
        else:
            part(page, "choice").get_by_role("radio").last.check()
        expect(part(page, "finding")).to_contain_text(words)
        assert part(page, "picture").inner_html() != before
        expect(page).to_have_url(re.compile(f"lesson={number}&stop="))
    expect(page.get_by_role("button", name="Next")).to_be_disabled()


def test_links_keys_and_play_in_the_dark(open_page):
    page = open_page("learn?lesson=5&stop=99", theme="dark")
    expect(page.get_by_text("stop must be a whole number from 1 to")).to_be_visible()
    page.get_by_role("button", name="Play", exact=True).click()
    expect(part(page, "value")).to_have_text("3 questions")
    page.get_by_role("button", name="Pause").click()
    expect(page).to_have_url(re.compile("stop="))
    page.get_by_role("button", name="The formula").click()
    expect(page.locator(".katex-display").first).to_be_visible()
    page.keyboard.press("Escape")

    page.keyboard.press("PageDown")
    check_lesson(page, 6)
    part(page, "slider").fill("5")
    expect(page).to_have_url(re.compile("lesson=6&stop=6"))
    page.reload()
    expect(part(page, "value")).to_have_text("α = 0.5")
    paid = re.search(r"pays for (\S+),", part(page, "finding").inner_text())[1]
    page.get_by_role("link", name="in the Playground").click()
    expect(part(page, "finding")).to_contain_text(f"paid for {paid} of")

    page.get_by_role("link", name="Learn", exact=True).click()
    expect(part(page, "value")).to_have_text("α = 0.5")
    page.get_by_text("Why two bounds").click()
    check_lesson(page, 4)


def test_a_lessons_map_is_painted_and_follows_its_control(open_page):
    page = open_page("learn?lesson=2&stop=1")
    canvas, bad_fit = page.locator(".picture canvas"), (208, 28, 46)
    expect(part(page, "finding")).to_contain_text("“Never” pays")
    assert has_colour(canvas, bad_fit)
    part(page, "slider").press("End")
    expect(part(page, "finding")).to_contain_text("“Always” pays")
    assert not has_colour(canvas, bad_fit)
    assert has_colour(canvas, (86, 99, 115))  # the stars


def test_a_clicker_gives_the_whole_tour_whatever_has_the_focus(open_page):
    page = open_page()
    assert page.get_by_role("link", name="Take the tour").bounding_box()["y"] < 200
    page.get_by_role("link", name="Take the tour").click()
    slider, choice = part(page, "slider"), part(page, "choice").get_by_role("radio")
    before_the_key = {
        1: page.locator(".entry").first.click,
        2: slider.click,
        3: page.get_by_text("What c does", exact=False).first.click,  # in the outline
        4: choice.last.check,
        5: page.get_by_role("button", name="Play", exact=True).click,
        6: slider.focus,
        7: page.get_by_role("button", name="Next").focus,
        8: choice.last.check,
    }
    for number, act in before_the_key.items():
        expect(page.locator(f"[data-lesson='{number}']")).to_be_visible()
        settle(page), act()
        page.keyboard.press("PageDown" if number < 8 else "PageUp")
    expect(page.locator("[data-lesson='7']")).to_be_visible()
    for _ in range(5):  # none is dropped
        page.keyboard.press("PageUp")
    expect(page.locator("[data-lesson='2']")).to_be_visible()


def test_a_lessons_length_does_not_follow_to_other_data(open_page):
    page = open_page("learn?lesson=5")
    page.get_by_role("link", name="in the Playground").click()
    expect(page).to_have_url(re.compile("length="))
    choose(settle(page), "Questions", "Maternal")
    expect(position(page)).to_have_value("843")
