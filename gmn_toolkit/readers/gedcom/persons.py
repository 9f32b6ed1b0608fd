"""What an INDI record says of the person alone."""

import re

from gmn_toolkit.history.dates import parse_span
from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.rdf.namespaces import CRM, RDF
from gmn_toolkit.rdf.terms import Term, literal, text_of
from gmn_toolkit.readers.gedcom.dates import date_text
from gmn_toolkit.readers.gedcom.lines import Node
from gmn_toolkit.readers.gedcom.records import Records, Remark

_GENDERS = {"M": "male", "MALE": "male", "F": "female", "FEMALE": "female"}
_GENDER_UNKNOWN = ("", "U", "N", "UNKNOWN", "?")
_NAME_PIECES = ("NPFX", "GIVN", "SPFX", "SURN", "NSFX")
_UNKNOWN_NAME = re.compile(r"@[NP]\.N\.")
_BAPTISMS = ("CHR", "BAPM")
_SIGNS_OF_DEATH = ("DEAT", "BURI", "CREM", "PROB")
_LAST_SAFE_YEAR = 1920


def read_person(record: Node, records: Records) -> None:
    person, reading = records.term(record), records.reading
    record.is_taken = True
    if record.is_private:
        reading.withhold_record(person)
        return
    reading.add(person, RDF.type, CRM.E21_Person, record.line)
    for node in record.take("NAME"):
        _add_text(person, "name", _name(node), node, records)
    for node in record.find("SEX"):
        node.is_taken = node.text.upper() in (*_GENDERS, *_GENDER_UNKNOWN)
        _add_text(person, "gender", _GENDERS.get(node.text.upper(), ""), node, records)
    for node in record.find("OCCU"):
        node.is_taken = bool(node.text)
        _add_text(person, "occupation", node.text, node, records)
    for tag, aspect in (("BIRT", "birth"), ("DEAT", "death")):
        for event in record.take(tag):
            _add_event(person, records.word(aspect), event, records)
    records.cite(person, records.citations(record))
    for other in record.children:
        if not other.is_taken:  # A baptism has no place, but its register documents the person.
            records.cite(person, records.citations(other))
    records.add_notes(record, [person])
    _warn_if_alive(person, record, records)


def gender_of(record: Node) -> str | None:
    return next((_GENDERS.get(node.text.upper()) for node in record.find("SEX")), None)


def _name(node: Node) -> str:
    """Without the slashes around the family name; from its pieces where it is not given whole."""
    if any(each.is_private for each in node.find(*_NAME_PIECES)):
        node.make_private()
    whole = " ".join(node.value.replace("/,", ",").replace("/", " ").split())
    if not whole:
        whole = " ".join(each.text for tag in _NAME_PIECES for each in node.find(tag) if each.text)
    for piece in node.find(*_NAME_PIECES):
        piece.is_taken = piece.text in whole
    return _UNKNOWN_NAME.sub("—", whole)


def _add_text(person: Term, aspect: str, text: str, node: Node, records: Records) -> None:
    citations = records.citations(node)
    if text:
        statement = person, records.word(aspect), records.text(text)
        records.state(statement, node, citations)
    _cite(person, citations, records, has_value=bool(text))


def _add_event(person: Term, word: Term, event: Node, records: Records) -> None:
    citations = records.citations(event)
    dates = list(records.dates(event, person, word))
    for node, date, remarks in dates:
        records.state((person, word, date), node, remarks + citations)
    _cite(person, citations, records, has_value=bool(dates))


def _cite(person: Term, citations: list[Remark], records: Records, *, has_value: bool) -> None:
    """The source of a value documents the person too. The page stays with the value."""
    source = records.word("source")
    records.cite(person, [each for each in citations if each[0] == source or not has_value])


def _warn_if_alive(person: Term, record: Node, records: Records) -> None:
    if any(event.text.upper() not in ("N", "NO") for event in record.find(*_SIGNS_OF_DEATH)):
        return
    births = [date for event in record.find("BIRT") for date in event.find("DATE") if date.text]
    baptisms = [date for event in record.find(*_BAPTISMS) for date in event.find("DATE")]
    for node in births or baptisms:
        if not node.is_private and _may_be_recent(date := literal(node.text)):
            path, value = (records.word("birth"), date) if births else (None, None)
            year = str(_LAST_SAFE_YEAR)
            records.reading.flag("possibly-alive", node.line, person, path, value, year=year)
            return


def _may_be_recent(date: Term) -> bool:
    for span in map(parse_span, date_readings(date_text(text_of(date)) or "", None)):
        if span and span.last:
            return span.last.year > _LAST_SAFE_YEAR
        if span and span.first:
            return span.first.year >= _LAST_SAFE_YEAR
    return False
