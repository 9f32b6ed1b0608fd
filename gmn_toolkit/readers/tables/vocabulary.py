"""Finds the property or class that a heading or a cell names, however it is spelled."""

import re
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property, lru_cache
from pathlib import Path

from gmn_toolkit.model.ontology import IDENTITY_LINKS, TRUE, Ontology, nearest
from gmn_toolkit.rdf.identifiers import is_absolute, legal_iri
from gmn_toolkit.rdf.namespaces import (
    CRM,
    DCTERMS,
    GMN,
    OTHER_GMN_NAMESPACES,
    PREFIXES,
    RDFS,
    Namespace,
    prefixed,
)
from gmn_toolkit.rdf.terms import Term, local_name

_DUBLIN_CORE = """abstract accessRights accrualMethod accrualPeriodicity accrualPolicy alternative
    audience available bibliographicCitation conformsTo contributor coverage created creator date
    dateAccepted dateCopyrighted dateSubmitted description educationLevel extent format hasFormat
    hasPart hasVersion identifier instructionalMethod isFormatOf isPartOf isReferencedBy
    isReplacedBy isRequiredBy issued isVersionOf language license mediator medium modified
    provenance publisher references relation replaces requires rights rightsHolder source spatial
    subject tableOfContents temporal title type valid"""
_DUBLIN_CORE_LABELS = {
    "alternative title": DCTERMS.alternative,
    "audience education level": DCTERMS.educationLevel,
    "date available": DCTERMS.available,
    "date created": DCTERMS.created,
    "date issued": DCTERMS.issued,
    "date modified": DCTERMS.modified,
    "date valid": DCTERMS.valid,
    "spatial coverage": DCTERMS.spatial,
    "temporal coverage": DCTERMS.temporal,
}
_COMMON = (
    *(DCTERMS[name] for name in _DUBLIN_CORE.split()),
    *(RDFS.label, RDFS.comment, RDFS.seeAlso, RDFS.isDefinedBy, *IDENTITY_LINKS),
    GMN.is_not_child_of,
)
# As bare words these more likely mean a class, a private remark and the origin of a person.
_NEED_PREFIX = {DCTERMS.type, RDFS.comment, DCTERMS.provenance}
_VOCABULARY_LABELS = (("dublincore", DCTERMS), ("cidoc", CRM), ("crm", CRM))
_LONGEST_NAME = 200
_LONGEST_SHEET_NAME = 31


@lru_cache(maxsize=1 << 13)
def folded(name: str) -> str:
    """Return a name without case or separators, so that ``P3_has_note`` is ``p3 hasNote``."""
    return re.sub(
        r"(?<=\d)[._ ](?=\d)|([\s_.'’*-])", lambda m: "" if m[1] else "#", name.casefold()
    )


class Terms:
    """The properties or the classes, by all their names."""

    def __init__(self, kind: str, ontology: Ontology, ranks: Iterable[Collection[Term]]) -> None:
        """Index the terms. Where two share a name the earlier rank wins; within a rank, neither."""
        self.kind = kind
        self._ontology = ontology
        self._named: dict[str, list[tuple[int, Term]]] = {}
        self._current: list[Term] = []
        for rank, terms in enumerate(ranks):
            for term in sorted(terms):
                for name in {folded(name) for name in self._names(term)}:
                    self._named.setdefault(name, []).append((rank, term))
                if term not in ontology.successors:
                    self._current.append(term)

    def __contains__(self, term: Term) -> bool:
        return any(term == each for _, each in self._named.get(folded(local_name(term)), ()))

    def find(self, name: str, prefixes: Mapping[str, str]) -> Term | None:
        """Return the one term that a label, local name, prefixed name or IRI names, or None."""
        if len(name) > _LONGEST_NAME:
            return None
        name = name.removeprefix("<").removesuffix(">")
        before, colon, after = (part.strip() for part in name.partition(":"))
        if not colon:
            term = self._best_match(name)
            return None if term in _NEED_PREFIX else term
        if namespace := prefixes.get(before) or prefixes.get(before.lower()):
            return self._in_namespace(namespace, after)
        if after.startswith("//") or before == "urn":
            cut = max(name.rfind("#"), name.rfind("/")) + 1
            return self._in_namespace(name[:cut], name[cut:])
        # Omeka's "Vocabulary label:Property label". Each site chooses its own label for GMN.
        for words, vocabulary in _VOCABULARY_LABELS:
            if words in folded(before) and (term := self._best_match(after, vocabulary)):
                return term
        return self._best_match(after, GMN)

    def suggest(self, name: str) -> Term | None:
        """Return the current term that an unknown name most likely means, or None."""
        words = re.split("[:#/]", name[:_LONGEST_NAME])[-1]
        # "father" and "date of birth" have words of a label, but are too short to be like it.
        wanted = _stems(words)
        own = [t for t in self._current if t in GMN and wanted and wanted <= _stems(local_name(t))]
        same = [term for _, term in self._named.get(folded(words), ()) if term in self._current]
        namespace = Namespace(PREFIXES.get(name.partition(":")[0], GMN.address))
        like = namespace["_".join(words.replace(".", " ").split())]
        return min(own or same, key=_brevity, default=None) or nearest(like, self._current)

    def offer(self, name: str) -> str | None:
        """Return the plainest spelling of the term that an unknown name most likely means."""
        term = self.suggest(name)
        return term and self.spelling(term)

    def spelling(self, term: Term) -> str:
        """Return the term's label if that names it alone, or else its prefixed name."""
        label = self._ontology.plain_label(term)
        return label if self.find(label, {}) == term else prefixed(term)

    def in_own_case(self, text: str) -> str:
        """Return names of terms with the ontology's capitals: ``Person`` for ``PERSON``."""
        return re.sub(r"[^|:\s][^|:]*(?<!\s)", lambda name: self._own_case(name[0]), text)

    def _own_case(self, name: str) -> str:
        """Return one name of a term or prefix with the ontology's capitals, if it is known."""
        own = [each for _, term in self._named.get(folded(name), ()) for each in self._names(term)]
        if name in own:
            return name
        return next((each for each in (*own, *PREFIXES) if each.lower() == name.lower()), name)

    def _in_namespace(self, namespace: str, name: str) -> Term | None:
        """Return the term with this name in a namespace. In a foreign one, any legal IRI serves."""
        if namespace in OTHER_GMN_NAMESPACES:
            namespace = GMN.address
        if namespace in (GMN.address, CRM.address, DCTERMS.address, RDFS.address):
            return self._best_match(name, Namespace(namespace))
        return legal_iri(namespace + name) if is_absolute(namespace + name) else None

    def _best_match(self, name: str, namespace: Namespace | None = None) -> Term | None:
        """Return the term of the best rank with this name, or None if there is none or a tie."""
        found = [
            (rank, term)
            for rank, term in self._named.get(folded(name), ())
            if namespace is None or term in namespace
        ]
        return found[0][1] if found and (len(found) == 1 or found[0][0] < found[1][0]) else None

    def _names(self, term: Term) -> list[str]:
        """Return the names that a term goes by: its local name and its labels."""
        label = self._ontology.label(term)
        names = [local_name(term), label, self._ontology.plain_label(term)]
        return names + [name for name, named in _DUBLIN_CORE_LABELS.items() if named == term]


