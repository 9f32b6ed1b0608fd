"""Keeps users' text from acting as anything else, in a terminal or a spreadsheet."""

import re

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
# Where lists are separated by semicolons, as in Italy, Excel starts a new cell after one.
_FORMULA = re.compile(r"""(?:^|(?<=;))(?=[\s"]*[=+\-@＝＋－＠])""")


def printable(text: str) -> str:
    """Users' text must not move the cursor or colour the terminal."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def without_formulas(text: str) -> str:
    """For a cell of a CSV file."""
    return _FORMULA.sub("'", text)
