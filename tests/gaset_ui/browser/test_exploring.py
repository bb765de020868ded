"""Zoom, search, an entry, the switch and the wrong answers, in the app and in the report."""

from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from gaset.runs.loading import load_source
from gaset.runs.race import run_race
from gaset.settings.presets import OPENING
from gaset.style.colours import WRONG
from gaset.style.formatting import counted
from gaset_ui.cli import main
from tests.browser import new_page, visit
from tests.files import csv_file, npz_file
from tests.gaset_ui.browser.actions import go_to, has_colour, part, picture, position, upload
from tests.gaset_ui.browser.pointing import is_crossed, loneliest, place_of

SETTINGS = replace(OPENING, length=200)
QUERY = "?source=helpdesk&cost=0.5&length=200"
RED = list(bytes.fromhex(WRONG.light[1:]))


@pytest.fixture(scope="module")
def race():
    return run_race(SETTINGS, load_source(SETTINGS))


@pytest.fixture(scope="module", params=["app", "report"])
def opened(request, browser, profile, server, tmp_path_factory):
    """One page for all the tests, with a list of what it has sent and of its script's errors."""
    page, events = new_page(profile if request.param == "app" else browser), []
    page.emulate_media(reduced_motion="reduce")  # so that a zoom does not glide
    if request.param == "app":
        page.on("websocket", lambda socket: socket.on("framesent", events.append))
        visit(page, server.url + QUERY)
        page.wait_for_load_state("networkidle")
    else:
        file = tmp_path_factory.mktemp("report") / "report.html"
        options = ["--cost", "0.5", "--length", "200", "--epochs", "1", "--output", str(file)]
        assert main(["report", "helpdesk", *options]) == 0
        page.context.set_offline(True)
        page.goto(file.as_uri())
    page.on("pageerror", events.append)
    page.on("request", events.append)
    yield page, events
    page.close()


@pytest.fixture
def page(opened):
    page, events = opened
    events.clear()
    go_to(page, 200)
    part(page, "map").first.press("Escape")
    part(page, "map").first.press("0")
    page.get_by_role("group", name="Policy to list").get_by_text("Agent").click()
    part(page, "map").first.scroll_into_view_if_needed()
    yield page
    assert events == []


def pictures(page):
    """Once the maps have come to rest, and their labels with them."""
    page.wait_for_timeout(250)
    return part(page, "map").evaluate_all("maps => maps.map((map) => map.toDataURL())")


def results(race, lane, steps):
    paid, wrong = lane.trace.creates[steps].sum(), race.wrong(lane)[steps].sum()
    counts = f"{paid} paid, {len(steps) - paid - wrong} right, {wrong} wrong"
    return f"{counted(len(steps), 'question')}: {counts}"


def test_every_way_to_zoom_and_pan_moves_both_maps(page):
    canvas, whole = part(page, "map").first, pictures(page)
    box = canvas.bounding_box()
    x, y = box["x"] + 200, box["y"] + 100

    def wheel():
        page.mouse.move(x, y)
        page.keyboard.down("Control")
        page.mouse.wheel(0, -100)
        page.keyboard.up("Control")

    def drag():
        page.mouse.down()
        page.mouse.move(x + 40, y + 20, steps=2)
        page.mouse.up()

    def pinch():
        touch = page.context.new_cdp_session(page)
        for kind, gap in (("touchStart", 80), ("touchMove", 90), ("touchMove", 100)):
            fingers = [{"x": x + side * gap, "y": y, "id": 2 + side} for side in (-1, 1)]
            touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
        touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    seen = set(whole)
    keys = (lambda key=key: canvas.press(key) for key in ("ArrowDown", "-"))
    for move in (wheel, drag, pinch, page.get_by_role("button", name="Zoom in").click, *keys):
        move()
        now = pictures(page)
        assert seen.isdisjoint(now), move
        seen.update(now)
    expect(position(page)).to_have_value("200")  # a drag is no click
    page.get_by_role("button", name="Show the whole map").click()
    assert pictures(page) == whole


def test_the_race_plays_on_through_a_zoom(page):
    page.get_by_label("Speed").select_option("2")
    page.get_by_role("button", name="Play").click()
    page.get_by_role("button", name="Zoom in").click()
    expect(position(page)).not_to_have_value(position(page).input_value())
    expect(page.get_by_role("button", name="Pause")).to_be_visible()


def test_a_bare_wheel_scrolls_the_page(page):
    canvas, before = part(page, "map").first, pictures(page)
    canvas.hover()
    top = canvas.bounding_box()["y"]
    page.mouse.wheel(0, 120)
    page.wait_for_function(
        "([map, top]) => map.getBoundingClientRect().y < top", arg=[canvas.element_handle(), top]
    )
    assert pictures(page) == before


