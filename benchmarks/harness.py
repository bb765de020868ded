"""A real server and a real browser, for the benchmarks and the browser tests.

Run as a module, it only checks that a browser starts.
"""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from pathlib import Path
from typing import Literal

import psutil
from playwright.sync_api import Browser, BrowserContext, Error, Page, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
FROM_CHECKOUT = (sys.executable, "-m", "streamlit", "run", str(ROOT / "app.py"))
BROWSERS = ("chromium", "chromium-browser", "google-chrome")
PATIENCE_SECONDS = 90


@dataclass(frozen=True)
class Server:
    url: str
    pid: int


def own_folders(root: Path) -> dict[str, str]:
    """An environment that keeps the app away from the user's files, and from the real downloads."""
    folders = {"GASET_CACHE_DIR": "cache", "GASET_DATA_DIR": "data", "GASET_DATA_MIRROR": "mirror"}
    return {variable: str(root / name) for variable, name in folders.items()}


@contextmanager
def serve(
    command: Sequence[str] = FROM_CHECKOUT, folder: Path = ROOT, **environment: str
) -> Iterator[Server]:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = ["--server.port", str(port), "--server.headless", "true"]
    with tempfile.TemporaryFile("w+") as log:
        process = subprocess.Popen(
            [*command, *options], cwd=folder, env=os.environ | environment, stdout=log, stderr=log
        )
        try:
            deadline = time.monotonic() + PATIENCE_SECONDS
            while not _is_healthy(port):
                if process.poll() is not None or time.monotonic() > deadline:
                    log.seek(0)
                    raise RuntimeError(f"The app did not start:\n{log.read()}")
                time.sleep(0.1)
            yield Server(f"http://127.0.0.1:{port}/", process.pid)
        finally:
            with suppress(psutil.NoSuchProcess):
                for worker in psutil.Process(process.pid).children(recursive=True):
                    worker.kill()
            process.kill()
            process.wait()


@contextmanager
def chromium() -> Iterator[Browser]:
    """The first one on PATH that starts, or else Playwright's own."""
    with sync_playwright() as playwright:
        for path in [*filter(None, map(shutil.which, BROWSERS)), None]:
            try:
                browser = playwright.chromium.launch(executable_path=path)
                break
            except Error:
                if path is None:
                    raise
        yield browser
        browser.close()


def new_page(browser: Browser | BrowserContext, theme: Literal["light", "dark"] = "light") -> Page:
    page = browser.new_page()
    page.set_viewport_size({"width": 1366, "height": 768})
    page.emulate_media(color_scheme=theme)
    page.set_default_timeout(1000 * PATIENCE_SECONDS)
    return page


def visit(page: Page, url: str) -> Page:
    page.goto(url)
    page.locator(".st-key-navigation").wait_for(state="attached")
    return settle(page)


def settle(page: Page) -> Page:
    """Wait until the script has finished, and what it sent is drawn."""
    page.locator("[data-testid=stApp][data-test-script-state=notRunning]").wait_for()
    page.wait_for_function("!document.querySelector('[data-testid=stSkeleton]')")
    if page.title().startswith("Playground"):
        page.locator("[data-part=finding]:not(:empty)").wait_for()
    return page


def _is_healthy(port: int) -> bool:
    connection = HTTPConnection("127.0.0.1", port, timeout=2)
    try:
        connection.request("GET", "/_stcore/health")
        return connection.getresponse().status == 200
    except OSError:
        return False
    finally:
        connection.close()


if __name__ == "__main__":
    with chromium():
        pass
