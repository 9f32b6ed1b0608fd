"""The static site as a reader meets it: in Chromium, from the disk, with no network."""

from pathlib import Path

import pytest

from tests.support import EX, ROOT, gmn, write

MARKUP = "</script><img src=x onerror=alert(1)>"
MORE = f"""
<{EX}x%20%25y> a cidoc:E21_Person ; gmn:P1_1_has_name "{MARKUP} {"W" * 80}" ;
    gmn:P97_1_has_father <{EX}person/lanfranco-malagamba> .
:z a cidoc:E21_Person ; gmn:P1_1_has_name "Niccolò Zaccaria" ;
    gmn:P1_2_has_name_from_source "Nicolaus Iacharia" .
"""


@pytest.fixture
def page(browser):
    """The home page, on a phone. Any console message, dialog or request to the web fails."""
    inputs = ROOT / "examples" / "clean.ttl", write("more.ttl", MORE)
    gmn("expand", *inputs, "--base", EX, "--to", "html", "-o", "site")
    context = browser.new_context(offline=True, viewport={"width": 320, "height": 640})
    page, trouble = context.new_page(), []
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(str(error)))
    page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda sent: sent.url.startswith("file:") or trouble.append(sent.url))
    page.goto(Path("site/index.html").resolve().as_uri())
    yield page
    context.close()
    assert trouble == []


def results(page):
    page.locator("#found:not(:empty)").wait_for()
    return page.locator("#results a").all_inner_texts()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def test_a_record_is_found_and_opened_by_keyboard_and_back_returns_to_the_results(page):
    press(page, "Tab", "Tab")
    page.keyboard.type("zacc NICCOLO")
    assert results(page) == ["Niccolò Zaccaria"]
    with page.expect_navigation(url="**/z/index.html"):
        press(page, "Tab", "Tab", "Enter")
    assert page.locator("h1").inner_text() == "Niccolò Zaccaria"
    page.go_back()
    assert results(page) == ["Niccolò Zaccaria"]


def test_any_page_searches_all_the_names_of_a_record(page):
    page.get_by_role("link", name="Person", exact=True).click()
    page.get_by_role("searchbox").fill("iacharia")
    press(page, "Enter")
    assert results(page) == ["Niccolò Zaccaria"]
    page.get_by_role("searchbox").fill("nobody at all")
    assert page.get_by_role("status").inner_text() == "No records found."


def test_markup_in_a_name_stays_text(page):
    page.get_by_role("searchbox").fill("onerror")
    assert results(page)[0].startswith(MARKUP)
    page.locator("#results a").click()
    assert page.locator("h1").inner_text().startswith(MARKUP)
    page.get_by_role("link", name="Lanfranco Malagamba").click()
    assert MARKUP in page.locator(".tree").inner_text()
    assert page.locator("img").count() == 0


def test_no_page_is_wider_than_a_phone(page):
    site = Path("site").resolve()
    folders = ["", "person/lanfranco-malagamba", "document/1408-01", "x %y"]
    for folder in [*folders, next(site.glob("gmn-site/lists/person*"))]:
        page.goto((site / folder / "index.html").as_uri())
        page.evaluate("document.querySelectorAll('details').forEach((each) => each.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") == 320, folder