def _stems(name: str) -> set[str]:
    """Return the set of a name's words in lower case, without a final s and without "of"."""
    return {word.removesuffix("s") for word in re.findall(r"[^\W_]+", name.lower())} - {"of", ""}


def _brevity(term: Term) -> tuple[int, Term]:
    """Return a key that sorts shorter terms first."""
    return len(term), term


def _ranked(*ranks: Collection[Term]) -> list[list[Term]]:
    """Return the ranks, with the terms that are not in ``released_terms.txt`` moved to the end.

    So a heading keeps its meaning: our later terms yield to released ones and a project's own.
    """
    text = Path(__file__).with_name("released_terms.txt").read_text("utf-8")
    released = set(re.sub("#.*", "", text).split())

    def is_later(term: Term) -> bool:
        """Return whether a CRM or GMN term is missing from the released ones."""
        if term in CRM:
            return released.isdisjoint((local_name(term), local_name(term).partition("_")[0]))
        return term in GMN and local_name(term) not in released

    return [[t for t in rank if is_later(t) == later] for later in (False, True) for rank in ranks]


class Vocabulary:
    """The properties and classes that a table may name."""

    def __init__(self, ontology: Ontology) -> None:
        self.ontology = ontology
        abstract = set(ontology.graph.subjects_with(GMN.isAbstract, TRUE))
        former = ontology.properties & ontology.successors.keys()
        usable = ontology.properties - abstract - former
        shortcuts = usable & ontology.shortcuts.keys()
        self.properties = Terms(
            "property", ontology, _ranked(shortcuts, former, usable - shortcuts, _COMMON)
        )
        self._record_classes = {
            term
            for term in ontology.classes - abstract
            if ontology.is_a([ontology.successors.get(term, term)], [CRM.E1_CRM_Entity])
        }
        crm = {term for term in self._record_classes if term in CRM}
        self.classes = Terms("class", ontology, _ranked(self._record_classes - crm, crm))

    def class_of_sheet(self, name: str) -> Term | None:
        """Return the class that a sheet's name gives, or None.

        The name may be ``Person``, ``Persons`` or a label that was cut to fit a sheet's tab.
        """
        singulars = (name, name[:-1], name[:-3] + "y") if name[-1:] in "sS" else (name,)
        for singular in singulars:
            if term := self.classes.find(singular, {}):
                return term
        cut = self._cut_names.get(folded(name), [])
        return cut[0] if len(cut) == 1 else None

    @cached_property
    def _cut_names(self) -> dict[str, list[Term]]:
        """Return the classes by their labels, cut to the length of a sheet's name."""
        names: dict[str, list[Term]] = {}
        for term in self._record_classes:
            labels = (self.ontology.label(term), self.ontology.plain_label(term))
            for name in {folded(label[:_LONGEST_SHEET_NAME]) for label in labels}:
                names.setdefault(name, []).append(term)
        return names
