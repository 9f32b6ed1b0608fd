"""Remakes the manual's pictures from the sample report and the invented example data.

Needs Chromium on the PATH.
"""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

import gmn_toolkit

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


def _picture_the_site(page: Page) -> None:
    """Build the example data as a site, and save pictures of its home page and of a person's."""
    options = gmn_toolkit.Options(base="https://example.org/")
    with tempfile.TemporaryDirectory() as folder:
        gmn_toolkit.build(_ROOT / "examples" / "clean.ttl", folder, to="html", options=options)
        for name, path in {"site-home": "", "site-person": "person/lanfranco-malagamba"}.items():
            page.goto(Path(folder, path, "index.html").as_uri())
            page.screenshot(path=_IMAGES / f"{name}.png", full_page=bool(path))


if __name__ == "__main__":
    main()
