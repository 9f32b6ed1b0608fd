"""The GMN vocabulary and the CRM's skeleton, with a project's own additions."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Literal, TypeAlias

from gmn_toolkit.model.implications import domain_or_range, with_ancestors, with_implications
from gmn_toolkit.model.recipes import Recipe, Step, has_recipe, read_act, read_recipe
from gmn_toolkit.model.suggestions import looks_like
from gmn_toolkit.model.suggestions import nearest as nearest
from gmn_toolkit.model.units import KnownUnits
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, OWL, RDF, RDFS, RECIPE, XSD
from gmn_toolkit.rdf.terms import Term, is_iri, language_of, literal, local_name, text_of
from gmn_toolkit.rdf.turtle import load_turtle
from gmn_toolkit.system.resources import HOME

ValueKind: TypeAlias = Literal["link", "text", "date", "decimal", "count"]
Measure: TypeAlias = Literal["money", "duration", "age"]

TRUE = literal("true", XSD.boolean)
IDENTITY_LINKS = {OWL.sameAs: "same as", OWL.differentFrom: "different from"}
"""The properties that say whether two records are one, with their labels."""
_LITERAL_KINDS: dict[Term, ValueKind] = {
    GMN.Date: "date",
    XSD.date: "date",
    XSD.decimal: "decimal",
    XSD.positiveInteger: "count",
    GMN.Duration: "decimal",
    GMN.Age: "decimal",
}
_MEASURES: dict[Term, Measure] = {GMN.Duration: "duration", GMN.Age: "age"}
_CODE = re.compile(r"^[EP]\d+[abi]?(?:[._]\d+)?(?:_E\d+)?[ _]")


@dataclass(frozen=True)
class Shortcut:
    """A flat property that editors enter, with the recipe that expands it to CIDOC CRM."""

    term: Term
    domain: tuple[Term, ...]
    """The subject belongs to one of these classes."""
    range: tuple[Term, ...]
    kind: ValueKind
    recipe: Recipe
    accepts_text: bool
    """Whether a link shortcut takes text as well."""
    choices: Mapping[str, Term]
    """The only values allowed, by the word that may be typed for each."""
    single: bool
    internal: bool
    links_outside: bool
    """Whether its values are normally not records of the dataset."""
    measure: Measure | None = None
    """What a decimal measures, if it may be entered with a unit."""
    tells_apart: bool = False
    """Whether two annotations that differ in it, as in a date, split one value into two nodes."""
    assumed_subject: Term | None = None
    """The class of a subject that has none."""
    assumed_value: Term = CRM.E1_CRM_Entity
    """The class of a value that has no record."""


class Ontology:
    """The classes, properties and shortcuts that an ontology graph defines."""

    def __init__(self, graph: Graph, extensions: Sequence[Path] = ()) -> None:
        self.extensions = extensions
        """The project's own files, if the graph was loaded from such."""
        self.graph = with_implications(graph)
        self._ancestors: dict[Term, frozenset[Term]] = {}

    @classmethod
    def load(cls, extensions: Sequence[Path] = (), home: Path = HOME) -> "Ontology":
        """Return the ontology in ``home``, together with a project's extension files."""
        files = [*sorted((home / "ontology").glob("*.ttl")), *extensions]
        return cls(load_turtle(files), extensions)

    @cached_property
    def classes(self) -> frozenset[Term]:
        """Return every declared class that has an IRI."""
        return self._terms_of_type(RDFS.Class, OWL.Class)

    @cached_property
    def properties(self) -> frozenset[Term]:
        """Return the properties that data may use: the CRM's, shortcuts and their former names."""
        declared = self._terms_of_type(RDF.Property, OWL.ObjectProperty, OWL.DatatypeProperty)
        return declared.union(self.shortcuts)

    @cached_property
    def crm_properties(self) -> frozenset[Term]:
        """Return the declared properties that are in the CRM's namespace."""
        return frozenset(term for term in self._terms_of_type(RDF.Property) if term in CRM)

    @cached_property
    def shortcuts(self) -> dict[Term, Shortcut]:
        """Return a ``Shortcut`` for every term that has a recipe, in the order of their IRIs."""
        owners = {*self.graph.subjects_of(RECIPE.path), *self.graph.subjects_of(RECIPE.cases)}
        return {
            term: self._read_shortcut(term)
            for term in sorted(owners)
            if is_iri(term) and has_recipe(self.graph, term)
        }

    @cached_property
    def acts(self) -> dict[Term, Step]:
        """Return, for each document class that has an act, the step from document to act."""
        owners = sorted(self.graph.subjects_of(RECIPE.act))
        return {owner: step for owner in owners if (step := read_act(self.graph, owner))}

    @cached_property
    def units(self) -> KnownUnits:
        """Return the currencies and units of time that the ontology defines."""
        return KnownUnits(self.graph)

    @cached_property
    def successors(self) -> dict[Term, Term]:
        """Return, for each former name of a term, the current term that is read in its place."""
        replaced = dict(sorted(self.graph.pairs(DCTERMS.isReplacedBy)))
        successors = {}
        for former, term in replaced.items():
            for _ in replaced:  # A successor may have been replaced in its turn.
                term = replaced.get(term, term)
            successors[former] = term
        return successors

    def ancestors(self, term: Term) -> frozenset[Term]:
        """Return the class itself and all its superclasses."""
        if term not in self._ancestors:
            self._ancestors[term] = with_ancestors(self.graph, term)
        return self._ancestors[term]

    def is_a(self, classes: Iterable[Term], wanted: Collection[Term]) -> bool:
        """Return whether any of the classes is one of the wanted ones, or a subclass of one."""
        return any(not self.ancestors(term).isdisjoint(wanted) for term in classes)

    def most_specific(self, classes: Collection[Term]) -> list[Term]:
        """Return, sorted, those of the classes that are no superclass of another of them."""
        return sorted(
            term
            for term in classes
            if not any(other != term and term in self.ancestors(other) for other in classes)
        )

    def domain(self, term: Term) -> tuple[Term, ...]:
        """Return the classes of a property's domain: several for a union, none if undeclared."""
        return domain_or_range(self.graph, term, RDFS.domain)

    def range(self, term: Term) -> tuple[Term, ...]:
        """Return the classes of a property's range: several for a union, none if undeclared."""
        return domain_or_range(self.graph, term, RDFS.range)

    def inverse(self, term: Term) -> Term | None:
        """Return a property's inverse, whichever of the two declares it, or None."""
        return self._inverses.get(term)

    def takes_links(self, term: Term) -> bool:
        """Return whether a property's values are records. A GMN name counts in any namespace."""
        if term in IDENTITY_LINKS or term == GMN.is_not_child_of:
            return True
        if term in self.crm_properties:
            return self.range(term) != (RDFS.Literal,)
        for candidate in (term, GMN[local_name(term)]):
            if shortcut := self.shortcuts.get(self.successors.get(candidate, candidate)):
                return shortcut.kind == "link"
        return False

    def is_internal(self, term: Term) -> bool:
        """Return whether a property is an internal-only shortcut, or a misspelling of one.

        Misspellings count because a typo must not publish a note.
        """
        if term in self.shortcuts:
            return self.shortcuts[term].internal
        names = {local_name(each.term).lower() for each in self.shortcuts.values() if each.internal}
        is_typo = term in GMN and term not in self.properties
        return local_name(term).lower() in names or (is_typo and self.resembles_internal(term))

    def resembles_internal(self, term: Term) -> bool:
        """Return whether an unknown property is probably a misspelt internal-only shortcut."""
        if meant := nearest(term, self.shortcuts):
            return self.shortcuts[meant].internal
        return any(
            each.internal and looks_like(term, each.term) for each in self.shortcuts.values()
        )

    def with_aspect(self, *aspects: str) -> list[Term]:
        """Return the terms with one of these ``gmn:aspect`` values, such as "birth" or "name"."""
        return [
            term
            for aspect in aspects
            for term in self.graph.subjects_with(GMN.aspect, literal(aspect))
        ]

    def text(self, term: Term, annotation: Term) -> str | None:
        """Return a term's label, definition or other annotation, in English if it has that."""
        values = self.graph.objects(term, annotation)
        english = [value for value in values if language_of(value) in ("en", None)]
        return text_of((english or values)[0]) if values else None

    def label(self, term: Term) -> str:
        """Return a term's label, such as "P1.3 has patrilineal name", or else its local name."""
        return self.text(term, RDFS.label) or local_name(term).replace("_", " ")

    def plain_label(self, term: Term) -> str:
        """Return a term's label without its CRM number, such as "has patrilineal name".

        A term marked ``gmn:needsNumber`` keeps the number.
        """
        label = self.text(term, RDFS.label) or IDENTITY_LINKS.get(term) or local_name(term)
        if (term, GMN.needsNumber, TRUE) in self.graph:
            return label
        return _CODE.sub("", label).replace("_", " ")

    def annotated_in_words(self, term: Term) -> str:
        """Return a phrase for what a shortcut may annotate, such as: a value of “has spouse”."""
        words = (RECIPE.annotatesLinksFrom, RECIPE.annotatesLinksTo, RECIPE.annotates)
        subjects, values, hosts = (
            " or ".join(map(self.plain_label, self.graph.objects(term, word))) for word in words
        )
        return f"a link from {subjects} to {values}" if subjects else f"a value of “{hosts}”"

    def _read_shortcut(self, term: Term) -> Shortcut:
        """Return the ``Shortcut`` that the graph defines for a term, or raise ``RecipeError``."""
        graph = self.graph
        recipe = read_recipe(graph, term)
        value_range = self.range(term) or (self._default_range(term),)
        kind = self._value_kind(value_range[0])
        text_case = any(RDFS.Literal in case.if_value for case in recipe.cases)
        domain = self.domain(term) or (CRM.E1_CRM_Entity,)
        only_domain = domain[0] if len(domain) == 1 else None
        tells_apart = graph.value(term, RECIPE.tellsApart)
        return Shortcut(
            term=term,
            domain=domain,
            range=value_range,
            kind=kind,
            recipe=recipe,
            accepts_text=kind == "link" and (text_case or recipe.text_node is not None),
            choices={
                text_of(word): value
                for choice in graph.objects(term, GMN.choice)
                for word in graph.objects(choice, RDFS.label)
                for value in graph.objects(choice, RDF.value)
            },
            single=(term, RDF.type, OWL.FunctionalProperty) in graph,
            internal=(term, GMN.isInternalOnly, TRUE) in graph,
            links_outside=(term, GMN.linksOutside, TRUE) in graph,
            measure="money" if recipe.currency_in else _MEASURES.get(value_range[0]),
            tells_apart=tells_apart == TRUE if tells_apart else kind == "date",
            assumed_subject=graph.value(term, RECIPE.assumesSubject) or only_domain,
            assumed_value=graph.value(term, RECIPE.assumesValue) or value_range[0],
        )

    def _default_range(self, term: Term) -> Term:
        """Return the range to assume for a shortcut that declares none: any text, or any entity."""
        is_datatype_property = (term, RDF.type, OWL.DatatypeProperty) in self.graph
        return RDFS.Literal if is_datatype_property else CRM.E1_CRM_Entity

    @staticmethod
    def _value_kind(value_range: Term) -> ValueKind:
        """Return the kind of value, such as "link" or "date", that a range stands for."""
        is_literal_range = value_range in XSD or value_range in (RDFS.Literal, RDF.langString)
        return _LITERAL_KINDS.get(value_range, "text" if is_literal_range else "link")

    def _terms_of_type(self, *kinds: Term) -> frozenset[Term]:
        """Return the IRIs that the graph gives one of these ``rdf:type`` values."""
        pairs = self.graph.pairs(RDF.type)
        return frozenset(term for term, kind in pairs if kind in kinds and is_iri(term))

    @cached_property
    def _inverses(self) -> dict[Term, Term]:
        """Return a map from each property to its inverse, in both directions."""
        pairs = sorted(self.graph.pairs(OWL.inverseOf))
        return dict(pairs) | {second: first for first, second in pairs}
