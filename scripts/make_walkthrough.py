"""Take the walk-through's screenshots in the real app: python -m scripts.make_walkthrough."""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, Page, expect

from benchmarks.browser import chromium, new_page, settle, visit
from benchmarks.server import ROOT, own_folders, serve

FOLDER = ROOT / "docs" / "walkthrough"
LOG = FOLDER / "help-desk.jsonl"
PRICES = {"Price of a new answer": "0.5", "Price of a wholly wrong answer": "2"}
COST = "0.25"  # the first price over the second
STOPS_DOWN_TO_COST = 12  # on the slider, from its default
SWEEP_MILLISECONDS = 600_000
DRAWING_MILLISECONDS = 1500  # charts and transitions go on after the page's script has ended


def take_screenshots(browser: Browser, output: Path, *, full_sweep: bool = True) -> None:
    """Follow docs/walkthrough.md. Without `full_sweep`, stay with the first look's epochs."""
    output.mkdir(parents=True, exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as scratch,
        serve(folder=ROOT, **own_folders(Path(scratch))) as server,
    ):
        page = visit(new_page(browser), server.url)
        page.get_by_role("link", name="Data", exact=True).click()
        page.get_by_text("in this sample want an answer").wait_for()
        settle(page).locator("input[type=file]").set_input_files(LOG)
        page.get_by_text("Keep it for next time").wait_for()
        _save(settle(page), output / "data.png")

        page.get_by_role("link", name="Watch it in the Playground").click()
        page.get_by_role("button", name="Play", exact=True).wait_for()
        _set_cost(settle(page))
        _save(page, output / "playground.png")

        page.get_by_role("link", name="Trade-off").click()
        page.get_by_text("A first look: 3 epochs").wait_for()
        if full_sweep:
            page.get_by_role("button", name="Run the paper’s 10 epochs").click()
            page.get_by_text("The full sweep: 10 epochs").wait_for(timeout=SWEEP_MILLISECONDS)
        _save(settle(page), output / "tradeoff.png", above="In money")

        heading = page.get_by_role("heading", name="In money")
        heading.evaluate("it => it.scrollIntoView({block: 'center'})")  # scrolling shuts a menu
        _set_prices(page)
        heading.evaluate("it => { it.style.scrollMargin = 0; it.scrollIntoView() }")
        _save(page, output / "money.png")

        with page.expect_download() as download:
            page.get_by_role("button", name="Report").click()
        report = Path(scratch) / download.value.suggested_filename
        download.value.save_as(report)
        page.goto(report.as_uri())
        _save(page, output / "report.png", above="The race")
        page.close()


def _set_cost(page: Page) -> None:
    slider = page.get_by_role("slider", name="Cost of a new answer")
    for _ in range(STOPS_DOWN_TO_COST):
        slider.press("ArrowLeft")
        _wait_for_rerun(page)
    expect(slider).to_have_attribute("aria-valuetext", COST)


def _set_prices(page: Page) -> None:
    for label, price in PRICES.items():
        field = page.get_by_role("spinbutton", name=label)
        field.fill(price)
        field.press("Enter")
        _wait_for_rerun(page)
    page.get_by_role("combobox", name="Currency").click()
    page.get_by_role("option", name="GBP").click()
    _wait_for_rerun(page)


def _wait_for_rerun(page: Page) -> None:
    page.wait_for_timeout(500)  # for it to start
    settle(page)


def _save(page: Page, file: Path, above: str | None = None) -> None:
    """The window, or as much of it as lies above the heading `above`."""
    page.mouse.move(0, 0)
    page.evaluate("document.activeElement.blur()")
    page.wait_for_timeout(DRAWING_MILLISECONDS)
    picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
    if above and (heading := page.get_by_role("heading", name=above).bounding_box()):
        picture = picture.crop((0, 0, picture.width, min(picture.height, int(heading["y"]))))
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1).save(file, optimize=True)


def main() -> None:
    with chromium() as browser:
        take_screenshots(browser, FOLDER)


if __name__ == "__main__":
    main()
