import re

import pandas as pd
from playwright.sync_api import expect

from tests.browser import new_page, settle
from tests.files import SHOP, csv_file
from tests.gaset_ui.browser.actions import part, play_to_the_end, serious_faults, upload

MARKUP = '</script><img src=x onerror="window.ran=1"><!-- $5 or $10 {{ 7 * 7 }}'


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("button", name=name).click()
    return started.value


def test_from_the_users_setting_to_wrong_answers_and_to_one_run(open_page):
    page = open_page("tradeoff?length=40&alpha=0.2")
    expect(page.get_by_text("A first look: 3 trials of 40 questions.")).to_be_visible()
    expect(part(page, "finding")).to_contain_text("At c = 2, the paper’s agent pays for")
    expect(part(page, "reason")).to_contain_text("95% interval")
    assert serious_faults(page, ".figures, .finding") == []

    page.get_by_role("radio", name="Wrong answers").click()
    expect(page.locator(".ytitle")).to_have_text([re.compile("Wrong answers")])
    expect(page).to_have_url(re.compile("measure=wrong"))
    runs = pd.read_csv(download(settle(page), "Runs CSV").path())
    assert set(runs.format_version) == {2}
    run = runs.query("policy == 'lookahead' and setting == 0.6 and epoch == 0").iloc[0]
    lookahead = page.locator(".scatterlayer .trace:has(.point)").nth(3)
    page.get_by_role("heading", level=1).scroll_into_view_if_needed()
    lookahead.locator(".point").nth(7).hover(force=True)
    expect(page.locator(".hoverlayer")).to_contain_text("Look-ahead, c = 0.6")
    page.mouse.down()
    page.mouse.up()
    expect(page).to_have_title(re.compile("Playground"))
    expect(page.locator(".shares [data-part=wrong]").first).to_have_text(str(run.wrong))
    assert all(each in page.url for each in ("cost=0.6", "rule=lookahead", "alpha=0.2"))
    settle(page).go_back()
    expect(part(page, "finding")).to_contain_text("At c = 2, the paper’s agent pays for")


def test_a_full_sweep_is_still_there_after_a_step_of_alpha_and_back(open_page):
    page = open_page("tradeoff?length=9&seed=5")
    page.get_by_role("button", name="Run the paper’s 10 trials").click()
    for key, said in (("Shift", "The full sweep: 10"), ("ArrowLeft", "A first look: 3")):
        settle(page).get_by_role("slider", name="Caution").press(key)
        expect(page.get_by_text(said)).to_be_visible()
    settle(page).get_by_role("slider", name="Caution").press("ArrowRight")
    expect(page.get_by_text("The full sweep: 10")).to_be_visible()


def test_a_link_with_prices_sets_c_until_it_is_moved(open_page):
    page = open_page("tradeoff?length=12&price=0.5&wrong=2&currency=eur")
    expect(page.get_by_text("A first look: 3 trials of 12 questions.")).to_be_visible()
    expect(part(page, "finding")).to_contain_text("At c = 0.25,")
    expect(page.get_by_text("A new answer costs €0.50, and a wholly wrong one €2.")).to_be_visible()
    costs = pd.read_csv(download(settle(page), "Costs CSV").path()).set_index("policy")
    assert (costs.own_setting["paper"], costs.total["always"]) == (0.25, 6)

    for cost in (0.2, 0.15):  # on the curve, and between its points
        settle(page).get_by_role("slider", name="Cost of a new answer").press("ArrowLeft")
        expect(part(page, "finding")).to_contain_text(f"At c = {cost},")
    expect(page.get_by_text("A new answer costs €0.30")).to_be_visible()


def test_a_long_sweep_waits_to_be_asked_and_stops_when_told(open_page):
    page = open_page("tradeoff?source=synthetic&length=20000")
    expect(page.get_by_text("so it waits for you")).to_be_visible()
    page.get_by_role("button", name="Run the paper’s 10 trials").click()
    expect(page.get_by_text("running 1 of 10 trials")).to_be_visible()
    page.get_by_role("button", name="Stop the sweep").click()
    expect(page.get_by_text("Stopped before a whole trial.")).to_be_visible()


def test_an_uploads_report_plays_offline_and_its_markup_stays_text(open_page, browser, tmp_path):
    page = open_page("tradeoff?source=upload&starters=1&length=12")
    rows = [(f"{question} {MARKUP}", f"{answer} {MARKUP}") for question, answer in SHOP]
    upload(page, csv_file(rows, name="<i onmouseover=x>faq.csv"))
    expect(page.get_by_text("A first look: 3 trials of 7 questions.")).to_be_visible()
    finding = part(settle(page), "finding").first.inner_text()
    file = tmp_path / "report.html"
    download(page, "Report").save_as(file)

    report, faults = new_page(browser, "dark"), []
    report.context.set_offline(True)
    report.on("pageerror", faults.append)
    report.on("console", lambda message: message.type == "error" and faults.append(message.text))
    report.on("request", lambda request: request.url == file.as_uri() or faults.append(request.url))
    report.goto(file.as_uri())
    expect(report.locator("#finding")).to_have_text(finding)
    expect(report.locator("#curves .legendtext")).to_have_count(5)
    expect(report.locator(".entries tbody th").first).to_contain_text(MARKUP)
    expect(report.locator(".kicker")).to_contain_text("<i onmouseover=x>faq.csv")
    play_to_the_end(report, 7)
    expect(report.locator("#gaset-player").get_by_text(MARKUP).first).to_be_visible()
    assert report.locator("img").count() == 0
    assert report.evaluate("window.ran") is None
    assert serious_faults(report, "main") == faults == []
    report.close()
