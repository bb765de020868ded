from playwright.sync_api import expect

from tests.gaset_ui.browser.actions import part, upload
from tests.own_vectors import as_file, faq, log


def test_an_faq_opens_on_visitors_and_becomes_a_logs_starting_library(open_page):
    page = open_page("?source=helpdesk&cost=0.5&map=pca")
    upload(page, as_file(faq(), "faq.csv"))
    expect(part(page, "finding")).to_contain_text("On 1,500 simulated visitors")
    expect(page.get_by_text("Your file is an FAQ of 72 answers")).to_be_visible()
    typical = part(page, "finding").inner_text()
    page.get_by_role("radio", name="Loose").click()
    expect(part(page, "finding")).not_to_have_text(typical)
    page.get_by_role("button", name="Race the file’s own rows").click()
    expect(part(page, "reason")).to_contain_text("Nothing recurs in an FAQ")

    page.get_by_role("link", name="Data", exact=True).click()
    expect(part(page, "finding")).to_contain_text("faq.csv is an FAQ")
    expect(page.get_by_role("combobox", name="Questions")).to_have_value("Your file")
    page.get_by_role("link", name="Savings", exact=True).click()
    expect(part(page, "finding")).to_contain_text("needs a log")
    expect(page.get_by_text("Saves a month")).to_have_count(0)
    file = as_file(log(120), "log.csv")
    page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(
        {"name": file.name, "mimeType": "text/csv", "buffer": file.content}
    )
    expect(part(page, "finding")).to_contain_text("120 questions")
    expect(page.get_by_text("library starts with 72 of the rows")).to_be_visible()
