import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from itertools import pairwise

from playwright.sync_api import expect

from tests.app_server import serve
from tests.browser import settle
from tests.files import SHOP, csv_file, npz_file, parquet_file
from tests.gaset.runs.test_sweeps import wait_until
from tests.gaset_ui.browser.actions import choose, part, play_to_the_end, position, upload


def test_a_csv_is_embedded_and_a_changed_one_is_not_mistaken_for_it(open_page):
    page = open_page("?order=file")
    upload(page, csv_file())
    play_to_the_end(page, 4)
    expect(part(page, "wanted")).to_have_text("We accept cards only.")
    upload(page, csv_file([*SHOP[:-1], ("do you take cash", "Cash is welcome.")]))
    expect(part(page, "wanted")).to_have_text("Cash is welcome.")


def test_embeddings_join_a_table_and_stay_private(open_page):
    page = open_page("?order=file")
    upload(page, parquet_file(SHOP * 5))
    upload(page, npz_file(40))  # at once, while the table is still being read
    expect(page.get_by_text("all 6 dimensions")).to_be_visible()
    play_to_the_end(page, 28)

    choose(page, "Questions", "Synthetic")
    expect(position(page)).to_have_value("2000")
    choose(page, "Questions", "Your file")
    expect(part(page, "question")).to_contain_text("do you take cash")
    choose(page, "Compare with", "Threshold, set by hand")
    expect(part(page, "name").last).to_contain_text("Threshold")
    expect(position(page)).to_have_value("28")

    stranger = open_page("?source=upload&order=file")
    expect(stranger.get_by_text("a link never carries one")).to_be_visible()
    expect(position(stranger)).to_have_value("1500")

    page.get_by_role("button", name="Remove", exact=True).click()
    expect(position(page)).to_have_value("843")


def test_taking_the_embeddings_away_embeds_the_table(open_page):
    page = open_page()
    upload(page, csv_file(), npz_file(8))
    expect(page.get_by_text("all 6 dimensions")).to_be_visible()
    page.get_by_role("button", name="Remove faq.npz").click()
    expect(page.get_by_text("all 384 dimensions")).to_be_visible()
    expect(position(page)).to_have_value("4")


def test_a_bad_file_leaves_the_run_alone(open_page):
    page = open_page()
    upload(page, parquet_file(), npz_file(8))
    expect(position(page)).to_have_value("4")
    finding = part(page, "finding").inner_text()
    column = "`![](x):red[$5or$10] :smile:"
    upload(page, csv_file(header=(column, "other")))
    expect(page.get_by_role("alert")).to_contain_text("no question column")
    expect(page.get_by_role("alert")).to_contain_text(column)
    expect(part(page, "finding")).to_have_text(finding)


def test_markup_stays_text(open_page):
    text = "<img src=x onerror=alert(1)><script>alert(2)</script> $5 or $10 ![](x)"
    page, row = open_page(), (f"Why {text}", text, text)
    upload(page, csv_file([row] * 6, ("question", "answer", "topic")), npz_file(6))
    for name in ("question", "served", "wanted", "entry"):
        expect(part(page, name).first).to_contain_text(text)
    expect(page.locator(".player :is(img, script)")).to_have_count(0)


def test_without_the_model_the_run_stays_and_embeddings_still_work(open_page, tmp_path):
    class Refusing(BaseHTTPRequestHandler):
        def do_HEAD(self):
            self.send_error(404)

        do_GET = do_HEAD

    with HTTPServer(("127.0.0.1", 0), Refusing) as hub:
        threading.Thread(target=hub.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{hub.server_port}"
        with serve(HF_ENDPOINT=address, HF_HUB_CACHE=str(tmp_path)) as offline:
            page = open_page(url=offline.url)
            upload(page, csv_file())
            expect(page.get_by_role("alert")).to_contain_text("Could not download the English")
            expect(position(page)).to_have_value("1500")
            upload(page, npz_file(8))
            expect(position(page)).to_have_value("4")
        hub.shutdown()


def test_three_warnings_stand_below_the_headline_and_leave_play_on_the_first_screen(open_page):
    page = open_page()
    rows = [*SHOP * 6, *[("", "No question.")] * 30, ("No answer?", ""), ("Why? " * 400, "So.")]
    upload(page, csv_file(rows))
    lines = page.locator(".warning")
    expect(lines).to_have_count(3)
    expect(position(settle(page))).to_have_value("37")
    for each in (page.get_by_role("button", name="Play"), *part(page, "map").all()):
        expect(each).to_be_in_viewport(ratio=1)

    def boxes():
        parts = (part(page, "reason"), *lines.all(), part(page, "lanes"))
        return [each.bounding_box() for each in parts]

    def are_in_order():
        return all(a["y"] + a["height"] <= b["y"] for a, b in pairwise(boxes()))

    wait_until(are_in_order)
    page.set_viewport_size({"width": 800, "height": 768})
    [height] = {round(box["height"]) for box in boxes()[1:-1]}
    lines.first.click()
    wait_until(lambda: boxes()[1]["height"] > 1.5 * height and are_in_order())
