"""Whether a couple married at all, and how often."""

import re
from collections.abc import Iterable

from gmn_toolkit.history.dates import Day
from gmn_toolkit.readers.gedcom.dates import span_of
from gmn_toolkit.readers.gedcom.lines import NOTES, Node, words_of

_NEVER_MARRIED_TAGS = ("_NMR", "_NMAR", "_NMARR", "_UMR", "_NOTMARRIED", "_UNMARRIED")
_STATUS_TAGS = ("_STAT", "_MSTAT", "_UST", "TYPE")
_UNMARRIED = (
    r"un ?married|unwed|(?:not?|never) ?(?:marr(?:ied|iage)?|wed)|did not marry|"
    r"(?:domestic |civil |life |registered )?partner(?:s|ship)?|cohabit\w*|living together|"
    r"concubin\w*|de facto|extra ?(?:conjugal|marital)|liaison|pacs|union libre|non mari[ée]e?s?|"
    r"(?:non|mai) sposat[aeio]|conviven\w+|unverheiratet|nicht verheiratet|ongehuwd|samenwonen\w*"
)
_IN_A_STATUS = re.compile(
    rf"\b(?:{_UNMARRIED})\b"
    # These count only alone: the Society of Friends holds weddings.
    r"|^(?:myheritage rel |just )?(?:friends?|friendship|single)$"
    r"|^myheritage rel (?:other|unknown)$"
)
_WHOLE_TEXT = re.compile(
    rf"(?:(?:they|th(?:e|is) couple) )?(?:(?:were|was|are) )?(?:{_UNMARRIED})(?: couple)?"
)
_ENDINGS = ("DIV", "ANUL")
_CIVIL, _RELIGIOUS = re.compile("civil", re.IGNORECASE), re.compile("reli|church", re.IGNORECASE)


def denies_marriage(status: str) -> bool:
    """Return whether a status or a type, such as ``MYHERITAGE:REL_PARTNERS``, means no marriage."""
    return _IN_A_STATUS.search(words_of(status)) is not None


def never_married(family: Node, partners: Iterable[Node]) -> bool:
    """Return whether the file says, in the way of any program, that the couple did not marry."""
    statuses = [each for each in family.find(*_STATUS_TAGS) if denies_marriage(each.text)]
    statuses += [each for each in family.find("_MARR", "_MARRIED") if each.says_no]
    for each in statuses:
        each.is_read = True
    if statuses or _has_denial(family):
        return True
    if wedding_lines(family):
        return False  # Partners may have married later.
    events = family.find("EVEN", "FACT", "_EVEN", "_ATTR")
    return (
        any(each.tag == "MARR" for each in family.children)  # It is denied or rejected.
        or any(not each.says_no for each in family.take("_COML"))
        or any(denies_marriage(n.text) for each in events for n in (each, *each.find("TYPE")))
        or any(_only_denies(note) for note in family.find(*NOTES))
        or any(_has_denial(person) for person in partners if not person.is_private)
    )


def wedding_lines(family: Node) -> list[Node]:
    """Return the MARR lines that mean a wedding. Programs use the tag for any union."""
    return [
        event
        for event in family.find("MARR")
        if not event.says_no
        and not _has_denial(event)
        and not any(denies_marriage(each.text) for each in event.find(*_STATUS_TAGS))
        and not any(map(_only_denies, (event, *event.find("DATE", "PLAC", *NOTES))))
    ]


def separate_weddings(families: list[Node]) -> list[list[Node]]:
    """Group a couple's public MARR lines by wedding, the earliest first.

    Several lines are rival accounts of one wedding, unless a divorce or an annulment lies between
    them, or one is civil and another religious.
    """
    events = [each for family in families for each in wedding_lines(family)]
    if len(events) > 1:
        events += [end for family in families for end in family.find(*_ENDINGS) if not end.says_no]
    marriages: list[list[Node]] = [[]]
    for event in _by_date([each for each in events if not each.is_private]):
        if event.tag in _ENDINGS:
            marriages.append([])
        else:
            marriages[-1].append(event)
    return [wedding for lines in marriages for wedding in _ceremonies(lines) if wedding]


def _by_date(events: list[Node]) -> list[Node]:
    """Sort the events. One with no date stays after the line before it."""
    keys, day = {}, Day(-9999, 1, 1)
    for event in sorted(events, key=lambda each: each.line):
        spans = [span_of(date.text) for date in event.find("DATE") if not date.is_private]
        days = [end for span in spans if span and (end := span.first or span.last)]
        day = min(days, default=day)
        keys[event] = day, not days or event.tag in _ENDINGS
    return sorted(keys, key=keys.__getitem__)


def _ceremonies(events: list[Node]) -> list[list[Node]]:
    """Split MARR lines into a civil and a religious wedding if both occur, else keep one group."""
    civil = [each for each in events if _is_of_type(each, _CIVIL)]
    others = [each for each in events if each not in civil]
    if civil and any(_is_of_type(each, _RELIGIOUS) for each in others):
        return [civil, others] if events[0] in civil else [others, civil]
    return [events]


def _is_of_type(event: Node, words: re.Pattern[str]) -> bool:
    """Return whether a public TYPE line of the event matches the pattern."""
    return any(words.search(kind.text) for kind in event.find("TYPE") if not kind.is_private)


def _has_denial(node: Node) -> bool:
    """Return whether a line directly below says "never married", as ``NO MARR`` or ``_NMR`` do."""
    # With a date, NO says only that there was no marriage at that time.
    denials = [each for each in node.find("NO") if each.text == "MARR" and not each.find("DATE")]
    return bool(denials) or any(not each.says_no for each in node.take(*_NEVER_MARRIED_TAGS))


def _only_denies(node: Node) -> bool:
    """Return whether free text says only "not married". "He never married again" does not."""
    return _WHOLE_TEXT.fullmatch(node.words) is not None
