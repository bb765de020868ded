"""Take the walk-through's screenshots in the real app: python -m scripts.make_walkthrough."""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Page

from gaset.studies.review.audit import USUAL_SIZE
from gaset.studies.review.ratings import ENOUGH
from gaset.studies.savings.plan import BATCH
from gaset_io import sample
from tests.app_server import ROOT, own_folders, serve
from tests.browser import chromium, new_page, settle, visit
from tests.reviewing import card, rate, wait_for_the_runs

FOLDER = ROOT / "docs" / "walkthrough"
DRAWING_MILLISECONDS = 1500  # charts and transitions go on after the page's script has ended


def take_screenshots(browser: Browser, output: Path) -> None:
    """Follow docs/walkthrough.md."""
    output.mkdir(parents=True, exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as scratch,
        serve(folder=ROOT, **own_folders(Path(scratch))) as server,
    ):
        page = visit(new_page(browser), f"{server.url}savings")
        page.get_by_role("combobox", name="Questions").click()
        page.get_by_role("option", name="Help desk, reworded").click()
        card(page)
        _save(wait_for_the_runs(page), output / "review.png")

        for batch in range(1, ENOUGH // BATCH + 1):  # by the sample's known groups
            rate(page, sample.text("helpdesk").answers, BATCH)
            page.get_by_text(f"On {batch * BATCH} ratings").wait_for()
        wait_for_the_runs(page).get_by_role("button", name="Audit").click()
        page.get_by_text("Audit: 0 of").wait_for()
        rate(page, sample.text("helpdesk").answers, USUAL_SIZE)
        page.get_by_text(f"check of {USUAL_SIZE} random reuses").wait_for()
        page.get_by_role("button", name="Close the audit").click()
        page.get_by_role("heading", name="Put it to use").wait_for()
        _save(wait_for_the_runs(page), output / "savings.png")

        with page.expect_download() as download:
            page.get_by_role("button", name="Report").click()
        report = Path(scratch) / download.value.suggested_filename
        download.value.save_as(report)

        page.get_by_role("link", name="Playground", exact=True).click()
        page.get_by_role("button", name="Play", exact=True).wait_for()
        settle(page).get_by_text("Error budget", exact=True).click()
        page.get_by_text("hard limit").first.wait_for()
        _save(settle(page), output / "playground.png")

        page.goto(report.as_uri())
        _save(page, output / "report.png")
        page.close()


def _save(page: Page, file: Path) -> None:
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur()")
    page.wait_for_timeout(DRAWING_MILLISECONDS)
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1).save(file, optimize=True)


def main() -> None:
    with chromium() as browser:
        take_screenshots(browser, FOLDER)


if __name__ == "__main__":
    main()
