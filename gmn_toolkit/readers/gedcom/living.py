"""The warning for persons who would be published although they may be alive."""

import re
from collections.abc import Iterable, Iterator

from gmn_toolkit.rdf.terms import literal
from gmn_toolkit.readers.gedcom.dates import is_open_ended, latest_year, means_dead, means_living
from gmn_toolkit.readers.gedcom.families import Families
from gmn_toolkit.readers.gedcom.lines import Node
from gmn_toolkit.readers.gedcom.statement_writer import StatementWriter

_LAST_SAFE_YEAR = 1920
_ADULT_AGE = 16
_DEAD_IF_BORN_BEFORE = 1900  # Whatever a flag says.
_BAPTISMS = ("CHR", "BAPM")
_SIGNS_OF_DEATH = ("DEAT", "BURI", "CREM", "PROB")
# These have dates that belong to the research, or to rites for the dead, and not to a life.
_NOT_IN_LIFE = re.compile(
    r"CHAN|CREA|SOUR|OBJE|S?NOTE|NO|BAPL|CONL|ENDL|INIL|SLG[CS]|DEAT|BURI|CREM|PROB"
    r"|_(?!MIL|EMPLOY|DEG|ELEC|MDCL|SEPR|ATTR)\w*"
)
_LIVING_TAG = re.compile(r"_+(?:IS_?)?(?:LIVING|LIVE?|LVG|ALIVE?)")


def warn_if_alive(record: Node, families: Families, writer: StatementWriter) -> None:
    """Flag a public person with no death, if any public date or flag shows that they may live."""
    if record.is_private or _has_died(record):
        return
    person, reading = writer.term(record), writer.reading
    births = _birth_dates(record)
    for date in births:
        if _is_after(date, _LAST_SAFE_YEAR):
            is_birth = date in _public_dates(record.find("BIRT"))
            value = (writer.property_for("birth"), literal(date.text)) if is_birth else (None, None)
            reason = f"was born after {_LAST_SAFE_YEAR}"
            reading.flag("possibly-alive", date.line, person, *value, reason=reason)
            return
    years = [latest_year(date.text) for date in births if not is_open_ended(date.text)]
    born_by = max(filter(None, years), default=None)
    if born_by is not None and born_by < _DEAD_IF_BORN_BEFORE:
        return
    signs = list(_living_flags(record))
    if born_by is None:
        signs += _recent_dates(record, families)
    for node, reason in signs[:1]:
        reading.flag("possibly-alive", node.line, person, reason=reason)


def _has_died(record: Node) -> bool:
    """Return whether a death is asserted. A bare DEAT is only a program's empty field."""
    for event in record.find(*_SIGNS_OF_DEATH):
        details = [each.text for each in event.walk() if each.text and each.tag[0] != "_"]
        is_denied = any(means_living(each.text) for each in (event, *event.find("DATE")))
        if details and not is_denied and not event.says_no:
            return True
    return any(means_dead(date.text, "BIRT") for date in _public_dates(record.find("BIRT")))


def _living_flags(record: Node) -> Iterator[tuple[Node, str]]:
    """Yield each public line that marks the person as living, with the reason to report."""
    for line in record.children:
        for node in (line, *line.children):
            if not node.is_private and (
                (_LIVING_TAG.fullmatch(node.tag) and not node.says_no)
                or (node.tag in ("DATE", "DEAT", "_FLAG", "_STAT") and means_living(node.text))
                or (node.tag == "DEAT" and node.says_no)
                or (node.tag == "NO" and node.text == "DEAT" and not node.find("DATE"))
            ):
                yield node, "is marked as living"


def _recent_dates(record: Node, families: Families) -> Iterator[tuple[Node, str]]:
    """Yield the dates, of the person or of close kin, that allow a birth after the safe year."""
    adult, safe = _LAST_SAFE_YEAR + _ADULT_AGE, _LAST_SAFE_YEAR
    tests = [("has an event", _life_event_dates(record), safe)]
    for family, partners, children in families.of_person(record):
        others = [date for each in partners if each is not record for date in _birth_dates(each)]
        if record in partners:
            tests += [
                ("has a marriage or other family event", _life_event_dates(family), adult),
                (
                    "has a child born",
                    [date for each in children for date in _birth_dates(each)],
                    adult,
                ),
                ("has a partner born", others, safe),
            ]
        else:
            tests += [
                ("has parents who married", _public_dates(family.find("MARR")), safe),
                ("has a parent born", others, safe - _ADULT_AGE),
            ]
    for what, dates, year in tests:
        yield from ((date, f"{what} after {year}") for date in dates if _is_after(date, year))


def _birth_dates(record: Node) -> list[Node]:
    """Return the dates of birth or, where none gives a year, those of baptism."""
    births = [
        date for date in _public_dates(record.find("BIRT")) if latest_year(date.text) is not None
    ]
    return births or _public_dates(record.find(*_BAPTISMS))


def _life_event_dates(record: Node) -> list[Node]:
    """Return the public DATE lines of a record's events that happen during a life."""
    lines = (each for each in record.children if not each.is_rejected)
    return _public_dates(each for each in lines if not _NOT_IN_LIFE.fullmatch(each.tag))


def _public_dates(events: Iterable[Node]) -> list[Node]:
    """Return the DATE lines of these events that are not private."""
    return [date for event in events for date in event.find("DATE") if not date.is_private]


def _is_after(date: Node, year: int) -> bool:
    """Return whether the latest year that a DATE line names is after this year."""
    return (latest_year(date.text) or 0) > year
