"""What the reference lists, in its order, and where each entry is found."""

import re
from collections import defaultdict

from gmn_toolkit.maintenance.export.forms import (
    current_shortcuts,
    forms,
    is_current,
    natural_sort_key,
    unique_names,
)
from gmn_toolkit.maintenance.reference.coverage import rules_by_term
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.model.rules import GROUP_TITLES, Rule, load_rules, shape_groups
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, OWL, RDF, RDFS, RECIPE, RULE
from gmn_toolkit.rdf.terms import Term, iri, is_iri, local_name, text_of


class Catalogue:
    """The classes, shortcuts, concepts and units of the reference, as its pages look them up."""

    def __init__(self, ontology: Ontology) -> None:
        self.ontology = ontology
        graph = ontology.graph
        header = iri(GMN.address.rstrip("#"))
        self.title = ontology.text(header, DCTERMS.title) or "Vocabulary"
        self.description = ontology.text(header, DCTERMS.description) or ""
        self.credit = ontology.text(header, DCTERMS.source) or ""
        self.version = ontology.text(header, OWL.versionInfo) or ""
        self.forms = {form.term: form for form in forms(ontology)}
        added = [t for t in ontology.classes if not any(t in each for each in (CRM, RECIPE, RULE))]
        self.classes = list(dict.fromkeys([*self.forms, *sorted(added, key=natural_sort_key)]))
        self.shortcuts = [
            ontology.shortcuts[term]
            for term in sorted(
                ontology.shortcuts.keys() - ontology.successors.keys(), key=natural_sort_key
            )
        ]
        self.deprecated = {s.term for s in self.shortcuts if not is_current(s.term, ontology)}
        self.concepts = [
            term for term in graph.subjects_with(RDF.type, CRM.E55_Type) if is_iri(term)
        ]
        self.units = list(filter(is_iri, ontology.units.by_term))
        self.unexpanded = [
            term
            for term in sorted(
                ontology.properties - ontology.shortcuts.keys(), key=natural_sort_key
            )
            if term not in CRM and is_current(term, ontology)
        ]
        self.rules_of = rules_by_term(ontology)
        paged = [*self.classes, *(shortcut.term for shortcut in self.shortcuts)]
        names = unique_names([_slug(term) for term in paged])
        self.pages = {t: f"terms/{name}.html" for t, name in zip(paged, names, strict=True)}
        listed = list(dict.fromkeys([*self.concepts, *self.units, *ontology.successors]))
        self.anchors = dict(
            zip(listed, unique_names([_slug(term) for term in listed]), strict=True)
        )

    def address(self, term: Term) -> str | None:
        """Return the link to a term's entry from the reference's top folder, or None."""
        anchor = self.anchors.get(term)
        return self.pages.get(term) or (anchor and f"index.html#{anchor}")

    def sections(self) -> list[tuple[tuple[Term, ...], list[Shortcut]]]:
        """Return the shortcuts grouped by domain: those for any record first, then persons."""
        groups = defaultdict(list)
        for shortcut in self.shortcuts:
            groups[shortcut.domain].append(shortcut)
        first = {CRM.E1_CRM_Entity: 0, CRM.E21_Person: 1, CRM.E31_Document: 2}

        def order(domain: tuple[Term, ...]) -> tuple[int, bool, int, tuple[str, Term]]:
            """Return a domain's sort key: any record, persons, documents, then the rest."""
            is_document = self.ontology.is_a(domain, [CRM.E31_Document])
            return (
                first.get(domain[0], 3),
                not is_document,
                len(domain),
                natural_sort_key(domain[0]),
            )

        return [(domain, groups[domain]) for domain in sorted(groups, key=order)]

    def subclasses(self, parent: Term | None = None) -> list[Term]:
        """Return the listed classes directly under ``parent``, or the topmost ones for None."""
        return [term for term in self.classes if self._parent(term) == parent]

    def _parent(self, term: Term) -> Term | None:
        """Return the nearest listed class above this one, or None."""
        # A class on a cycle has no place under the others on it.
        ancestors = self.ontology.ancestors
        above = [c for c in self.classes if c in ancestors(term) and term not in ancestors(c)]
        return next(iter(self.ontology.most_specific(above)), None)

    def superclasses(self, term: Term) -> list[Term]:
        """Return the named classes of which this one is declared a subclass."""
        return list(filter(is_iri, self.ontology.graph.objects(term, RDFS.subClassOf)))

    def former_names(self, term: Term) -> list[Term]:
        """Return the terms that this one has replaced."""
        return [former for former, present in self.ontology.successors.items() if present == term]

    def linking_to(self, term: Term) -> list[Term]:
        """Return the current shortcuts whose values have, or are assumed to have, this class."""
        return [
            each.term
            for each in current_shortcuts(self.ontology)
            if term in (*each.range, each.assumed_value)
        ]

    def types_of(self, shortcut: Shortcut) -> list[Term]:
        """Return the concepts with which a shortcut's recipe types its nodes."""
        paths = (path for case in shortcut.recipe.cases for path in case.paths)
        return sorted({term for path in paths for step in path for term in step.types})

    def users_of(self, concept: Term) -> list[Term]:
        """Return the classes whose act has this type, and the shortcuts that use it."""
        owners = [owner for owner, act in self.ontology.acts.items() if concept in act.types]
        return owners + [s.term for s in self.shortcuts if concept in self.types_of(s)]

    def words_for(self, unit: Term) -> list[str]:
        """Return the ways in which a unit may be written, sorted."""
        return sorted(map(text_of, self.ontology.graph.objects(unit, GMN.writtenAs)))

    def checked_by(self, rule: Rule) -> list[Term]:
        """Return the shortcuts that a rule checks."""
        return [s.term for s in self.shortcuts if rule in self.rules_of.get(s.term, ())]

    @staticmethod
    def rule_groups() -> list[tuple[str, str, list[Rule]]]:
        """Return the name, title and rules of each group of shapes, in the order shown."""
        present = shape_groups()
        groups = [group for group in dict.fromkeys([*GROUP_TITLES, *present]) if group in present]
        return [(g, GROUP_TITLES.get(g, g), list(load_rules([g]).values())) for g in groups]


def web_address(term: Term) -> str | None:
    """Return the term's IRI if it is http(s), which a browser can safely follow, else None."""
    return text_of(term) if term.startswith(("<http://", "<https://")) else None


def _slug(term: Term) -> str:
    """Return the term's local name, made safe for a file name or an anchor."""
    return re.sub(r"[^\w-]", "_", local_name(term), flags=re.ASCII) or "term"
