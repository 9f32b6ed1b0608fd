"""One file's records, and what persons and families have in common: dates, sources and notes."""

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


class Records:
    def __init__(
        self, nodes: list[Node], addresses: dict[Node, Term], reading: Reading, options: ReadOptions
    ) -> None:
        self.reading = reading
        self.word: Callable[..., Term] = cache(
            lambda aspect, owner=CRM.E21_Person: _word(options.ontology, aspect, owner)
        )
        """The property with this ``gmn:aspect``."""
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
        if record not in self._terms:
            self._terms[record] = self.reading.new_blank_node()
        return self._terms[record]

    def follow(self, link: Node, *tags: str) -> Node | None:
        """The record that a line points to, which must have one of these tags."""
        target = self._by_xref.get(link.pointer or "")
        if target and target.tag in tags:
            return target
        if link.pointer != _NOBODY and not link.is_private:
            self.reading.flag("gedcom-link-broken", link.line, tag=link.tag, kind=_KINDS[tags[0]])
        return None

    def points_to_private(self, node: Node) -> bool:
        """Tell whether the line, or one directly below it, names a private person or family."""
        targets = (self._by_xref.get(each.pointer or "") for each in (node, *node.children))
        return any(each and each.is_private and each.tag in ("INDI", "FAM") for each in targets)

    def text(self, words: str) -> Term:
        """An at sign is written twice: anywhere in 5.5.1, and at the start of a line in 7."""
        if self.is_version_7:
            return literal(f"\n{words}".replace("\n@@", "\n@")[1:])
        return literal(words.replace("@@", "@"))

    def state(self, statement: Triple, node: Node, remarks: Sequence[Remark] = ()) -> None:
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
        """Each public date of the event, with the words that would otherwise be lost."""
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
                self._describe(source)
                remarks.append((self.word("source"), self.term(source), citation.line))
            pages = [each.text for each in citation.take("PAGE") if not each.is_private]
            title = _title(source) if source else None
            if any(pages) or not citation.pointer:
                name = (title.text if title else "") if citation.pointer else citation.text
                if words := ", ".join(filter(None, [name, *pages])):
                    remarks.append((DCTERMS.source, self.text(words), citation.line))
        return remarks

    def cite(self, record: Term, citations: Sequence[Remark]) -> None:
        for word, value, line in citations:
            self.reading.add(record, word, value, line)

    def add_notes(self, node: Node, records: Sequence[Term]) -> None:
        """All the notes at any depth, as editorial notes: they are not written for the public."""
        for child in node.children if records else ():
            if child.is_rejected:
                continue
            if child.tag not in NOTES:
                self.add_notes(child, records)
                continue
            note = self.follow(child, *NOTES) if child.pointer else child
            child.is_taken = True
            if note and note.value.strip():
                note.is_taken = True
                for record in records:
                    self.state((record, self.word("note"), self.text(note.value.strip())), note)

    def _describe(self, source: Node) -> None:
        """Only once it is cited in public: the title of any other may tell too much."""
        if source.is_taken:
            return
        source.is_taken = True
        document = self.term(source)
        self.reading.add(document, RDF.type, CRM.E31_Document, source.line)
        if title := _title(source):
            title.is_taken = True
            self.state(
                (document, self.word("name", CRM.E31_Document), self.text(title.text)), title
            )
        for author in source.take("AUTH"):
            if author.text:
                self.state((document, DCTERMS.creator, self.text(author.text)), author)
        self.add_notes(source, [document])


def _title(source: Node) -> Node | None:
    titles = [*source.find("TITL"), *source.find("ABBR")]
    return next((each for each in titles if each.text and not each.is_private), None)


def _word(ontology: Ontology, aspect: str, owner: Term) -> Term:
    """Of several, the GMN project's own, and the one that is made for this class."""
    fitting = [
        (term not in GMN, owner not in ontology.domain(term), term)
        for term in ontology.with_aspect(aspect)
        if ontology.is_a([owner], ontology.domain(term))
    ]
    if not fitting:
        raise GmnError(f"GEDCOM cannot be read: the ontology has no term for the aspect {aspect}.")
    return min(fitting)[2]
