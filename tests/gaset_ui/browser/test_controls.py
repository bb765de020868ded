import re

import pandas as pd
from playwright.sync_api import expect

from tests.app_server import serve
from tests.browser import settle, visit
from tests.gaset_ui.browser.actions import choose, go_to, part, picture, position

# Streamlit makes a blob of each component's script, and imports it.
HOLD_BACK_COMPONENTS = """
window.held = new Promise((release) => (window.release = release));
window.Blob = class extends Blob {
  constructor(parts, options) {
    super(options?.type === "text/javascript" ? ["await held;", ...parts] : parts, options);
  }
};
"""


def test_sliders_keep_the_position_and_the_link_reproduces_the_run(open_page, server):
    page = open_page("?source=maternal")
    go_to(page, 300)
    for slider, parameter in (("Cost of a new answer", "cost=1.75"), ("Caution", "alpha=0.05")):
        before = part(page, "reason").inner_text()
        page.get_by_role("slider", name=slider).press("ArrowLeft")
        expect(page).to_have_url(re.compile(parameter))
        expect(part(page, "reason")).not_to_have_text(before)
        expect(position(page)).to_have_value("300")
    again = open_page(page.url.removeprefix(server.url))
    expect(part(again, "reason")).to_have_text(part(page, "reason").inner_text())


def test_a_bare_link_opens_the_preset_and_any_other_keeps_the_released_defaults(open_page, server):
    page = open_page()
    expect(page).to_have_url(f"{server.url}?source=helpdesk&cost=0.5&alpha=0.1")
    expect(page.get_by_text("of 1,500", exact=True)).to_be_visible()
    page.go_back()  # to the bare link, which must not write itself out again
    settle(page)
    page.keyboard.press("r")
    expect(settle(page)).to_have_url(server.url)

    visit(page, server.url + "?seed=0")
    expect(page.locator(".shares [data-part=wrong]").first).to_have_text("407")
    expect(page.get_by_text("of 843", exact=True)).to_be_visible()
    expect(page).to_have_url(f"{server.url}?source=maternal&cost=2&alpha=0.1")
    link = page.locator(".st-key-navigation").get_by_role("link", name="Playground")
    expect(link).to_have_attribute("href", re.compile("source=maternal"))


def test_the_tolerance_changes_the_count_and_shows_a_pair_on_each_side(open_page):
    page = open_page("?length=200&tolerance=0.5")
    before = part(page, "finding").inner_text()
    page.get_by_text("What counts as wrong").click()
    expect(page.get_by_text("Just inside: right")).to_be_visible()
    expect(page.get_by_text("Just outside: wrong")).to_be_visible()
    page.get_by_role("slider", name="Wrong above").press("Home")
    expect(page).to_have_url(re.compile("tolerance=0$"))
    expect(page.get_by_text("No two different answers")).to_be_visible()
    expect(part(page, "finding")).not_to_have_text(before)


def test_the_error_budget_has_a_limit_in_place_of_c(open_page):
    page = open_page("?source=helpdesk&length=100")
    expect(page.get_by_text("a random 100 of 1,500 questions")).to_be_visible()
    expect(page.get_by_role("link", name="Savings runs them all")).to_be_visible()
    page.get_by_role("radio", name="Error budget").click()
    expect(part(page, "finding")).to_contain_text("within its hard limit of 5%")
    expect(page.get_by_role("slider", name="Cost of a new answer")).to_have_count(0)
    page.get_by_role("slider", name="Limit on wrong answers").press("ArrowRight")
    expect(page.get_by_test_id("stSidebar").get_by_text("7%", exact=True)).to_be_visible()
    expect(part(page, "finding")).to_contain_text("limit of 7%")


def test_a_map_of_text_becomes_tsne_unless_pca_was_chosen(open_page):
    link = "?embedder=hashing&length=60&cost=-1"
    automatic, tsne, pca = (open_page(link + more) for more in ("", "&map=tsne", "&map=pca"))
    for page in (automatic, tsne):
        page.wait_for_function(
            "([map, pca]) => map.toDataURL() !== pca",
            arg=[part(page, "map").first.element_handle(), picture(pca)],
        )
    assert picture(settle(automatic)) == picture(settle(tsne)) != picture(settle(pca))
    expect(automatic.get_by_text("cost must be")).to_be_visible()


