"""Keeps users' text from acting as anything else, in a terminal or a spreadsheet."""

import re

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
# Where lists are separated by semicolons, as in Italy, Excel starts a new cell after one.
_FORMULA = re.compile(r"""(?:^|(?<=;))(?=[\s"]*[=+\-@＝＋－＠])""")


def printable(text: str) -> str:
    """Return the text with control characters escaped, so that it cannot steer a terminal."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def without_formulas(text: str) -> str:
    """Return a CSV cell's text with an apostrophe before whatever could run as a formula."""
    return _FORMULA.sub("'", text)
