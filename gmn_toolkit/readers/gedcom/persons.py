"""What an INDI record says of the person alone."""

import re
from collections.abc import Iterator, Sequence

from gmn_toolkit.rdf.namespaces import CRM, RDF
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.gedcom.dates import means_dead
from gmn_toolkit.readers.gedcom.lines import Node
from gmn_toolkit.readers.gedcom.statement_writer import Remark, StatementWriter

_GENDERS = {"M": "male", "MALE": "male", "F": "female", "FEMALE": "female"}
_GENDER_UNKNOWN = ("", "U", "N", "UNKNOWN", "?")
_NAME_PIECES = ("NPFX", "GIVN", "SPFX", "SURN", "NSFX")
_UNKNOWN_NAME = re.compile(r"@[NP]\.N\.")


def read_person(record: Node, writer: StatementWriter) -> None:
    """State an INDI record's names, gender, occupations, birth, death, sources and notes.

    A private person is withheld instead.
    """
    person, reading = writer.term(record), writer.reading
    record.is_read = True
    if record.is_private:
        reading.withhold_record(person)
        return
    reading.add(person, RDF.type, CRM.E21_Person, record.line)
    for node in record.take("NAME"):
        _add_text(person, "name", _full_name(node), node, writer)
    for node in record.find("SEX"):
        node.is_read = node.text.upper() in (*_GENDERS, *_GENDER_UNKNOWN)
        _add_text(person, "gender", _GENDERS.get(node.text.upper(), ""), node, writer)
    for node in record.find("OCCU"):
        node.is_read = bool(node.text)
        _add_text(person, "occupation", node.text, node, writer)
    for event in record.take("BIRT"):
        _add_event(person, writer.property_for("birth"), event, writer)
    _add_death(person, record, writer)
    writer.add_remarks(person, writer.citations(record))
    for other in record.children:
        # A baptism has no place, but its register documents the person.
        if not (other.is_read or other.is_rejected or writer.points_to_private(other)):
            writer.add_remarks(person, writer.citations(other))
    writer.add_notes(record, [person])


def gender_of(record: Node) -> str | None:
    """Return the person's gender, if it is public."""
    lines = (node for node in record.find("SEX") if not node.is_private)
    return next((_GENDERS.get(node.text.upper()) for node in lines), None)


def _full_name(node: Node) -> str:
    """Return a NAME without the slashes around the family name, or else joined from its pieces.

    If a piece is private, the whole line is made private.
    """
    if any(each.is_private for each in node.find(*_NAME_PIECES)):
        node.make_private()
    whole = " ".join(node.value.replace("/,", ",").replace("/", " ").split())
    if not whole:
        whole = " ".join(each.text for tag in _NAME_PIECES for each in node.find(tag) if each.text)
    for piece in node.find(*_NAME_PIECES):
        piece.is_read = piece.text in whole
    return _UNKNOWN_NAME.sub("—", whole)


def _add_text(person: Term, aspect: str, text: str, node: Node, writer: StatementWriter) -> None:
    """State a text under the property with this aspect, such as "name", with its citations."""
    citations = writer.citations(node)
    if text:
        statement = person, writer.property_for(aspect), writer.text(text)
        writer.add_statement(statement, node, citations)
    _cite_on_person(person, citations, writer, has_value=bool(text))


def _add_event(
    person: Term, word: Term, event: Node, writer: StatementWriter, notes: Sequence[Remark] = ()
) -> bool:
    """State the event's dates, and return whether it has any."""
    citations = writer.citations(event)
    dates = list(writer.dates(event, person, word))
    for node, date, remarks in dates:
        writer.add_statement((person, word, date), node, [*remarks, *citations, *notes])
    _cite_on_person(person, citations, writer, has_value=bool(dates))
    return bool(dates)


def _add_death(person: Term, record: Node, writer: StatementWriter) -> None:
    """State the dates of death. A word such as STILLBORN gives a death with that note instead."""
    deaths = record.take("DEAT")
    notes = [
        (CRM.P3_has_note, writer.text(word), node.line)
        for event in (*deaths, *record.find("BIRT"))
        for node, word in _words_for_death(event)
    ]
    dated = [
        _add_event(person, writer.property_for("death"), each, writer, notes) for each in deaths
    ]
    if notes and not any(dated):
        reading, line = writer.reading, notes[0][2]
        death = reading.new_blank_node()
        reading.add(person, CRM.P100i_died_in, death, line)
        reading.add(death, RDF.type, CRM.E69_Death, line)
        writer.add_remarks(death, notes)


def _words_for_death(event: Node) -> Iterator[tuple[Node, str]]:
    """Yield the event's public lines that tell of a death in words, each with those words."""
    dates = event.find("DATE")
    phrases = [phrase for date in dates if not date.text for phrase in date.find("PHRASE")]
    own = [event] if event.text.upper() not in ("Y", "YES") else []
    for node in (*own, *dates, *phrases, *event.find("AGE")):
        word = node.text.strip("()")
        if means_dead(word, event.tag) and not node.is_private:
            node.is_read = True
            yield node, word


def _cite_on_person(
    person: Term, citations: list[Remark], writer: StatementWriter, *, has_value: bool
) -> None:
    """Add the sources of a value to the person too. Pages stay with the value, if there is one."""
    source = writer.property_for("source")
    writer.add_remarks(person, [each for each in citations if each[0] == source or not has_value])
