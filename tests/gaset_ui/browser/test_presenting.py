import re
from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.browser import settle
from tests.gaset_ui.browser.actions import go_to, part, position, serious_faults


def test_the_presenters_view_fills_the_screen_and_obeys_a_clicker(open_page):
    page = open_page("?length=200")
    go_to(page, 40)
    small = page.locator(".lane").first.bounding_box()
    page.get_by_role("button", name="Present").click()
    expect(page).to_have_url(re.compile("present=true"))
    expect(page.locator(".player.presenting")).to_be_visible()
    expect(position(page)).to_have_value("40")
    expect(page.get_by_role("combobox", name="Questions")).to_have_count(0)
    large = page.locator(".lane").first.bounding_box()
    assert large["width"] * large["height"] > 1.3 * small["width"] * small["height"]
    expect(page.locator(".transport")).to_be_in_viewport(ratio=1)

    page.get_by_role("slider", name="Cost of a new answer").press("ArrowLeft")
    expect(page).to_have_url(re.compile(r"cost=1\.75.*present=true|present=true.*cost=1\.75"))
    for key, expected in (("PageDown", "41"), ("PageDown", "42"), ("PageUp", "41")):
        page.keyboard.press(key)  # with the focus still on the slider
        expect(position(page)).to_have_value(expected)
    page.keyboard.press(".")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    page.keyboard.press(".")
    assert serious_faults(page, "[data-testid=stBidiComponentIsolated]") == []

    page.get_by_role("button", name="Leave").click()
    expect(page.get_by_role("combobox", name="Questions")).to_be_visible()
    expect(page).to_have_url(re.compile(r"\?cost=1\.75&length=200$"))


def test_a_preset_and_a_copied_link_bring_back_the_moment(open_page, server):
    page = open_page("?length=30")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.get_by_role("button", name="Zoom in").click()  # which a longer stream must undo
    page.get_by_role("button", name="Presets").click()
    page.get_by_role("menuitem", name="Adverts for visitors").click()
    expect(page.get_by_role("heading", name="Reuse an advert")).to_be_visible()
    expect(part(page, "finding")).to_contain_text("adverts")
    expect(page.get_by_role("button", name="Zoom out")).to_be_disabled()
    page.get_by_label("Position in the run").fill("123")
    expect(part(page, "question")).to_contain_text("Visitor 123")
    page.get_by_text("Share", exact=True).click()
    page.get_by_role("button", name="Copy link").click()
    expect(part(page, "message")).to_have_text("Link copied.")
    link = page.evaluate("navigator.clipboard.readText()")

    again = open_page(link.removeprefix(server.url), theme="dark")
    expect(part(again, "question")).to_have_text(part(page, "question").text_content())
    expect(again.locator(".scores")).to_have_text(page.locator(".scores").all_text_contents())
    assert serious_faults(again, "[data-testid=stBidiComponentIsolated]") == []
    again.get_by_role("slider", name="Caution").press("ArrowLeft")
    expect(again).to_have_url(re.compile(r"\?source=ads&alpha=0\.05$"))


def test_the_race_is_saved_as_a_picture_and_a_video(open_page):
    page = open_page("?length=3&source=upload")
    expect(page.get_by_text("a link never carries")).to_be_visible()
    page.context.grant_permissions(["clipboard-write"])
    page.get_by_text("Share", exact=True).click()
    page.get_by_role("button", name="Copy link").click()
    expect(part(page, "message")).to_contain_text("needs your file")

    with page.expect_download() as download:
        page.get_by_role("button", name="PNG of both maps").click()
    picture = download.value.path().read_bytes()
    assert picture[1:4] == b"PNG"
    assert (int.from_bytes(picture[16:20]), int.from_bytes(picture[20:24])) == (1920, 1080)

    with page.expect_download() as download:
        page.get_by_role("button", name="Video").click()
    width, seconds = page.evaluate(
        """(bytes) => new Promise((resolve, reject) => {
          const video = document.createElement("video");
          Object.assign(video, { muted: true, onerror: reject });
          video.onended = () => resolve([video.videoWidth, video.currentTime]);
          video.src = URL.createObjectURL(new Blob([Uint8Array.fromHex(bytes)]));
          video.playbackRate = 8;
          video.play();
        })""",
        download.value.path().read_bytes().hex(),
    )
    assert width == 1920
    assert seconds > 1


def test_the_class_sees_the_agent_react_and_escape_ends_the_show(open_page):
    page = open_page()
    page.get_by_role("button", name="Presets").click()
    page.get_by_role("menuitem", name="Topics that shift").click()
    expect(part(page, "shift").first).to_be_visible()
    left = float(part(page, "shift").first.evaluate("mark => mark.style.left")[:-1])
    length = int(page.get_by_label("Position in the run").get_attribute("max"))
    shift = round(left * length / 100)

    def paid(question):
        go_to(page, question)
        expect(position(page)).to_have_value(str(question))
        return [int(text[:-1]) for text in part(page, "paidNow").all_inner_texts()]

    before, after, settled = map(paid, (shift, shift + 100, length))
    assert after[0] > 20 + max(before[0], settled[0]) and after[1] < 20 + before[1]

    table = page.get_by_test_id("stDataFrame").locator(".dvn-scroller")
    assert table.evaluate("table => table.scrollWidth <= table.clientWidth")
    page.get_by_role("button", name="Present").click()
    expect(page.locator(".player.presenting")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_role("combobox", name="Questions")).to_be_visible()


def test_figures_are_saved_in_light_colours_from_the_dark_theme(open_page):
    def saved(button):
        with page.expect_download() as download:
            button.click()
        return download.value.path().read_bytes()

    page = open_page("?length=30", "dark")
    page.get_by_text("Share", exact=True).click()
    figures = [saved(page.get_by_role("button", name="SVG").first)]
    page = open_page("tradeoff?length=12", "dark")
    expect(page.get_by_text("A first look: 3 trials")).to_be_visible()
    figures.append(saved(settle(page).get_by_role("button", name="Save this chart as SVG")))
    assert saved(page.get_by_role("button", name="Save this chart as PNG"))[1:4] == b"PNG"
    for figure in map(ElementTree.fromstring, figures):
        assert figure[0].get("fill") == "white"
        assert "fixed-p" in "".join(figure.itertext()).lower()
