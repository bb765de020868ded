"""The file for a class, opened from disk."""

import json
import re
import shlex
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from gaset.commands import main
from gaset.runs.loading import load_source
from gaset.runs.race import run_race
from gaset.settings.presets import OPENING
from gaset.style.formatting import amount
from gaset.web import player
from gaset.web.lessons import game
from gaset.web.player.payload import scene_of
from tests.app_server import own_folders
from tests.files import SHOP, csv_file
from tests.gaset_ui.browser.actions import go_to, has_colour, part, position, serious_faults, upload

HOSTILE = "</script><img src=x onerror=alert(1)> $5 or $10 {{ 7 * 7 }}"
# Every word of "Why?" for both policies, at every 25th question.
READ_WHY = """(why) => [...why.querySelectorAll(".tabs button")].flatMap((tab) => {
  const scrub = why.getRootNode().querySelector("[data-part=scrub]");
  tab.click();
  return Array.from({ length: scrub.max / 25 }, (_, i) => {
    scrub.value = 25 * i + 1;
    scrub.oninput();
    return why.textContent;
  });
})"""


@pytest.fixture(scope="module")
def opening(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    with pytest.MonkeyPatch.context() as patch:
        for variable, value in own_folders(folder).items():
            patch.setenv(variable, value)
        assert main(["demo", "--output", str(folder / "class.html")]) == 0
    return folder / "class.html"


def sliders(page):
    names = "Cost of a new answer (c)", "Caution (α)"
    return [page.get_by_role("slider", name=name, exact=True) for name in names]


def shown(page, name):
    return part(page, "race").locator(f"[data-part={name}]")


def check_against_compare(page, capsys, file=""):
    """Runs the command that the page gives for its numbers."""
    command = shlex.split(page.locator("pre").inner_text().replace("YOUR_FILE", file))
    capsys.readouterr()
    assert main([*command[1:], "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    expect(shown(page, "finding")).to_have_text(printed["finding"])
    assert shown(page, "trap").is_visible() == printed["trapped"]
    for side in ("agent", "baseline"):
        lane, scores = page.locator(f".lane[data-side={side}]"), printed[side]
        wanted = {name: f"{scores[name]:,}" for name in ("created", "right", "wrong")}
        wanted |= {name: amount(scores[name]) for name in ("mismatch", "total")}
        if not part(lane, "costs").is_visible():
            del wanted["total"]
        assert {name: part(lane, name).text_content() for name in wanted} == wanted
    return printed


def test_its_numbers_are_those_of_compare_from_end_to_end(opening, open_file, capsys):
    assert opening.stat().st_size < 8e6
    page = open_file(opening)
    assert page.locator("meta[name=gaset-demo-version]").get_attribute("content") == "1"
    cost, alpha = sliders(page)
    results = {}
    for moves in ([], [(alpha, "End")], [(cost, "Home")], [(cost, "End"), (alpha, "Home")]):
        for slider, key in moves:
            slider.press(key)
        stop = tuple(slider.get_attribute("aria-valuetext") for slider in (cost, alpha))
        expect(page.locator("pre")).to_have_text(
            "gaset compare helpdesk --cost {} --alpha {}".format(*stop)
        )
        results[stop] = check_against_compare(page, capsys)
    assert [*results] == [("0.5", "0.1"), ("0.5", "2"), ("0", "2"), ("100", "0")]
    assert results["0.5", "2"]["trapped"]
    assert results["0", "2"]["agent"]["created"] == 1500
    assert results["100", "0"]["agent"]["created"] < 30
    expect(page.get_by_role("img", name="agent: <1% paid")).to_be_visible()


def test_why_reads_as_it_does_with_unpacked_numbers(opening, open_file):
    settings = replace(OPENING, cost=0.7, alpha=0.3)
    source = load_source(settings)
    page = open_file(opening, "#cost=0.7&alpha=0.3")
    packed = part(page, "why").evaluate(READ_WHY)
    page.goto("about:blank")
    page.set_content(player.standalone(scene_of(source, settings), run_race(settings, source)))
    expect(position(page)).to_have_value("1500")
    assert len(set(packed)) == 120
    assert packed == part(page, "why").evaluate(READ_WHY)


def test_its_address_keeps_the_moment(opening, open_file):
    page = open_file(opening, "#cost=0.45&alpha=<b>&at=40", theme="dark")
    expect(page.get_by_role("alert")).to_contain_text("shows cost = 0.5 and alpha = 0.1.")
    page.keyboard.press("ArrowRight")
    sliders(page)[0].press("ArrowRight")
    expect(page).to_have_url(re.compile(r"#cost=0\.7&alpha=0\.1&at=41$"))
    page.reload()
    expect(position(page)).to_have_value("41")
    expect(sliders(page)[0]).to_have_attribute("aria-valuetext", "0.7")
    assert serious_faults(page, "body") == []

    page.get_by_role("link", name="Lessons").click()
    page.get_by_role("link", name="What c does").click()
    part(page, "slider").press("End")
    expect(page).to_have_url(re.compile("#lesson=3&stop=8$"))
    page.get_by_role("link", name="Race", exact=True).click()
    expect(position(page)).to_have_value("41")
    page.go_back()
    expect(part(page, "value")).to_have_text("c = 10")
    paid = re.search(r"pays for (\S+)%", part(page, "said").inner_text())[1]
    page.get_by_role("link", name="Open this run").click()
    expect(part(page, "paidShare").first).to_have_text(f"{float(paid):.0f}%")


def test_on_a_phone_nothing_sticks_out(opening, open_file):
    page = open_file(opening)
    page.set_viewport_size({"width": 390, "height": 844})
    play = page.get_by_role("button", name="Play", exact=True)
    for each in (*sliders(page), *shown(page, "map").all(), shown(page, "question"), play):
        expect(each).to_be_in_viewport(ratio=1)
    assert has_colour(shown(page, "map").last, (208, 28, 46))
    zoom, map = page.get_by_role("button", name="Zoom in"), shown(page, "map").last.bounding_box()
    assert zoom.bounding_box()["y"] >= map["y"] + map["height"]
    page.get_by_role("link", name="Lessons").click()
    for number in range(1, 9):
        expect(page.locator(f"[data-lesson='{number}']")).to_be_visible()
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        assert "\\" not in page.locator(f"#formula [data-of='{number}']").text_content()
        page.keyboard.press("PageDown")
    expect(play).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_the_game_hides_unpaid_answers_and_ties_with_a_copy_of_the_agent(opening, open_file):
    page = open_file(opening, "#lesson=1")
    picture, said, hands = page.locator(".picture"), part(page, "said"), game.hands()
    unpaid = set(hands[0]["answers"]) - set(hands[0]["answers"][: game.STARTERS])
    assert not any(answer in picture.text_content() for answer in unpaid)
    assert serious_faults(page, "body") == []
    act = """(picture, actions) => actions.forEach((action) => {
      const button = picture.appendChild(document.createElement("button"));
      button.dataset.action = action;
      button.click();
      button.remove();
    })"""
    picture.evaluate(act, ["deal", game.STARTERS, "x"])  # none of these is open
    expect(page.get_by_text("Question 1 of 15")).to_be_visible()

    for number, hand in enumerate(hands):
        expect(page.locator(".asked").last).to_contain_text(hand["questions"][game.STARTERS])
        picture.evaluate(act, hand["agent"])
        total = game.deal(number).agent.total(hand["cost"])
        expect(said).to_contain_text(f"A tie: your total is {total:.2f}")
        page.get_by_role("button", name="Play with new questions").press("Enter")
    page.get_by_role("button", name="Pay 1").dblclick()
    expect(page.get_by_text("Question 2 of 15")).to_be_visible()


@pytest.mark.parametrize(
    "options", ["--starters 0", "--no-text --rule budget --threshold 0.4 --starters 2"]
)
def test_own_text_stays_text_or_stays_out(open_file, tmp_path, capsys, monkeypatch, options):
    monkeypatch.chdir(tmp_path)
    rows = [*SHOP, (HOSTILE, HOSTILE)]
    (tmp_path / "secret.csv").write_bytes(csv_file(rows).content)
    usual = "demo secret.csv --embedder hashing --order file --no-lessons"
    assert main([*usual.split(), *options.split()]) == 0
    page = open_file(tmp_path / "gaset-demo.html")
    check_against_compare(page, capsys, "secret.csv")
    if "--no-text" not in options:
        expect(part(page, "question")).to_contain_text(HOSTILE)
        expect(part(page, "wanted")).to_have_text(HOSTILE)
        go_to(page, 1)
        expect(part(page, "formula")).to_have_text("1, since the library is empty")
    else:
        expect(part(page, "question")).to_contain_text("“Question 9”")
        expect(page.get_by_role("slider", name="Limit on wrong answers")).to_be_visible()
    assert page.locator("img").count() == 0


def test_share_makes_the_file_of_the_run_on_show(open_page, open_file, tmp_path):
    page = open_page("?order=file&cost=0.4&embedder=hashing")
    upload(page, csv_file())
    expect(part(page, "wanted")).to_have_text("We accept cards only.")
    go_to(page, 2)
    page.get_by_text("Share", exact=True).click()
    page.get_by_role("button", name="File for a class").click()
    for choice in ("Include the lessons", "Include my text"):
        page.get_by_text(choice).click()
        expect(page.get_by_role("checkbox", name=choice)).not_to_be_checked()
    page.get_by_role("button", name="Make the file").click()
    with page.expect_download() as download:
        page.get_by_role("dialog").get_by_role("button", name="Download").click()
    download.value.save_as(tmp_path / download.value.suggested_filename)
    page.keyboard.press("Escape")
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(position(page)).to_have_value("2")

    made = open_file(tmp_path / "gaset-demo.html")
    expect(shown(made, "finding")).to_have_text(part(page, "finding").inner_text())
    expect(sliders(made)[0]).to_have_attribute("aria-valuetext", "0.4")
    expect(part(made, "question")).to_contain_text("“Question 8”")


def test_the_trade_off_chart_is_saved_in_light_colours(opening, open_file):
    def saved(theme):
        with (page := open_file(opening, theme=theme)).expect_download() as download:
            page.get_by_role("button", name="Save this chart as SVG").click()
        return download.value.path().read_text("utf-8")

    light = saved("light")
    assert "Fixed-p, at each p" in light and saved("dark") == light
