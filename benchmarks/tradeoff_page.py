"""The Trade-off page: how soon it shows a result, whether its workers stop, and ten visitors."""

import time
from collections.abc import Callable

import psutil
from playwright.sync_api import Browser, Page

from benchmarks.browser import chromium, new_page, settle
from benchmarks.server import Server, serve
from gaset.rules import RULES
from gaset.settings import Settings
from gaset.studies.tradeoff import sweep, words
from gaset.studies.tradeoff.curves import Tradeoff
from gaset_ui.tradeoff.session import first_look

SECONDS_WATCHED = 3
VISITORS = 10
SHORT = 60
WAYS_TO_STOP: dict[str, Callable[[Page], None]] = {
    "Stop": lambda page: page.get_by_role("button", name="Stop the sweep").click(),
    "another page": lambda page: page.get_by_role("link", name="Ask").click(),
    "closing the tab": lambda page: page.close(),
}


def workers_busy(server: Server) -> float:
    """How many cores they keep busy."""

    def seconds() -> float:
        return sum(sum(each.cpu_times()[:2]) for each in psutil.Process(server.pid).children())

    time.sleep(SECONDS_WATCHED)
    before = seconds()
    time.sleep(SECONDS_WATCHED)
    return max(0, seconds() - before) / SECONDS_WATCHED


def opening(browser: Browser, server: Server) -> None:
    page, start = new_page(browser), time.monotonic()
    page.goto(f"{server.url}tradeoff")
    for moment, text in (
        ("page", "In money"),
        ("finding", "same spend"),
        ("first look", "Run the"),
    ):
        page.get_by_text(text).first.wait_for(timeout=0)
        print(f"From a cold server to the {moment}: {time.monotonic() - start:.1f} s")
    page.close()


def stopping(browser: Browser, server: Server) -> None:
    for seed, (way, stop) in enumerate(WAYS_TO_STOP.items()):
        page = new_page(browser)
        page.goto(f"{server.url}tradeoff?source=synthetic&length=20000&seed={seed}")
        page.get_by_role("button", name="Run the paper’s").click()
        page.get_by_text("running 1 of").wait_for()
        during = workers_busy(server)
        stop(page)
        print(f"Cores busy: {during:.2f} in a sweep, {workers_busy(server):.2f} after {way}")
        page.close()


def crowd(browser: Browser, server: Server) -> None:
    pages = [new_page(browser) for _ in range(VISITORS)]
    for seed, page in enumerate(pages):
        page.goto(f"{server.url}tradeoff?length={SHORT}&seed={seed}")
    right = 0
    for seed, page in enumerate(pages):
        page.get_by_text("Run the paper’s").wait_for(timeout=0)
        settings = Settings(length=SHORT, seed=seed)
        alone = sweep.fill(Tradeoff(), settings, None, list(RULES), first_look(SHORT))
        shown = settle(page).locator("[data-part=reason]").first.inner_text()
        right += shown == words.reason(alone, settings.rule)
    print(f"{right} of {VISITORS} visitors at once see what each would get alone")


def main() -> None:
    with chromium() as browser, serve() as server:
        for measure in (opening, stopping, crowd):
            measure(browser, server)


if __name__ == "__main__":
    main()
