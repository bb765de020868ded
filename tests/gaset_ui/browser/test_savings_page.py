import re

import numpy as np
from playwright.sync_api import expect

from gaset_io.readers import File, read_files
from tests.browser import new_page, settle
from tests.files import SHOP, csv_file, npz_file
from tests.gaset_ui.browser.actions import part, serious_faults, upload

MARKUP = '<img src=x onerror="window.ran=1"> $5 or $10 ![](x)'


def download(page, name, folder):
    with page.expect_download() as started:
        page.get_by_role("button", name=name).click()
    started.value.save_as(file := folder / started.value.suggested_filename)
    return file


def wait_for_all_limits(page):
    expect(
        page.locator(".js-plotly-plot").nth(1).locator(".trace").first.locator(".point")
    ).to_have_count(5)
    expect(page.get_by_role("button", name="Stop")).to_have_count(0)
    return settle(page)


def test_it_opens_on_the_samples_result_and_the_prices_scale_it(open_page):
    page = wait_for_all_limits(open_page("savings"))
    finding = part(page, "finding")
    expect(finding).to_contain_text("In one pass over 1,500 questions")
    for shown in (finding, page.locator(".policies"), page.locator(".js-plotly-plot").last):
        expect(shown).to_be_in_viewport(ratio=1)
    assert serious_faults(page, "[data-testid=stMain]") == []

    field = page.get_by_role("spinbutton", name="Questions a month")
    field.fill("0")
    field.press("Enter")
    expect(finding).to_contain_text("saves $0 a month")
    assert "monthly=0" in page.url and "source=helpdesk" in page.url


def test_an_upload_leads_to_a_report_and_an_faq(open_page, browser, tmp_path):
    page = open_page("savings?source=upload&embedder=hashing")
    rows = [(f"{question} {MARKUP}", f"{answer} {MARKUP}") for question, answer in SHOP * 20]
    upload(page, csv_file(rows))
    expect(part(page, "finding")).to_contain_text("over 160 questions")
    finding = part(wait_for_all_limits(page), "finding").inner_text()
    expect(page.locator(".excerpt").last).to_contain_text(MARKUP)
    faq = read_files([File.open(download(page, "FAQ as CSV", tmp_path))])
    assert set() < set(zip(faq.questions, faq.answers, strict=True)) <= set(rows)

    report, faults = new_page(browser), []
    report.context.set_offline(True)
    report.on("pageerror", faults.append)
    report.goto(download(page, "Report", tmp_path).as_uri())
    expect(report.locator("#saving")).to_have_text(finding)
    expect(report.locator("#growth .legendtext")).to_have_count(3)
    expect(report.locator(".excerpt").last).to_contain_text(MARKUP)
    assert [each.evaluate("window.ran") for each in (page, report)] == [None, None]
    assert serious_faults(report, "main") == faults == []
    report.close()


def test_a_long_run_shows_its_result_so_far_and_can_be_stopped(open_page):
    page = open_page("savings?source=upload&embedder=hashing&order=file")
    vectors = np.random.default_rng(0).normal(size=(4000, 16)).astype(np.float16).repeat(10, axis=0)
    upload(page, npz_file(question_embedding=vectors, answer_embedding=vectors))
    expect(page.get_by_text(re.compile(r"\d (s|min) left"))).to_be_visible()
    expect(part(page, "finding")).to_contain_text("of 40,000 questions")
    page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    expect(page.get_by_role("button", name="Carry on")).to_be_visible()
    expect(part(settle(page), "finding")).to_contain_text("the first")
    expect(page.get_by_role("button", name="Report")).to_be_disabled()
