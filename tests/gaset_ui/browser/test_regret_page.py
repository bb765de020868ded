import io
import re

import pandas as pd
from playwright.sync_api import expect

from tests.browser import settle
from tests.gaset_ui.browser.actions import part


def test_a_quick_look_then_the_full_study_stopped_then_the_trap(open_page):
    page = open_page("regret?d=3&seed=x")
    expect(page.get_by_text("A quick look: 5 trials of 1,000 questions")).to_be_visible()
    expect(settle(page).get_by_text("seed must be a whole number")).to_be_visible()
    expect(part(page, "finding")).to_contain_text("what it would if it knew every question ahead")
    expect(part(page, "slopes")).to_contain_text("0.676")
    expect(page.get_by_text("trap", exact=True).first).to_be_visible()
    expect(page.get_by_text("the estimate of W is off by")).to_be_visible()

    with page.expect_download() as download:
        page.get_by_role("button", name="Slopes (CSV)").click()
    slopes = pd.read_csv(io.BytesIO(download.value.path().read_bytes()))
    assert slopes[["dimension", "length"]].values.tolist() == [[2, 1000], [3, 1000], [4, 1000]]
    expect(part(page, "reason")).to_contain_text(f"{2 ** slopes.slope.max():.1f} times")
    for slope in slopes.slope:
        expect(part(page, "slopes")).to_contain_text(f"{slope:.2f}")

    page.get_by_role("button", name="Run the paper’s set-up").click()
    expect(page.get_by_text("After 10,000 questions")).to_be_visible()  # drawn as it arrives
    page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    expect(page.get_by_text(re.compile(r"Stopped after \d trials? of 10,000"))).to_be_visible()
    page.get_by_role("link", name="Playground", exact=True).click()
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()
    settle(page).get_by_role("link", name="Regret", exact=True).click()
    expect(page.get_by_role("button", name="Carry on")).to_be_visible()

    page.get_by_role("link", name="Watch the trap").click()
    expect(page.get_by_text("Too cautious to learn")).to_be_visible()
    assert "dimension=3" in page.url
    settle(page).go_back()
    expect(page.get_by_text(re.compile(r"Stopped after \d trials? of 10,000"))).to_be_visible()

    page.get_by_role("button", name="Carry on").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    page.get_by_test_id("stStatusWidget").get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Stopped. What is finished is kept.")).to_be_visible()
    expect(page.get_by_role("progressbar")).to_be_hidden()
