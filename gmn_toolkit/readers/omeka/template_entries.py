"""The parser of the ``[[template]]`` entries of mapping files."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from gmn_toolkit.model.labels import property_in_words
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.table_readings import ColumnReading
from gmn_toolkit.rdf.identifiers import legal_language
from gmn_toolkit.rdf.namespaces import RECIPE
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.readers.mapping_files import Entry, mapping_entries
from gmn_toolkit.readers.omeka.contexts import ASSUMED_PREFIXES, ResolvedKey
from gmn_toolkit.readers.options import ReadOptions

_KEYS = ("name", "id", "for_class", "confirmed", "class", "properties", "annotations", "ignore")


@dataclass(frozen=True, eq=False)
class TemplateEntry:
    """One ``[[template]]`` entry: the items that it applies to, and what their keys stand for."""

    name: str | None
    number: str | None
    for_classes: Sequence[str]
    """The classes of the items without a template to which it applies."""
    item_class: Term | None
    properties: Mapping[str, ResolvedKey]
    annotations: Mapping[str, ResolvedKey]
    ignored: Collection[str]
    written: Entry

    @property
    def label(self) -> str:
        """Return what messages call the entry."""
        if self.name or self.number:
            return self.name or f"number {self.number}"
        return f"for class {', '.join(self.for_classes)}"

    def field_readings(self, options: ReadOptions) -> list[ColumnReading]:
        """Return what each field that the entry names is published as, or why it is not."""
        fields = []
        for key, meaning in {**self.annotations, **self.properties}.items():
            term = meaning.term or ""
            is_private = meaning.private or options.ontology.is_internal(term)
            if is_private and not options.include_internal:
                fields.append(ColumnReading("", key, (), "It is private."))
            else:
                fields.append(ColumnReading("", key, (property_in_words(term, options.ontology),)))
        ignored = ("Any other field" if key == "*" else key for key in self.ignored)
        return fields + [ColumnReading("", key, (), "The mapping ignores it.") for key in ignored]

    @staticmethod
    def key_for(name: ResolvedKey, keys: Collection[str]) -> str:
        """Return the spelling of a property that is among ``keys``, or "" if none is.

        It is tried as a full IRI, as the site writes it, and with no prefix.
        """
        spellings = (text_of(name.term or "<>"), name.key, name.key.partition(":")[2])
        return next((spelling for spelling in spellings if spelling in keys), "")


def fold_name(name: str) -> str:
    """Return a name in lower case and with single spaces, for comparison."""
    return " ".join(name.casefold().split())


def may_annotate(term: Term, ontology: Ontology) -> bool:
    """Return whether a property can be said of a value, and not only of a record."""
    return bool(
        term not in ontology.shortcuts
        or term in party_relations(ontology)
        or ontology.is_internal(term)
        or ontology.graph.objects(term, RECIPE.annotates)
    )


def party_relations(ontology: Ontology) -> set[Term]:
    """Return the relations, such as “is represented by”, that may annotate a party."""
    return {term for each in ontology.shortcuts.values() if (term := each.recipe.named_by)}


def template_entries(paths: Sequence[Path], ontology: Ontology) -> list[TemplateEntry]:
    """Return the parsed ``[[template]]`` entries of these mapping files."""
    entries = mapping_entries(paths, "template")
    reader = _EntryReader(ontology) if entries else None
    return [reader.read(entry) for entry in entries if reader]


class _EntryReader:
    """A parser of ``[[template]]`` entries, which refuses two for the same template."""

    def __init__(self, ontology: Ontology) -> None:
        # The tables' package imports this one.
        from gmn_toolkit.readers.tables.columns import Headings
        from gmn_toolkit.readers.tables.vocabulary import Vocabulary

        self._ontology = ontology
        self._vocabulary = Vocabulary(ontology)
        self._headings = Headings(self._vocabulary, ASSUMED_PREFIXES)
        self._taken: set[tuple[str, str]] = set()

    def read(self, entry: Entry) -> TemplateEntry:
        """Return the parsed entry, or raise ``GmnError`` if it is faulty or repeats another."""
        parts = entry.items(_KEYS)
        identifiers = {key: parts[key].text() for key in ("name", "id") if key in parts}
        for_classes = parts["for_class"].texts() if "for_class" in parts else []
        if not identifiers and not for_classes:
            raise entry.fault(
                "A template needs its name, as Omeka shows it, or its id. For items that have no "
                "template, give their class as for_class."
            )
        for key, text in (*identifiers.items(), *(("for_class", name) for name in for_classes)):
            if (key, fold_name(text)) in self._taken:
                raise parts[key].fault(f"An earlier entry already maps “{text}”.")
            self._taken.add((key, fold_name(text)))
        properties, annotations = (
            {key: self._meaning(value) for key, value in parts[name].items().items()}
            if name in parts
            else {}
            for name in ("properties", "annotations")
        )
        ignored = self._ignored(parts["ignore"]) if "ignore" in parts else []
        if both := sorted(properties.keys() & set(ignored)):
            raise parts["ignore"].fault(f"{both[0]} is both mapped and ignored.")
        class_entry = parts.get("class")
        return TemplateEntry(
            identifiers.get("name"),
            identifiers.get("id"),
            for_classes,
            class_entry.term(class_entry.text(), self._vocabulary.classes, ASSUMED_PREFIXES)
            if class_entry
            else None,
            properties,
            {
                key: name
                for key, name in properties.items()
                if name.private or may_annotate(name.term or "", self._ontology)
            }
            | annotations,
            ignored,
            entry,
        )

    @staticmethod
    def _ignored(entry: Entry) -> list[str]:
        """Return the properties under ``ignore``: a list, or a table of reasons."""
        return list(entry.items()) if isinstance(entry.value, dict) else entry.texts()

    def _meaning(self, entry: Entry) -> ResolvedKey:
        """Return the property that an entry names like a table's heading: ``has name @la``."""
        [column] = self._headings.columns([entry.text()])
        term = column.term or entry.term(column.name, self._vocabulary.properties, ASSUMED_PREFIXES)
        if column.language and not legal_language(column.language):
            raise entry.fault(f"“{column.language}” is not a language code such as la, it or en.")
        blank = ResolvedKey(column.name, term, None, False, False, False)
        return blank._replace(
            private=column.private, language=column.language, datatype=column.datatype
        )
