"""Tells the totals and notes below a table from its records."""

import re
from collections.abc import Callable, Iterator

from gmn_toolkit.readers.tables.sheets import Row

_SUMMARY = re.compile(
    r"(?:(?:grand |sub-?)?total[eis]?|totaux|tot|sum|summa|somma|average|avg|mean|median[ae]?"
    r"|medi[ao]|count|conteggio|std\.? ?dev|standard deviation)"
    r"(?: (?:price|prices|age|amount|lire|value|generale|complessivo))?[.:]?(?:[:=].*)?"
    r"|(?:total|sum|average|mean) of .*",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(?:grand |sub)?total[eis]?:?", re.IGNORECASE)
_NOTE = re.compile(r"(?:not[ae]s?|sources?|font[ei]|key|legenda?) ?:|n\.? ?b\b|[*†]+ ", re.I)
_FIGURE = re.compile(r"[-+]?[0-9][0-9.,' ]*%?|#\S+")
_WORDS_OF_A_NOTE = 4


def looks_like_footer(row: Row) -> bool:
    """Return whether a row, seen by itself, may hold totals or a note."""
    words = _words(row)
    return len(words) <= 1 or _is_labelled(words)


def is_label(cell: str) -> bool:
    """Return whether the cell says that its row holds totals or a note."""
    return bool(_SUMMARY.fullmatch(cell) or _NOTE.match(cell))


def with_footers(
    rows: Iterator[Row], header: Row, is_record: Callable[[Row], bool]
) -> Iterator[tuple[Row, bool]]:
    """Yield each row, and whether it holds totals or a note. In doubt, a row is a record.

    ``is_record`` settles a row beforehand. It must hold of the rows that are marked private, which
    have to be withheld as records and must not sway what becomes of the others.
    """
    waiting: list[Row] = []
    previous, records, filled, wordy = header.number, 0, 0, 0
    for row in rows:
        is_set_off, previous = bool(waiting) or row.number > previous + 1, row.number
        if not is_record(row):
            count = len(row.cells) - row.cells.count("")
            is_thin = count * 2 * records <= filled and records > 0
            first = next(filter(None, row.cells))
            is_footer = _is_summary(first, row, is_thin)
            if records and (is_thin or is_set_off) and not is_footer:
                words = _words(row)
                is_note = count == 1 and len(first.split()) >= _WORDS_OF_A_NOTE
                are_figures = not words and wordy * 2 > records
                is_footer = (
                    are_figures or (is_thin and _is_labelled(words)) or (is_set_off and is_note)
                )
            if is_footer:
                waiting.append(row)
                continue
            records, filled = records + 1, filled + count
            wordy += not _FIGURE.fullmatch(first) or bool(_words(row))
        # A record follows, so only what says of itself that it is a total was one.
        for held in waiting:
            yield held, _is_labelled(_words(held))
        waiting.clear()
        yield row, False
    for held in waiting:
        yield held, True


def _is_summary(first: str, row: Row, is_thin: bool) -> bool:
    """Return whether a row opens with a word such as "Sum". Some of those are names too."""
    if not _SUMMARY.fullmatch(first):
        return False
    words = [word for word in _words(row) if not word[0].isdigit()]
    return bool(_TOTAL.fullmatch(first)) or len(words) <= 1 + is_thin


def _words(row: Row) -> list[str]:
    """Return the row's filled cells that are not figures."""
    return [cell for cell in row.cells if cell and not _FIGURE.fullmatch(cell)]


def _is_labelled(words: list[str]) -> bool:
    """Return whether the first of a row's words marks it as totals or a note."""
    return bool(words) and is_label(words[0])
