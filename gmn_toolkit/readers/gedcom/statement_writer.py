"""The writing of what persons and families have in common: statements, dates, sources and notes."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, RDF
from gmn_toolkit.rdf.terms import Term, Triple, literal
from gmn_toolkit.readers.gedcom.dates import date_text, is_dateless, means_dead
from gmn_toolkit.readers.gedcom.lines import NOTES, Node
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.system.errors import GmnError

_KINDS = {"INDI": "person", "FAM": "family", "SOUR": "source", "NOTE": "note", "SNOTE": "note"}
_NOBODY = "@VOID@"

Remark = tuple[Term, Term, int]
"""A property, its value and its line: something to say about a statement."""


class StatementWriter:
    """A writer of one file's statements, which also follows pointers between its records."""

    def __init__(
        self, nodes: list[Node], addresses: dict[Node, Term], reading: Reading, options: ReadOptions
    ) -> None:
        """Index the records by id, and report each id that is used twice."""
        self.reading = reading
        self.property_for: Callable[..., Term] = cache(
            lambda aspect, owner=CRM.E21_Person: _property_for_aspect(
                options.ontology, aspect, owner
            )
        )
        """Returns the property with this ``gmn:aspect``."""
        head = nodes[0] if nodes[0].tag == "HEAD" else Node("HEAD", "", 0)
        versions = [version.text for about in head.find("GEDC") for version in about.find("VERS")]
        self.is_version_7 = any(version.startswith("7") for version in versions)
        self.ontology = options.ontology
        self._by_xref: dict[str, Node] = {}
        self._terms = addresses
        for node in nodes:
            if node.xref and (first := self._by_xref.setdefault(node.xref, node)) is not node:
                reading.flag("gedcom-id-repeated", node.line, line=str(first.line))
                node.xref = None
                addresses.pop(node, None)
                if first.is_private or node.is_private:
                    first.make_private()
                    node.make_private()

    def term(self, record: Node) -> Term:
        """Return the record's IRI, or its blank node if it has no id."""
        if record not in self._terms:
            self._terms[record] = self.reading.new_blank_node()
        return self._terms[record]

    def follow(self, link: Node, *tags: str) -> Node | None:
        """Return the record that a line points to, which must have one of these tags.

        If there is none, return None, and report the link unless it is private or ``@VOID@``.
        """
        target = self._by_xref.get(link.pointer or "")
        if target and target.tag in tags:
            return target
        if link.pointer != _NOBODY and not link.is_private:
            self.reading.flag("gedcom-link-broken", link.line, tag=link.tag, kind=_KINDS[tags[0]])
        return None

    def points_to_private(self, node: Node) -> bool:
        """Return whether the line, or one directly below it, names a private person or family."""
        targets = (self._by_xref.get(each.pointer or "") for each in (node, *node.children))
        return any(each and each.is_private and each.tag in ("INDI", "FAM") for each in targets)

    def text(self, words: str) -> Term:
        """Return a literal of the text, with GEDCOM's ``@@`` unescaped.

        An at sign is written twice: anywhere in 5.5.1, and at the start of a line in 7.
        """
        if self.is_version_7:
            return literal(f"\n{words}".replace("\n@@", "\n@")[1:])
        return literal(words.replace("@@", "@"))

    def add_statement(self, statement: Triple, node: Node, remarks: Sequence[Remark] = ()) -> None:
        """Add a statement annotated with the remarks, or withhold it if its line is private."""
        if node.is_private:
            self.reading.withhold_value(*statement[:2])
            return
        self.reading.add(*statement, node.line)
        if remarks:
            annotation = self.reading.annotate(statement, node.line)
            for word, value, line in remarks:
                self.reading.add(annotation, word, value, line)

    def dates(
        self, event: Node, record: Term, word: Term
    ) -> Iterator[tuple[Node, Term, list[Remark]]]:
        """Yield each public date of an event as (line, literal, notes that keep its wording).

        A private date is withheld, and an unreadable one reported, under this record and property.
        """
        for node in event.take("DATE"):
            phrases = [each for each in node.take("PHRASE") if each.text and not each.is_private]
            entered = node.text or "".join(f"({each.text})" for each in phrases[:1])
            if node.is_private:
                self.reading.withhold_value(record, word)
            elif is_dateless(entered) or means_dead(entered, event.tag):
                continue
            elif date := date_text(entered):
                notes = [each.text for each in phrases] + ([entered] if date != entered else [])
                remarks = [(CRM.P3_has_note, self.text(note), node.line) for note in notes]
                yield node, literal(date), remarks
            else:
                self.reading.flag("gedcom-date-not-read", node.line, record, word, literal(entered))

    def citations(self, node: Node) -> list[Remark]:
        """Return the remarks for a line's public SOUR citations, and add the sources cited."""
        remarks: list[Remark] = []
        for citation in node.take("SOUR"):
            if citation.is_private:
                continue
            source = self.follow(citation, "SOUR") if citation.pointer else None
            if source and source.is_private:
                self.reading.withhold_record(self.term(source))
                citation.make_private()
                continue
            if source:
                self._add_source(source)
                remarks.append((self.property_for("source"), self.term(source), citation.line))
            pages = [each.text for each in citation.take("PAGE") if not each.is_private]
            title = _title(source) if source else None
            if any(pages) or not citation.pointer:
                name = (title.text if title else "") if citation.pointer else citation.text
                if words := ", ".join(filter(None, [name, *pages])):
                    remarks.append((DCTERMS.source, self.text(words), citation.line))
        return remarks

    def add_remarks(self, record: Term, citations: Sequence[Remark]) -> None:
        """Add each remark as a statement about the record itself."""
        for word, value, line in citations:
            self.reading.add(record, word, value, line)

    def add_notes(self, node: Node, records: Sequence[Term]) -> None:
        """Add the notes at any depth below a line to each record, as editorial notes.

        They are editorial because they are not written for the public.
        """
        for child in node.children if records else ():
            if child.is_rejected:
                continue
            if child.tag not in NOTES:
                self.add_notes(child, records)
                continue
            note = self.follow(child, *NOTES) if child.pointer else child
            child.is_read = True
            if note and note.value.strip():
                note.is_read = True
                for record in records:
                    self.add_statement(
                        (record, self.property_for("note"), self.text(note.value.strip())), note
                    )

    def _add_source(self, source: Node) -> None:
        """Add a source as a document, with its title, authors and notes, unless that is done.

        Call it only for a public citation: the title of any other source may tell too much.
        """
        if source.is_read:
            return
        source.is_read = True
        document = self.term(source)
        self.reading.add(document, RDF.type, CRM.E31_Document, source.line)
        if title := _title(source):
            title.is_read = True
            self.add_statement(
                (document, self.property_for("name", CRM.E31_Document), self.text(title.text)),
                title,
            )
        for author in source.take("AUTH"):
            if author.text:
                self.add_statement((document, DCTERMS.creator, self.text(author.text)), author)
        self.add_notes(source, [document])


def _title(source: Node) -> Node | None:
    """Return a source's first public TITL line, or else ABBR line, or None."""
    titles = [*source.find("TITL"), *source.find("ABBR")]
    return next((each for each in titles if each.text and not each.is_private), None)


def _property_for_aspect(ontology: Ontology, aspect: str, owner: Term) -> Term:
    """Return the property with this ``gmn:aspect`` that the class may have; raise if none.

    Of several, the GMN project's own wins, and then the one that is made for this class.
    """
    fitting = [
        (term not in GMN, owner not in ontology.domain(term), term)
        for term in ontology.with_aspect(aspect)
        if ontology.is_a([owner], ontology.domain(term))
    ]
    if not fitting:
        raise GmnError(f"GEDCOM cannot be read: the ontology has no term for the aspect {aspect}.")
    return min(fitting)[2]
