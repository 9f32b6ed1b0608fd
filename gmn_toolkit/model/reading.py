"""What the readers hand on: statements as they were written, and where each was found."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.rdf.namespaces import GMN, RDF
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
    """If so, it describes its sources only for the sake of what cites them."""


class Reading:
    """Statements are kept in parallel lists, which cost a fraction of one tuple each."""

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
        self.privately_linked: set[Term] = set()
        """Records to which something private links: it may be their only source."""
        self.unread: set[tuple[Term, Term | None]] = set()
        """Records and properties that lost a value in reading, besides those that hits name."""
        self.partly_seen: set[Term] = set()
        self.omeka_ids: dict[Term, tuple[str | None, str]] = {}
        """For a record that a table knows by its ``o:id``: the site, if known, and that number."""
        self.renamed: dict[Term, Term] = {}
        """The new address of each record that another input turned out to know by another."""
        self.hits: list[Hit] = []
        self._blank_nodes = 0

    def begin_file(self, name: str) -> FileSection:
        self.files.append(FileSection(name, len(self.subjects)))
        return self.files[-1]

    def sections(self) -> list[tuple[FileSection, range]]:
        """Each file with the positions of its statements."""
        ends = [file.start for file in self.files[1:]] + [len(self.subjects)]
        return [(file, range(file.start, end)) for file, end in zip(self.files, ends, strict=False)]

    def add(self, subject: Term, predicate: Term, value: Term, place: int | Source) -> None:
        """``place`` is a line of the current file, or a full source."""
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
        """Many statements at once."""
        shared = self.terms.setdefault
        self.subjects += map(shared, subjects, subjects)
        self.predicates += map(shared, predicates, predicates)
        self.objects += map(shared, values, values)
        self.places += lines

    def add_about(
        self, subject: Term, predicates: list[Term], values: list[Term], place: int | Source
    ) -> None:
        """Many statements of one record at once."""
        shared = self.terms.setdefault
        self.subjects += [shared(subject, subject)] * len(values)
        self.predicates += map(shared, predicates, predicates)
        self.objects += map(shared, values, values)
        self.places += [place] * len(values)

    def add_text_or_link(
        self, subject: Term, predicate: Term, text: Term, link: Term, place: int | Source
    ) -> None:
        """For a bare word that may be a record's id: that is known once all files are read."""
        self.possible_links[len(self.subjects)] = self.terms.setdefault(link, link)
        self.add(subject, predicate, text, place)

    def source(self, row: int) -> Source:
        place = self.places[row]
        if isinstance(place, Source):
            return place
        file = self.files[bisect_right(self.files, row, key=lambda file: file.start) - 1]
        return Source(file.name, place or None)

    def annotate(self, statement: Triple, place: int | Source) -> Term:
        """A new node, on which to ``add`` what is said about one value of a record."""
        node = self.new_blank_node()
        self.add(node, RDF.type, GMN.Annotation, place)
        for word, term in zip((RDF.subject, RDF.predicate, RDF.object), statement, strict=True):
            self.add(node, word, term, place)
        return node

    def new_blank_node(self) -> Term:
        self._blank_nodes += 1
        return f"_:r{self._blank_nodes}"

    def withhold_record(self, record: Term, links_to: Iterable[Term] = ()) -> None:
        """Instead of adding a private record. Links to it, from any file, are withheld later."""
        self.private_records.add(record)
        self.privately_linked.update(links_to)

    def withhold_value(self, subject: Term, predicate: Term, links_to: Iterable[Term] = ()) -> None:
        """Instead of adding a private value, so that no rule mistakes it for a missing one."""
        self.private_values.append((subject, predicate))
        self.privately_linked.update(links_to)

    def flag(
        self,
        rule: str,
        place: int | Source,
        focus: Term | None = None,
        path: Term | None = None,
        value: Term | None = None,
        **texts: str,
    ) -> None:
        """Reports something; ``texts`` fill the ``{?name}`` places of the rule's message."""
        source = Source(self.files[-1].name, place) if isinstance(place, int) else place
        details = {name: literal(text) for name, text in texts.items()}
        self.hits.append(Hit(rule, focus, path, value, details, source))
