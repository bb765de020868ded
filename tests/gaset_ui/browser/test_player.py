import re

import numpy as np
import pytest
from playwright.sync_api import expect

from gaset.runs import verdict
from gaset.runs.loading import load_source
from gaset.runs.race import run_race
from gaset.settings import Settings
from gaset.settings.presets import OPENING
from gaset.style.colours import BLUE
from gaset.style.formatting import amount, percent
from gaset.web.maps.shading import shade
from tests.browser import visit
from tests.gaset_ui.browser.actions import go_to, part, picture, play_to_the_end, position
from tests.gaset_ui.browser.pointing import aspect_of, colour_on, is_crossed, loneliest, place_of


@pytest.fixture(scope="module")
def race():
    return run_race(OPENING, load_source(OPENING))


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_first_screen(open_page, race, theme):
    page = open_page(theme=theme)
    expect(part(page, "finding")).to_have_text(verdict.finding(race))
    expect(page.locator(".player.dark")).to_have_count(int(theme == "dark"))
    for selector in (".finding", ".lane canvas", ".shares", ".bar", ".explore", ".transport"):
        assert page.locator(selector).count()
        for element in page.locator(selector).all():
            expect(element).to_be_in_viewport(ratio=1)
    expect(page.get_by_text("Model-written. A made-up online shop.")).to_be_in_viewport()


@pytest.mark.parametrize("source", ["maternal", "synthetic"])
def test_it_plays_to_pythons_scores_without_the_server(open_page, source):
    settings = Settings(source=source)
    race = run_race(settings, load_source(settings))
    page, sent = open_page(), []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    page.goto(f"{page.url.partition('?')[0]}?source={source}")
    page.get_by_text("About this run").wait_for()
    before = len(sent)
    play_to_the_end(page, len(race.source.stream))
    assert len(sent) == before > 0
    traces = [lane.trace for lane in race.lanes.values()]
    expect(part(page, "created")).to_have_text([f"{trace.created:,}" for trace in traces])
    tallies = [race.tally(lane) for lane in race.lanes.values()]
    expect(part(page, "right")).to_have_text([f"{tally.right:,}" for tally in tallies])
    expect(part(page, "wrong")).to_have_text([f"{tally.wrong:,}" for tally in tallies])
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
    expect(part(page, "formula")).to_contain_text(f"{upper:.3f} ÷ 0.5 = {upper / 0.5:.3f}")
    expect(part(page, "coin")).to_contain_text(f"{trace.coin[step]:.3f} is not below")
    expect(part(page, "servedNote")).to_have_text(f"✕ wrong, mismatch {trace.losses[step]:.3f}")
    expect(part(page, "measure")).to_have_text("Average mismatch of such questions")
    expect(part(page, "served")).to_have_text(source.answers[rows[0]])
    expect(part(page, "wanted")).to_have_text(source.answers[12 + step])
    page.get_by_role("group", name="Policy to explain").get_by_text("Fixed-p").click()
    expect(part(page, "formula")).to_contain_text("whatever the question")


def test_a_point_shows_its_text_and_opens_its_reasons(open_page, race):
    page = open_page()
    row = loneliest(race, 12 + np.flatnonzero(race.wrong(race.agent)))
    page.mouse.click(*place_of(page, race, row))
    tip = page.get_by_role("tooltip")
    expect(tip).to_contain_text(race.source.questions[row])
    expect(tip).to_contain_text("Wrongly reused")
    expect(position(page)).to_have_value(str(row - 11))


def test_the_bars_follow_the_race(open_page, race):
    page = open_page()
    for count in (40, 1500):
        go_to(page, count)
        for lane, bar in zip(race.lanes.values(), part(page, "bar").all(), strict=True):
            paid, wrong = lane.trace.creates[:count].mean(), race.wrong(lane)[:count].mean()
            widths = np.array([each.bounding_box()["width"] for each in bar.locator("i").all()])
            assert widths / widths.sum() == pytest.approx(
                [paid, 1 - paid - wrong, wrong], abs=0.002
            )
        expect(part(page, "wrongShare").last).to_have_text(percent(wrong))


def test_a_wrong_reuse_shows_over_the_star_of_the_same_question(open_page, race):
    page, places = open_page(), race.source.positions[12:]
    stars = {tuple(place) for place in places[race.baseline.trace.creates]}
    steps = [t for t in np.flatnonzero(race.wrong(race.baseline)) if tuple(places[t]) in stars]
    assert is_crossed(page, race, 12 + steps[0], side=1)


def test_the_error_budget_has_a_limit_and_no_total_cost(open_page):
    page = open_page("?source=helpdesk&rule=budget&length=150")
    expect(part(page, "title")).to_have_text(
        ["Wrong answers so far", "New answers so far", "Mismatch so far"]
    )
    expect(part(page, "limitKey").first).to_have_text("Limit, 5%")
    assert not re.search("Total cost|NaN|[{}]", page.locator(".player").inner_text())


def test_the_plane_is_shaded_by_each_policys_own_chance(open_page):
    settings = Settings(source="synthetic", cost=0.3, length=60)
    race = run_race(settings, load_source(settings))
    page = open_page("?source=synthetic&cost=0.3&length=60&at=20")
    expect(part(page, "shadingAge").first).to_contain_text("after")
    page.get_by_label("Find on the map").fill("no such point")  # so that no mark is in the way
    for side, (counts, chances) in enumerate(shade(race)):
        frame = chances[np.searchsorted(counts, 20, side="right") - 1]
        for up, across in ((0, 0), (0, -1), (-1, 0)):
            inward = [0.99 if across else 0.01, 0.99 if up else 0.01]
            red = colour_on(page, inward, side, aspect_of(race))[0]
            opacity = (255 - red) / (255 - bytes.fromhex(BLUE.light[1:])[0])
            assert (opacity / 0.55) ** 2 == pytest.approx(frame[up, across], abs=0.06)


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
    expect(part(page, "name")).to_have_text([lane.label for lane in race.lanes.values()])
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


def test_the_first_screen_has_no_more_controls_than_the_first_release(open_page):
    controls = "button, select, input:not([type=file]), summary, [role=slider], a[href]"
    shown = (
        open_page()
        .locator(controls)
        .evaluate_all(
            """(controls) => controls.filter((control) => {
          const { width, top } = control.getBoundingClientRect();
          const isShown = width && top < innerHeight && control.checkVisibility();
          return isShown && !control.matches(".zoom *, [type=search]");
        }).length"""
        )
    )
    assert 20 < shown <= 40  # as counted at 368c4eb
