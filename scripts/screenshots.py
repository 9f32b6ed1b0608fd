"""Remakes the manual's pictures from the sample report. Needs Chromium on the PATH."""

import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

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


if __name__ == "__main__":
    main()
