from pathlib import Path

import pytest

from gmn_toolkit.reports.html import page as html


@pytest.fixture
def show(browser):
    """Opens an outcome's page. Any console message, dialog or request fails the test."""
    contexts, trouble = [], []

    def open_page(outcome, **settings):
        path = Path(f"report{len(contexts)}.html").resolve()
        path.write_text(html.render(outcome), "utf-8")
        contexts.append(browser.new_context(offline=True, **settings))
        page = contexts[-1].new_page()
        page.set_default_timeout(20_000)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(str(error)))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda sent: sent.url == path.as_uri() or trouble.append(sent.url))
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert trouble == []
