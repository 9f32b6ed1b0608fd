"""Remakes the manual's pictures from the sample report and the invented example data.

Needs Chromium on the PATH.
"""

import shutil
import tempfile
import threading
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

import gmn_toolkit
from gmn_toolkit.web.server import open_server

_ROOT = Path(__file__).resolve().parent.parent
_IMAGES = _ROOT / "docs" / "images"
_DETAILS = {"finding": "section.group:has(svg)", "ties": "#ties"}


def main() -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1100, "height": 760})
        page.goto((_ROOT / "reports" / "sample.html").as_uri())
        page.screenshot(path=_IMAGES / "report.png")
        for name, selector in _DETAILS.items():
            page.locator(selector).first.screenshot(path=_IMAGES / f"{name}.png")
        _picture_the_site(page)
        _picture_the_local_page(page)


def _picture_the_site(page: Page) -> None:
    """Build the example data as a site, and save pictures of its home page and of a person's."""
    options = gmn_toolkit.Options(base="https://example.org/")
    with tempfile.TemporaryDirectory() as folder:
        gmn_toolkit.build(_ROOT / "examples" / "clean.ttl", folder, to="html", options=options)
        for name, path in {"site-home": "", "site-person": "person/lanfranco-malagamba"}.items():
            page.goto(Path(folder, path, "index.html").as_uri())
            page.screenshot(path=_IMAGES / f"{name}.png", full_page=bool(path))


def _picture_the_local_page(page: Page) -> None:
    """Try the example in ``gmn serve``, and save pictures of a column and of a finding."""
    with tempfile.TemporaryDirectory() as parent:
        (folder := Path(parent, "my-project")).mkdir()
        server, address = open_server(folder)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page.set_viewport_size({"width": 1366, "height": 800})
        page.goto(address)
        page.get_by_role("button", name="Try the example").click()
        page.get_by_role("link", name="check what each column means").click()
        page.locator(".sheet").wait_for()
        page.screenshot(path=_IMAGES / "columns.png")
        page.get_by_role("button", name="Confirm").click()
        page.get_by_text("Confirmed").wait_for()
        table = folder / "sales.csv"
        table.write_bytes(table.read_bytes().replace(b"1441-09-18", b"1441-09-31"))
        page.get_by_role("link", name="Findings").click()
        page.locator("#sheet td.violation").first.wait_for()
        page.screenshot(path=_IMAGES / "sheet.png")
        server.shutdown()


if __name__ == "__main__":
    main()
