"""What an INDI record says of the person alone."""

import re
from collections.abc import Iterator, Sequence

from gmn_toolkit.rdf.namespaces import CRM, RDF
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.gedcom.dates import means_dead
from gmn_toolkit.readers.gedcom.lines import Node
from gmn_toolkit.readers.gedcom.statement_writer import Records, Remark

_GENDERS = {"M": "male", "MALE": "male", "F": "female", "FEMALE": "female"}
_GENDER_UNKNOWN = ("", "U", "N", "UNKNOWN", "?")
_NAME_PIECES = ("NPFX", "GIVN", "SPFX", "SURN", "NSFX")
_UNKNOWN_NAME = re.compile(r"@[NP]\.N\.")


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
    for event in record.take("BIRT"):
        _add_event(person, records.word("birth"), event, records)
    _add_death(person, record, records)
    records.cite(person, records.citations(record))
    for other in record.children:
        # A baptism has no place, but its register documents the person.
        if not (other.is_taken or other.is_rejected or records.points_to_private(other)):
            records.cite(person, records.citations(other))
    records.add_notes(record, [person])


def gender_of(record: Node) -> str | None:
    """Return the person's gender, if it is public."""
    lines = (node for node in record.find("SEX") if not node.is_private)
    return next((_GENDERS.get(node.text.upper()) for node in lines), None)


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


def _add_event(
    person: Term, word: Term, event: Node, records: Records, notes: Sequence[Remark] = ()
) -> bool:
    """State the event's dates, and return whether it has any."""
    citations = records.citations(event)
    dates = list(records.dates(event, person, word))
    for node, date, remarks in dates:
        records.state((person, word, date), node, [*remarks, *citations, *notes])
    _cite(person, citations, records, has_value=bool(dates))
    return bool(dates)


def _add_death(person: Term, record: Node, records: Records) -> None:
    """State the dates of death. A word such as STILLBORN gives a death with that note instead."""
    deaths = record.take("DEAT")
    notes = [
        (CRM.P3_has_note, records.text(word), node.line)
        for event in (*deaths, *record.find("BIRT"))
        for node, word in _words_for_death(event)
    ]
    dated = [_add_event(person, records.word("death"), each, records, notes) for each in deaths]
    if notes and not any(dated):
        reading, line = records.reading, notes[0][2]
        death = reading.new_blank_node()
        reading.add(person, CRM.P100i_died_in, death, line)
        reading.add(death, RDF.type, CRM.E69_Death, line)
        records.cite(death, notes)


def _words_for_death(event: Node) -> Iterator[tuple[Node, str]]:
    """Yield the event's public lines that tell of a death in words, each with those words."""
    dates = event.find("DATE")
    phrases = [phrase for date in dates if not date.text for phrase in date.find("PHRASE")]
    own = [event] if event.text.upper() not in ("Y", "YES") else []
    for node in (*own, *dates, *phrases, *event.find("AGE")):
        word = node.text.strip("()")
        if means_dead(word, event.tag) and not node.is_private:
            node.is_taken = True
            yield node, word


def _cite(person: Term, citations: list[Remark], records: Records, *, has_value: bool) -> None:
    """The source of a value documents the person too. The page stays with the value."""
    source = records.word("source")
    records.cite(person, [each for each in citations if each[0] == source or not has_value])