def test_changes_made_while_the_player_loads_leave_one_player_on_the_newest_run(open_page, server):
    page = open_page("data")
    page.add_init_script(HOLD_BACK_COMPONENTS)
    page.goto(server.url + "?source=synthetic&length=100")
    part(page, "finding").wait_for(state="attached")
    choose(page, "Questions", "Help desk (sample)")
    expect(page).to_have_url(re.compile("source=helpdesk"))
    page.locator("[data-test-script-state=notRunning]").wait_for()
    page.evaluate("release()")
    expect(page.get_by_text("of 1,500", exact=True)).to_be_visible()
    page.get_by_role("slider", name="Cost of a new answer").press("ArrowLeft")
    expect(page).to_have_url(re.compile("cost=1.75"))
    fresh = open_page(page.url.removeprefix(server.url))
    expect(part(page, "reason")).to_have_text(part(fresh, "reason").inner_text())
    assert part(page, "map").count() == 2


def test_the_back_button_undoes_a_change(open_page):
    page = open_page()
    choose(page, "Compare with", "Threshold, set by hand")
    expect(part(page, "name").last).to_have_text("Threshold (0.5)")
    page.go_back()
    expect(part(page, "name").last).to_contain_text("Fixed-p")


def test_a_bad_link_falls_back_with_a_notice(open_page):
    page = open_page("?cost=0.37&alpha=![](x)&source=app.py&estimator=quadratic")
    for notice in ("![](x)", "source must be one of", "at most 32 dimensions"):
        expect(page.get_by_test_id("stAlert").filter(has_text=notice)).to_be_visible()
    expect(part(page, "formula")).to_contain_text("÷ 0.37")


def test_the_trap_is_cured_in_one_click(open_page):
    page = open_page("?source=synthetic&cost=1&alpha=1&length=500")
    expect(part(page, "created").first).to_have_text("500")
    page.get_by_role("button", name="Learn from new answers too").click()
    expect(part(page, "created").first).to_have_text(re.compile(r"^\d\d$"))
    expect(page.get_by_text("Too cautious")).to_have_count(0)
    expect(page).to_have_url(re.compile("learn=true"))


def test_a_new_map_changes_only_the_picture(open_page):
    page = open_page("?source=synthetic&shape=clusters&dimension=5&length=150")
    go_to(page, 90)
    before, finding = picture(page), part(page, "finding").inner_text()
    page.get_by_text("More", exact=True).click()
    page.get_by_role("radio", name="t-SNE").click()
    page.wait_for_function(
        "([map, before]) => map.toDataURL() !== before",
        arg=[part(page, "map").first.element_handle(), before],
    )
    expect(position(page)).to_have_value("90")
    expect(part(page, "finding")).to_have_text(finding)


def test_more_settings_reach_the_run(open_page):
    page = open_page("?source=maternal")
    page.get_by_text("More", exact=True).click()
    length = page.get_by_role("spinbutton", name="Length")
    for typed, shown in (("120", "of 120"), ("", "of 843")):
        length.fill(typed)
        length.press("Enter")
        expect(page.get_by_text(shown, exact=True)).to_be_visible()


def test_the_library_is_searched_and_downloaded(open_page):
    page = open_page("?source=maternal")
    entries = 12 + 165
    go_to(page, 77)
    page.get_by_label("Search the library").fill("zzz")
    expect(page.get_by_text(f"0 of {entries} entries")).to_be_visible()
    for button, rows in (("Library CSV", entries), ("Trace CSV", 2 * 843)):
        with page.expect_download() as download:
            page.get_by_role("button", name=button).click()
        assert pd.read_csv(download.value.path())["format_version"].tolist() == [2] * rows
    expect(position(page)).to_have_value("77")


def test_links_work_cold_and_warm_and_settings_follow_the_visitor(open_page):
    def go(name):
        page.locator(".st-key-navigation").get_by_role("link", name=name).click()
        expect(page).to_have_title(f"{name} · GASet")
        settle(page)

    with serve() as fresh:
        page = open_page("playground?length=50&at=7", url=fresh.url)
        expect(position(page)).to_have_value("7")
        go("Data")
        expect(page).to_have_url(f"{fresh.url}data?length=50")
        go("Playground")
        expect(position(page)).to_have_value("7")
        for query in ("?length=50", "playground?length=50"):
            visit(page, fresh.url + query)
            expect(position(page)).to_have_value("50")
            expect(page.get_by_role("dialog")).to_have_count(0)
