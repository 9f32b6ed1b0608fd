"""The HTML report: one file that works offline, without JavaScript, and on paper.

An ``Outcome`` comes in, and the page's text goes out. Start with ``page.py``. The other modules
prepare what the templates beside them show.
"""
