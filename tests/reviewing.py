"""A visitor who rates cards by keyboard, for the tests, a benchmark and the walk-through."""

from collections.abc import Sequence

from playwright.sync_api import Page, expect

from tests.app_server import PATIENCE_SECONDS
from tests.browser import settle


def card(page: Page) -> tuple[int, int]:
    """The numbers of its two rows."""
    shown = page.locator(".review[data-pair*=',']").get_attribute("data-pair") or ""
    row, served = map(int, shown.split(","))
    return row, served


def rate(page: Page, groups: Sequence[str], count: int) -> None:
    """`groups` has each row's group of interchangeable answers."""
    for _ in range(count):
        row, served = card(page)
        page.keyboard.press("y" if groups[row - 1] == groups[served - 1] else "n")


def wait_for_the_runs(page: Page) -> Page:
    patience, main = 1000 * PATIENCE_SECONDS, page.get_by_test_id("stMain")
    expect(main.get_by_role("button", name="Report")).to_be_enabled(timeout=patience)
    expect(main.get_by_role("button", name="Stop")).to_have_count(0, timeout=patience)
    return settle(page)
