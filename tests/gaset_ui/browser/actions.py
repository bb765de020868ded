"""What a visitor does and sees."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect


def part(page, name):
    return page.locator(f"[data-part={name}]")


def position(page):
    return page.get_by_label("Question number")


def go_to(page, question):
    page.get_by_label("Position in the run").fill(str(question))


def play_to_the_end(page, length):
    expect(page.get_by_text(f"of {length:,}", exact=True)).to_be_visible()
    go_to(page, 0)
    page.get_by_label("Speed").select_option("1000" if length > 100 else "20")
    page.get_by_role("button", name="Play").click()
    expect(position(page)).to_have_value(str(length))
    expect(page.get_by_role("button", name="Play")).to_be_visible()


def choose(page, menu, option):
    page.get_by_role("combobox", name=menu).click()
    page.get_by_role("option", name=option).click()


def upload(page, *files):
    uploader = page.locator("input[type=file]")
    expect(uploader).to_have_count(
        1
    )  # one that was just emptied lingers, hidden, until the run ends
    uploader.set_input_files(
        [
            {"name": f.name, "mimeType": "application/octet-stream", "buffer": f.content}
            for f in files
        ]
    )


def picture(page):
    return part(page, "map").first.evaluate("map => map.toDataURL()")


def has_colour(canvas, colour):
    return canvas.evaluate(
        """(map, [red, green, blue]) => {
          const { data } = map.getContext("2d").getImageData(0, 0, map.width, map.height);
          const matches = (i) => data[i] === red && data[i + 1] === green && data[i + 2] === blue;
          return data.some((_, i) => i % 4 === 0 && matches(i));
        }""",
        colour,
    )


def serious_faults(page, selector):
    """What axe-core finds, inside shadow roots too."""
    found = Axe().run(page, context=selector).response["violations"]
    return [
        (fault["id"], node["html"][:120], node["failureSummary"])
        for fault in found
        for node in fault["nodes"]
        if fault["impact"] in ("serious", "critical")
    ]
