"""Tells the totals and notes below a table from its records."""

import re
from collections.abc import Iterator

from gmn_toolkit.readers.tables.sheets import Row

_SUMMARY = re.compile(
    r"(?:(?:grand |sub-?)?total[eis]?|totaux|tot|sum|summa|somma|average|avg|mean|median[ae]?"
    r"|medi[ao]|count|conteggio|std\.? ?dev|standard deviation)"
    r"(?: (?:price|prices|age|amount|lire|value|generale|complessivo))?[.:]?(?:[:=].*)?"
    r"|(?:total|sum|average|mean) of .*",
    re.IGNORECASE,
)
_NOTE = re.compile(r"(?:not[ae]s?|sources?|font[ei]|key|legenda?) ?:|n\.? ?b\b|[*†]+ ", re.I)
_FIGURE = re.compile(r"[-+]?[0-9][0-9.,' ]*%?|#\S+")
_WORDS_OF_A_NOTE = 4


def looks_like_foot(row: Row) -> bool:
    words = _words(row)
    return len(words) <= 1 or _is_labelled(words)


def with_feet(rows: Iterator[Row], header: int) -> Iterator[tuple[Row, bool]]:
    """Each row, and whether it holds totals or a note. In doubt, a row is a record."""
    waiting: list[Row] = []
    previous, records, filled, wordy = header, 0, 0, 0
    for row in rows:
        is_set_off, previous = bool(waiting) or row.number > previous + 1, row.number
        count = len(row.cells) - row.cells.count("")
        is_thin = count * 2 * records <= filled and records > 0
        first = next(filter(None, row.cells))
        if _SUMMARY.fullmatch(first) and len(_words(row)) <= 1 + is_thin:
            waiting.append(row)
            continue
        if records and (is_thin or is_set_off):
            words = _words(row)
            is_note = count == 1 and len(first.split()) >= _WORDS_OF_A_NOTE
            are_figures = not words and (is_set_off or is_thin) and wordy * 2 > records
            if are_figures or (is_thin and _is_labelled(words)) or (is_set_off and is_note):
                waiting.append(row)
                continue
        # A record follows, so only what says of itself that it is a total was one.
        for held in waiting:
            yield held, _is_labelled(_words(held))
        waiting.clear()
        records, filled = records + 1, filled + count
        wordy += not _FIGURE.fullmatch(first) or bool(_words(row))
        yield row, False
    for held in waiting:
        yield held, True


def _words(row: Row) -> list[str]:
    return [cell for cell in row.cells if cell and not _FIGURE.fullmatch(cell)]


def _is_labelled(words: list[str]) -> bool:
    return bool(words and (_SUMMARY.fullmatch(words[0]) or _NOTE.match(words[0])))