def test_search_marks_a_text_and_says_how_each_policy_did(page, race):
    whole, search = picture(page), page.get_by_role("searchbox", name="Find on the map")
    search.press_sequentially("ORDEr")  # R alone would make Streamlit rerun
    has_text = np.array(["order" in text.lower() for text in race.source.questions[12:]])
    expect(part(page, "found")).to_contain_text(
        [results(race, lane, np.flatnonzero(has_text)) for lane in race.lanes.values()]
    )
    wrong = race.wrong(race.baseline)
    found, other = (loneliest(race, 12 + np.flatnonzero(wrong & s)) for s in (has_text, ~has_text))
    assert [is_crossed(page, race, row, side=1) for row in (found, other)] == [True, False]

    search.fill("no such text")
    expect(part(page, "found")).to_contain_text(["0 questions"] * 2)
    assert not has_colour(part(page, "map").last, RED)
    search.fill("")
    assert picture(page) == whole


def test_an_entry_shows_every_question_that_it_served(page, race):
    trace, wrong = race.agent.trace, race.wrong(race.agent)
    served = np.where(trace.creates, -1, trace.entry_rows[trace.served])
    entry = loneliest(race, np.intersect1d(served[wrong], served[~wrong]))
    steps = np.flatnonzero(served == entry)
    page.mouse.click(*place_of(page, race, entry))
    expect(part(page, "found")).to_have_text(
        [
            f"“{race.source.questions[entry]}” served {len(steps)} questions: "
            f"{(~wrong[steps]).sum()} right, {wrong[steps].sum()} wrong",
            f"The same {results(race, race.baseline, steps)}",
        ]
    )
    wrong_first = sorted(steps, key=lambda step: not wrong[step])[:12]
    expect(part(page, "caseAsked")).to_have_text(
        [race.source.questions[12 + t] for t in wrong_first]
    )
    page.keyboard.press("Escape")
    expect(part(page, "found").first).to_be_hidden()


def test_the_switch_keeps_what_only_one_policy_got_wrong(page, race):
    ours, theirs = (race.wrong(lane) for lane in race.lanes.values())
    page.get_by_label("Only where they differ").check()
    expect(part(page, "found")).to_have_text(
        [results(race, lane, np.flatnonzero(ours != theirs)) for lane in race.lanes.values()]
    )
    one, both = (loneliest(race, 12 + np.flatnonzero(theirs & s)) for s in (~ours, ours))
    assert [is_crossed(page, race, row, side=1) for row in (one, both)] == [True, False]


def test_a_topics_wrong_answers_are_listed_and_open_their_decisions(page, race):
    source, trace, wrong = race.source, race.baseline.trace, race.wrong(race.baseline)
    page.get_by_role("group", name="Policy to list").get_by_text("Fixed-p").click()
    expect(part(page, "listTitle")).to_have_text(f"{wrong.sum()} wrong answers in 200 questions")
    part(page, "caseAsked").last.scroll_into_view_if_needed()
    expect(part(page, "caseAsked").nth(12)).to_be_attached()

    in_topic = np.array(source.topics[12:]) == "Delivery"
    steps = np.flatnonzero(wrong & in_topic)
    topic = part(page, "topics").get_by_role("button", name="Delivery")
    expect(topic).to_contain_text(f"{wrong[in_topic].mean():.0%}{len(steps)} of {in_topic.sum()}")
    topic.click()
    expect(part(page, "caseWanted")).to_have_text([source.answers[12 + t] for t in steps[:12]])
    served = source.answers[trace.entry_rows[trace.served[steps[0]]]]
    expect(part(page, "caseServed").first).to_have_text(served)
    part(page, "caseAsked").first.click()
    expect(position(page)).to_have_value(str(steps[0] + 1))
    expect(part(page, "served")).to_have_text(served)
    expect(part(page, "served")).to_be_in_viewport()


def test_right_to_left_text_runs_the_right_way(open_page):
    page, text = open_page(), "أين بطاقتي الجديدة؟"
    upload(page, csv_file([(f"{text} {n}", f"{text} {n}!") for n in range(6)]), npz_file(6))
    expect(part(page, "question")).to_contain_text(text)
    for element in (
        part(page, "question").locator("bdi"),
        part(page, "wanted"),
        part(page, "entry"),
    ):
        expect(element.first).to_have_css("direction", "rtl")
    expect(part(page, "question")).to_have_css("direction", "ltr")


@pytest.mark.parametrize("address", ["ask", "learn?lesson=2"])
def test_the_other_maps_zoom_too(open_page, address):
    page = open_page(address)
    canvas, zoom_in = page.locator(".map canvas"), page.get_by_role("button", name="Zoom in")
    expect(zoom_in).to_be_visible()
    before = canvas.evaluate("map => map.toDataURL()")
    zoom_in.click()
    page.wait_for_function(
        "([map, before]) => map.toDataURL() !== before", arg=[canvas.element_handle(), before]
    )
