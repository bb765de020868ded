import re

import numpy as np
import pytest
from playwright.sync_api import expect

from benchmarks.browser import visit
from gaset import verdict
from gaset.formatting import amount
from gaset.loading import load_source
from gaset.race import run_race
from gaset.settings import Settings
from tests.gaset_ui.browser.actions import go_to, part, picture, play_to_the_end, position


@pytest.fixture(scope="module")
def race():
    return run_race(Settings(), load_source(Settings()))


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_first_screen(open_page, race, theme):
    page = open_page(theme=theme)
    expect(part(page, "finding")).to_have_text(verdict.finding(race))
    expect(page.locator(".player.dark")).to_have_count(int(theme == "dark"))
    for selector in (".finding", ".lane canvas", ".scores", ".transport"):
        assert page.locator(selector).count()
        for element in page.locator(selector).all():
            expect(element).to_be_in_viewport(ratio=1)
    expect(page.get_by_text("Model-written. Not medical advice.")).to_be_in_viewport()


@pytest.mark.parametrize("source", ["maternal", "synthetic"])
def test_it_plays_to_pythons_scores_without_the_server(open_page, source):
    settings = Settings(source=source)
    race = run_race(settings, load_source(settings))
    page, sent = open_page(), []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    page.goto(f"{page.url}?source={source}")
    page.get_by_text("About this run").wait_for()
    before = len(sent)
    play_to_the_end(page, len(race.source.stream))
    assert len(sent) == before > 0
    traces = [lane.trace for lane in race.lanes.values()]
    expect(part(page, "created")).to_have_text([f"{trace.created:,}" for trace in traces])
    expect(page.locator(".scores [data-part=total]")).to_have_text(
        [amount(trace.total(settings.cost)) for trace in traces]
    )


def test_the_keyboard_drives_it(open_page):
    page = open_page()
    for key, expected in [
        *(("Home", 0), ("ArrowLeft", 0), ("ArrowRight", 1)),
        *(("Shift+ArrowRight", 11), ("ArrowLeft", 10)),
    ]:
        page.keyboard.press(key)
        expect(position(page)).to_have_value(str(expected))
    page.keyboard.press("+")
    expect(page.get_by_label("Speed")).to_have_value("50")
    page.keyboard.press("Space")
    expect(position(page)).not_to_have_value("10")
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Play")).to_be_visible()

    page.get_by_label("Search the library").press("Space")
    expect(page.get_by_label("Search the library")).to_have_value(" ")
    expect(page.get_by_role("button", name="Play")).to_be_visible()


def test_motion_is_continuous_within_one_question(open_page):
    page = open_page()
    go_to(page, 100)
    page.get_by_label("Speed").select_option("0.5")
    page.get_by_role("button", name="Play").click()
    frames = part(page, "map").first.evaluate(
        """async (map) => {
          const frames = new Set();
          for (let i = 0; i < 10; i++) {
            await new Promise(requestAnimationFrame);
            frames.add(map.toDataURL());
          }
          return frames.size;
        }"""
    )
    assert frames >= 8


def test_scrubbing_back_leaves_no_marks(open_page):
    page = open_page()
    go_to(page, 50)
    early = picture(page)
    go_to(page, 700)
    assert picture(page) != early
    go_to(page, 50)
    assert picture(page) == early


def test_why_shows_this_steps_numbers(open_page, race):
    page, trace, source = open_page(), race.agent.trace, race.source
    step = next(t for t in range(100, 843) if trace.losses[t] > 0.1 and trace.coin[t] > 0.01)
    position(page).fill(str(step + 1))
    position(page).press("Enter")
    lower, upper = trace.lcb[step, 0], trace.ucb[step, 0]
    rows = trace.entry_rows[trace.candidates[step]]
    expect(part(page, "entry")).to_have_text([source.questions[row] for row in rows])
    expect(part(page, "bounds").first).to_have_text(f"{lower:.3f} to {upper:.3f}")
    expect(part(page, "formula")).to_contain_text(f"{upper:.3f} ÷ 2 = {upper / 2:.3f}")
    expect(part(page, "coin")).to_contain_text(f"{trace.coin[step]:.3f} is not below")
    expect(part(page, "served")).to_have_text(source.answers[rows[0]])
    expect(part(page, "wanted")).to_have_text(source.answers[12 + step])
    page.get_by_role("group", name="Policy to explain").get_by_text("Baseline").click()
    expect(part(page, "formula")).to_contain_text("whatever the question")


def test_a_point_shows_its_text_and_opens_its_reasons(open_page, race):
    page = open_page()
    row = race.source.positions[:, 0].argmin()
    heights = race.source.positions[:, 1]
    up = float((heights[row] - heights.min()) / np.ptp(heights))
    box = part(page, "map").first.bounding_box()
    page.mouse.click(box["x"] + 12, box["y"] + 14 + (1 - up) * (box["height"] - 28))
    tip = page.get_by_role("tooltip")
    number = int(re.search(r"Question (\d+)", tip.inner_text())[1])
    expect(tip).to_contain_text(race.source.questions[11 + number])
    expect(position(page)).to_have_value(str(number))


def test_the_smallest_run(open_page):
    page = open_page("?source=synthetic&length=1&starters=0")
    expect(part(page, "formula")).to_contain_text("library is empty")
    assert "NaN" not in page.locator(".player").inner_text()


def test_why_shows_look_aheads_sum(open_page):
    settings = Settings(rule="lookahead", baseline="best", length=200, feedback=0.5, cost=1)
    race = run_race(settings, load_source(settings))
    trace = race.agent.trace
    step = next(t for t in range(200) if trace.creates[t] and trace.saving[t] > 0.01)
    page = open_page(f"?rule=lookahead&baseline=best&length=200&feedback=0.5&cost=1&at={step + 1}")
    now, later = trace.ucb[step, 0], trace.saving[step]
    expect(part(page, "formula")).to_have_text(
        f"mismatch now {now:.3f} + saving later {later:.3f} = {now + later:.3f}"
    )
    expect(part(page, "coin")).to_have_text("above c = 1, so pay for a new answer")
    expect(part(page, "name")).to_have_text([lane.name for lane in race.lanes.values()])
    expect(page.get_by_text("GASet’s extension. No regret proof.")).to_be_visible()


def test_moving_c_does_not_send_the_questions_again(open_page, race):
    page, received = open_page(), []
    page.on("websocket", lambda socket: socket.on("framereceived", received.append))
    visit(page, page.url)
    assert any(b"answerOf" in frame for frame in received)
    received.clear()
    page.get_by_role("slider", name="Cost of a new answer").press("ArrowLeft")
    expect(part(page, "finding")).not_to_have_text(verdict.finding(race))
    assert any(b"sceneId" in frame for frame in received)
    assert not any(b"answerOf" in frame for frame in received)
