"""Record the README's animation from the real app: python -m scripts.record_animation."""

import io

from PIL import Image

from tests.app_server import ROOT, serve
from tests.browser import chromium, new_page, visit

SPEED = "200"  # questions a second
FRAME_MILLISECONDS = 80
LAST_FRAME_MILLISECONDS = 2500
AREA = (0, 0, 1366, 756)  # down to the play controls


def main() -> None:
    frames = []
    with serve() as server, chromium() as browser:
        page = new_page(browser)
        page.clock.install()
        visit(page, server.url)
        page.get_by_label("Speed").select_option(SPEED)
        page.wait_for_timeout(1500)
        # The page's clock is stepped, so that a slow screenshot drops no frame.
        page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 5)
        page.get_by_role("button", name="Play").dispatch_event("click")
        while page.get_by_role("button", name="Pause").count():
            page.clock.run_for(FRAME_MILLISECONDS)
            frames.append(Image.open(io.BytesIO(page.screenshot())).convert("RGB").crop(AREA))

    # One palette for all frames, so that what stands still is stored once.
    palette = frames[-1].quantize(255, Image.Quantize.MEDIANCUT)
    *playing, last = (f.quantize(palette=palette, dither=Image.Dither.NONE) for f in frames)
    last.save(
        ROOT / "docs" / "race.gif",
        append_images=playing,
        duration=[LAST_FRAME_MILLISECONDS, *[FRAME_MILLISECONDS] * len(playing)],
        loop=0,
    )


if __name__ == "__main__":
    main()
