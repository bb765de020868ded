import re
from contextlib import suppress

from playwright.sync_api import Error, expect

from gaset_io.readers import File, read_files
from tests import exports
from tests.browser import settle
from tests.files import SHOP, csv_file, workbook_file
from tests.gaset_ui.browser.actions import part, position, serious_faults
from tests.logs import SAVED, calls, langfuse


def drop(page, file, where=".st-key-drop-zone"):
    payload = {"name": file.name, "mimeType": "application/octet-stream", "buffer": file.content}
    settle(page).locator(f"{where} input[type=file]").set_input_files([payload])


def menu(page, role):
    return page.locator(f".st-key-reading-{role}").get_by_role("combobox")


def pick(page, role, column):
    """The last choice's rerun may begin late, and draw the menus anew, which shuts this one."""
    option = page.get_by_role("option", name=column, exact=True)
    for _ in range(5):
        if not option.is_visible():
            menu(settle(page), role).click()
        with suppress(Error):
            return option.click(timeout=5000)
    option.click()


def expect_rows(page, count):
    expect(page.get_by_role("tab", name=f"Rows used ({count})")).to_be_visible()


def test_from_an_odd_file_to_the_playground_and_a_download(open_page):
    page = open_page("data")
    expect(part(page, "finding")).to_contain_text("This sample is a log")

    rows = [(*row, 9 - n) for n, row in enumerate([*SHOP, ("", "There was no question.")])]
    drop(page, workbook_file(Log=[("![](x)$a$", "right", "when"), *rows]))
    expect(page.get_by_role("alert")).to_contain_text("![](x)$a$")
    pick(page, "question", "![](x)$a$")
    expect(page.get_by_role("tab", name="Skipped (1)")).to_be_visible()
    pick(page, "time", "when")
    expect(page.get_by_text("Questions arrive in order of time.")).to_be_visible()
    drop(page, csv_file(SHOP[:3], name="today.csv"), "[data-testid=stSidebar]")
    expect_rows(page, 11)

    drop(page, File("broken.xlsx", b"not a workbook"))
    expect(page.get_by_role("alert").first).to_contain_text("broken.xlsx")
    expect_rows(page, 11)
    assert serious_faults(settle(page), ".st-key-pickers, .st-key-next-steps") == []

    page.get_by_role("link", name="Watch it in the Playground").click()
    expect(position(page)).to_have_value("8")
    expect(part(page, "question")).to_contain_text(SHOP[0][0])  # the latest in time
    page.get_by_role("link", name="See how it was read").click()
    expect_rows(page, 11)
    expect(menu(page, "time")).to_have_value("when")

    page.get_by_role("button", name="Embed all 11 rows").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Download with embeddings").click()
    saved = read_files([File.open(download.value.path())])
    assert (saved.faqs, saved.vectors.answers.shape) == (3, (11, 384))
    assert "MiniLM" in saved.embedder

    page.get_by_role("button", name="Paste rows").click()
    pasted = "\n".join(["text\tintent", *(f"{q}\t{a[:5]}" for q, a in SHOP[:6])])
    page.get_by_role("textbox", name="Rows from a spreadsheet").fill(pasted)
    page.get_by_role("button", name="Use these rows").click()
    expect_rows(page, 6)
    expect(page.get_by_text("0 for the same label").first).to_be_visible()


def test_a_log_is_narrowed_to_one_prompts_first_turns_and_leads_to_savings(open_page):
    records = calls(langfuse, SHOP * 2)
    for record in records[8:]:
        record["input"][0]["content"] = "You answer for a hat shop."
    records[0]["level"] = "ERROR"
    page = open_page("data")
    drop(page, SAVED["cells"](records))
    expect(part(page, "reason")).to_contain_text("Of the 16 rows, 1 was skipped")
    expect(page.get_by_role("alert").filter(has_text="2 system prompts")).to_be_visible()
    pick(page, "only-0", "…shoe shop. (8)")
    expect_rows(page, 7)
    pick(page, "turns", "First only")
    expect_rows(page, 3)
    pick(page, "failed", "Keep")
    expect_rows(page, 4)
    expect(page.get_by_text("follow-ups")).to_have_count(0)
    page.get_by_role("link", name="See what reuse saves").click()
    expect(page).to_have_url(re.compile(r"/savings\?.*source=upload"))


def test_an_export_with_unknown_names_is_refused_mended_and_carried_on_to_savings(open_page):
    page = open_page("data")
    drop(page, exports.unknown_names())
    expect(page.get_by_role("alert")).to_contain_text("no reply was read")
    pick(page, "text", "wortlaut")
    pick(page, "speaker", "geheim")
    expect(page.get_by_role("alert").first).to_contain_text("Say who answers in the menus here")
    pick(page, "speaker", "wer")
    expect(page.get_by_role("alert").first).to_contain_text("may be private notes")
    pick(page, "private", "geheim=1")
    expect(page.get_by_role("tab", name="Skipped (4)")).to_be_visible()
    pick(page, "answerers", "Ines")
    page.keyboard.press("Escape")
    expect_rows(page, 3)
    page.get_by_role("button", name="Remove Ines").click()
    expect_rows(page, 4)
    assert serious_faults(settle(page), ".st-key-pickers") == []
    page.get_by_role("link", name="See what reuse saves").click()
    expect(page).to_have_url(re.compile(r"/savings\?.*source=upload"))
    expect(part(page, "finding")).to_contain_text("its answers seldom recur")
