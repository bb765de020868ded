"""The share of the browser's frames that the player draws, with 5,000 questions."""

from benchmarks.browser import chromium, new_page, visit
from benchmarks.server import serve

SECONDS = 4
RUNS = {
    "clusters": "?source=synthetic&shape=clusters&length=5000",
    "every answer new": "?source=synthetic&length=5000&cost=0",
}

# Counts the browser's frames, and those in which the player painted both maps.
COUNT_FRAMES = """(maps, seconds) => new Promise((resolve) => {
  const painted = new Set();
  for (const map of maps) {
    const context = map.getContext("2d");
    context.drawImage = (...values) => {
      painted.add(map);
      CanvasRenderingContext2D.prototype.drawImage.apply(context, values);
    };
  }
  let [frames, drawn, start] = [0, 0];
  requestAnimationFrame(function tick(now) {
    start ??= now;
    if (now - start >= 1000 * seconds) return resolve([frames, drawn]);
    frames += 1;
    drawn += painted.size === maps.length;
    painted.clear();
    requestAnimationFrame(tick);
  });
})"""


def main() -> None:
    with serve() as server, chromium() as browser:
        for name, query in RUNS.items():
            page = visit(new_page(browser), server.url + query)
            page.wait_for_timeout(2000)
            maps = page.locator(".lane canvas")
            offered, _ = maps.evaluate_all(COUNT_FRAMES, SECONDS)
            for speed in (2, 20, 1000):
                # Late in the run, when the maps are fullest.
                page.get_by_label("Position in the run").fill(str(5000 - speed * (SECONDS + 1)))
                page.get_by_label("Speed").select_option(str(speed))
                page.get_by_role("button", name="Play").click()
                _, drawn = maps.evaluate_all(COUNT_FRAMES, SECONDS)
                print(
                    f"{name}, {speed} a second: {drawn} frames drawn of the {offered} offered "
                    f"when idle = {drawn / offered:.2f}"
                )
            page.close()


if __name__ == "__main__":
    main()
