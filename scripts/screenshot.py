"""Retake the README's screenshot: python -m scripts.screenshot."""

from benchmarks.harness import ROOT, chromium, new_page, serve, visit

QUESTION = 420


def main() -> None:
    with serve() as server, chromium() as browser:
        page = visit(new_page(browser), server.url)
        page.get_by_label("Position in the run").fill(str(QUESTION))
        page.get_by_role("heading", level=1).click()
        page.mouse.move(1360, 400)
        page.wait_for_timeout(1500)
        page.screenshot(path=ROOT / "docs" / "playground.png")


if __name__ == "__main__":
    main()
