"""What the readers hand on: statements as they were written, and where each was found."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from gmn_toolkit.model.address_register import Registered
from gmn_toolkit.model.answers import Answer
from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.table_readings import TableReading
from gmn_toolkit.rdf.namespaces import GMN, OWL, RDF
from gmn_toolkit.rdf.terms import Term, Triple, literal


@dataclass
class FileSection:
    """The run of statements that came from one file."""

    name: str
    start: int
    gmn_namespaces: set[str] = field(default_factory=set)
    """Whatever the file binds to the prefix ``gmn:``."""
    is_linked_art: bool = False
    is_family_tree: bool = False
    """A GEDCOM file describes its sources only for the sake of the records that cite them."""


class Reading:
    """The statements, hits and marks of privacy that the readers collect from all input files.

    Statements are kept in parallel lists, which need far less memory than a tuple for each.
    """

    def __init__(self) -> None:
        self.subjects: list[Term] = []
        self.predicates: list[Term] = []
        self.objects: list[Term] = []
        self.places: list[int | Source] = []
        self.terms: dict[Term, Term] = {}
        """Each distinct term, mapped to the one copy of it that all statements share."""
        self.files: list[FileSection] = []
        self.possible_links: dict[int, Term] = {}
        self.titles: dict[Term, str] = {}
        """Public names for records that may have no name among their statements."""
        self.private_records: set[Term] = set()
        self.private_addresses: set[Term] = set()
        """Other addresses, and texts, that would give a private record away."""
        self.private_values: list[tuple[Term, Term]] = []
        self.private_cells: list[Source] = []
        """The cells of private records. One with no column stands for its whole row."""
        self.privately_linked: set[Term] = set()
        """Records to which something private links: it may be their only source."""
        self.same_as: set[tuple[Term, Term]] = set()
        """The pairs that “same as” joins, private links included. They only spread privacy."""
        self.unread: set[tuple[Term, Term | None]] = set()
        """Records and properties that lost a value in reading, besides those that hits name."""
        self.partly_seen: set[Term] = set()
        self.omeka_ids: dict[Term, tuple[str | None, str]] = {}
        """For a record that a table knows by its ``o:id``: the site, if known, and that number."""
        self.renamed: dict[Term, Term] = {}
        """The new address of each record that another input turned out to know by another."""
        self.hits: list[Hit] = []
        self.tables: list[TableReading] = []
        self.answers: list[Answer] = []
        """From workbooks of questions. They become statements once all records are known."""
        self.addresses: list[Registered] | None = None
        """The register of addresses to write if this reading is published; None if unchanged."""
        self._blank_nodes = 0

    def begin_file(self, name: str) -> FileSection:
        """Start a new file, to which all statements added from now on belong, and return it."""
        self.files.append(FileSection(name, len(self.subjects)))
        return self.files[-1]

    def sections(self) -> list[tuple[FileSection, range]]:
        """Return each file with the positions of its statements."""
        ends = [file.start for file in self.files[1:]] + [len(self.subjects)]
        return [(file, range(file.start, end)) for file, end in zip(self.files, ends, strict=False)]

    def add(self, subject: Term, predicate: Term, value: Term, place: int | Source) -> None:
        """Add one statement. ``place`` is a line of the current file, or a full source."""
        shared = self.terms.setdefault
        self.subjects.append(shared(subject, subject))
        self.predicates.append(shared(predicate, predicate))
        self.objects.append(shared(value, value))
        self.places.append(place)

    def add_columns(
        self,
        subjects: Sequence[Term],
        predicates: Sequence[Term],
        values: Sequence[Term],
        lines: Sequence[int],
    ) -> None:
        """Add many statements from parallel lists, each with its line in the current file."""
        shared = self.terms.setdefault
        self.subjects += map(shared, subjects, subjects)
        self.predicates += map(shared, predicates, predicates)
        self.objects += map(shared, values, values)
        self.places += lines

    def add_about(
        self, subject: Term, predicates: list[Term], values: list[Term], place: int | Source
    ) -> None:
        """Add many statements that have the same subject and come from the same place."""
        shared = self.terms.setdefault
        self.subjects += [shared(subject, subject)] * len(values)
        self.predicates += map(shared, predicates, predicates)
        self.objects += map(shared, values, values)
        self.places += [place] * len(values)

    def add_text_or_link(
        self, subject: Term, predicate: Term, text: Term, link: Term, place: int | Source
    ) -> None:
        """Add a statement whose value is ``text``, but may turn out to be a link to ``link``.

        Whether a bare word is a record's id is known only once all files are read.
        """
        self.possible_links[len(self.subjects)] = self.terms.setdefault(link, link)
        self.add(subject, predicate, text, place)

    def source(self, row: int) -> Source:
        """Return the file and the line or cell of the statement in this row."""
        place = self.places[row]
        if isinstance(place, Source):
            return place
        file = self.files[bisect_right(self.files, row, key=lambda file: file.start) - 1]
        return Source(file.name, place or None)

    def annotate(self, statement: Triple, place: int | Source) -> Term:
        """Add and return an annotation node for a statement, on which to ``add`` remarks."""
        node = self.new_blank_node()
        self.add(node, RDF.type, GMN.Annotation, place)
        for word, term in zip((RDF.subject, RDF.predicate, RDF.object), statement, strict=True):
            self.add(node, word, term, place)
        return node

    def new_blank_node(self) -> Term:
        """Return a blank node that this method has not returned before."""
        self._blank_nodes += 1
        return f"_:r{self._blank_nodes}"

    def withhold_record(self, record: Term, links_to: Iterable[Term] = ()) -> None:
        """Note that a record is private and what it links to. Call this instead of adding it.

        Links to it, from any file, are withheld later.
        """
        self.private_records.add(record)
        self.privately_linked.update(links_to)

    def withhold_value(self, subject: Term, predicate: Term, links_to: Iterable[Term] = ()) -> None:
        """Note that a record has a private value here. Call this instead of adding the value.

        No rule then mistakes it for a missing one. ``links_to`` are the records that it links to.
        """
        self.private_values.append((subject, predicate))
        targets = list(links_to)
        self.privately_linked.update(targets)
        if predicate == OWL.sameAs:
            self.same_as.update((subject, target) for target in targets)

    def flag(
        self,
        rule: str,
        place: int | Source,
        focus: Term | None = None,
        path: Term | None = None,
        value: Term | None = None,
        **texts: str,
    ) -> None:
        """Report a hit of a rule. ``texts`` fill the ``{?name}`` places of the rule's message."""
        source = Source(self.files[-1].name, place) if isinstance(place, int) else place
        details = {name: literal(text) for name, text in texts.items()}
        self.hits.append(Hit(rule, focus, path, value, details, source))
