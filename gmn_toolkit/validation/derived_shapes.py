"""Writes the shapes that follow from the ontology, so that no domain or range is stated twice."""

import re
from collections.abc import Collection, Iterable, Iterator

from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.model.rules import SEVERITY_TERMS, read_rule
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import (
    CRM,
    GMN,
    OWL,
    PREFIXES,
    RDF,
    RDFS,
    RECIPE,
    RULE,
    TOOLKIT_PREFIXES,
    prefixed,
)
from gmn_toolkit.rdf.terms import Term, is_iri, literal, local_name, text_of
from gmn_toolkit.validation.name_shapes import name_shapes
from gmn_toolkit.validation.party_shapes import party_shapes

_HEADER = "# Derived from the ontology by `make shapes`; do not edit.\n\n" + "".join(
    f"@prefix {prefix}: <{(PREFIXES | TOOLKIT_PREFIXES)[prefix]}> .\n"
    for prefix in ("cidoc", "gmn", "rdf", "rule", "sh")
)
_UNTYPED = "[ sh:path rdf:type ; sh:maxCount 0 ]"
# Other tools see an annotation as it was entered: a plain reification of a shortcut.
_REIFIES = f'[ sh:path rdf:predicate ; sh:minCount 1 ; sh:pattern "^{GMN.address}" ]'
_NO_CRM_CLASS = "[ sh:not [ sh:class cidoc:E1_CRM_Entity ] ]"


def derive(group: str, shapes: Graph, ontology: Ontology, used: Collection[Term] | None) -> str:
    """Return Turtle for the shapes that the ontology implies for a group, "input" or "cidoc".

    ``shapes`` are the group's written shapes. With ``used``, only those properties get shapes.
    """
    deriver = _Deriver(shapes, ontology, used)
    makers = {"input": deriver.input_shapes, "cidoc": deriver.crm_shapes}
    return "\n".join([_HEADER, *(makers[group]() if group in makers else ())])


class _Deriver:
    """Writes the derived shapes as Turtle, one piece of text for each shape."""

    def __init__(self, shapes: Graph, ontology: Ontology, used: Collection[Term] | None) -> None:
        self.shapes = shapes
        self.ontology = ontology
        self.used = used
        self.shortcuts = [ontology.shortcuts[term] for term in self.in_use(ontology.shortcuts)]

    def in_use(self, terms: Iterable[Term]) -> list[Term]:
        """Return, sorted, the terms that the data uses, or all if there is no data to go by."""
        return sorted(term for term in terms if self.used is None or term in self.used)

    def input_shapes(self) -> Iterator[str]:
        """Yield the shapes for data with shortcuts: classes, values, parties and names."""
        restricted = [s for s in self.shortcuts if s.domain != (CRM.E1_CRM_Entity,)]
        on_records = [s.term for s in restricted if s.domain != (GMN.Annotation,)]
        yield from self.needs_class(RULE["class-missing"], on_records)
        if on_values := [s.term for s in restricted if s.term not in on_records]:
            typed = "[ sh:path rdf:type ; sh:minCount 1 ]"
            rows = [_targets(on_values), "rule:path rdf:type", f"sh:or ( {typed} {_REIFIES} )"]
            yield self.shape(RULE["class-missing"], "annotation", "NodeShape", rows, "")
        for shortcut in restricted:
            also = f" {_REIFIES}" if GMN.Annotation in shortcut.domain else ""
            constraint = f"sh:or ( {_class_shapes(shortcut.domain)} {_UNTYPED}{also} )"
            yield self.on_subject(RULE["subject-class"], shortcut.term, constraint, shortcut.domain)
        for shortcut in self.shortcuts:
            yield from self.shortcut_shapes(shortcut)
        yield from self.value_rules()
        yield from party_shapes(self.ontology, self.used, self.shape)
        yield from name_shapes(self.shapes, self.ontology, self.used)

    def shortcut_shapes(self, shortcut: Shortcut) -> Iterator[str]:
        """Yield the shapes for a shortcut's allowed values, their number and what it annotates."""
        term = shortcut.term
        if shortcut.choices:
            spellings = "|".join(
                f"^{re.escape(word)}$|/{local_name(value)}$"
                for word, value in sorted(shortcut.choices.items())
            )
            pattern = f'[ sh:pattern {literal(spellings)} ; sh:flags "i" ]'
            words = ", ".join(sorted(shortcut.choices))
            constraint = f"sh:or ( {pattern} rule:blank-text )"
            yield self.on_values(RULE["value-not-allowed"], term, constraint, words)
        elif shortcut.kind == "link" and shortcut.range != (CRM.E1_CRM_Entity,):
            constraint = f"sh:or ( {_class_shapes(shortcut.range)} {_NO_CRM_CLASS} )"
            yield self.on_values(RULE["value-class"], term, constraint, self.named(shortcut.range))
        if shortcut.single:
            yield self.on_values(RULE["too-many-values"], term, "sh:maxCount 1")
        if annotated := self.ontology.graph.objects(term, RECIPE.annotates):
            allowed = " ".join(map(prefixed, annotated))
            constraint = f"sh:node [ sh:property [ sh:path rdf:predicate ; sh:in ( {allowed} ) ] ]"
            rows = [_targets([term]), f"rule:path {prefixed(term)}", constraint]
            hosts = self.ontology.annotated_in_words(term)
            yield self.shape(
                RULE["annotation-misplaced"], _name_part(term), "NodeShape", rows, hosts
            )

    def value_rules(self) -> Iterator[str]:
        """Yield the shapes of all the rules that name a kind of value with ``rule:forValues``."""
        for rule, kind in sorted(self.shapes.pairs(RULE.forValues)):
            yield from self.value_rule(rule, text_of(kind))

    def value_rule(self, rule: Term, kind: str) -> Iterator[str]:
        """Yield Turtle that applies a rule to each property with this kind of value, as "date"."""
        terms = [shortcut.term for shortcut in self.shortcuts if kind in _value_kinds(shortcut)]
        if kind == "record":
            terms += self.in_use(self.ontology.with_aspect("source"))
        elif kind == "bound":
            spans = {CRM.P81_ongoing_throughout, CRM.P82_at_some_time_within}
            terms += self.in_use(
                t for t, _ in self.ontology.graph.pairs_to(RDFS.subPropertyOf, spans)
            )
        if value_shape := self.shapes.value(rule, RULE.valueShape):
            for term in terms:
                yield self.on_values(rule, term, f"sh:node {prefixed(value_shape)}")
        elif terms:
            yield f"{prefixed(rule)} {_targets(terms)} .\n"

    def crm_shapes(self) -> Iterator[str]:
        """Yield the shapes for CRM data: domains, ranges, disjoint classes, leftover shortcuts."""
        ontology = self.ontology
        properties = self.in_use(ontology.crm_properties)
        restricted = [term for term in properties if ontology.domain(term) != (CRM.E1_CRM_Entity,)]
        yield from self.needs_class(RULE["crm-class-missing"], restricted)
        for term in restricted:
            constraint = f"sh:or ( {_class_shapes(ontology.domain(term))} {_NO_CRM_CLASS} )"
            yield self.on_subject(RULE["crm-domain"], term, constraint, ontology.domain(term))
        for term in properties:
            yield self.on_values(RULE["crm-range"], term, *self.range_constraint(term))
        yield from self.property_class_shapes()
        yield from self.value_rules()
        for term in self.in_use({*ontology.shortcuts, *ontology.successors}):
            yield self.on_values(RULE["shortcut-left"], term, "sh:maxCount 0")
        for first, second in sorted(ontology.graph.pairs(OWL.disjointWith)):
            if is_iri(first) and is_iri(second):
                yield self.shape(
                    RULE["crm-disjoint"],
                    f"{local_name(first)}.{local_name(second)}",
                    "NodeShape",
                    [f"sh:targetClass {prefixed(first)}", f"sh:not {_class_shapes([second])}"],
                    f"{ontology.plain_label(first)} and {ontology.plain_label(second)}",
                )

    def property_class_shapes(self) -> Iterator[str]:
        """Yield shapes that check both ends of a statement written as a node of a ``PC`` class."""
        ontology = self.ontology
        ends = {CRM.P01_has_domain: ontology.domain, CRM.P02_has_range: ontology.range}
        for kind, term in sorted(ontology.graph.pairs(CRM.P04_represents)):
            for end, classes_of in ends.items():
                classes = classes_of(term)
                if classes in ((CRM.E1_CRM_Entity,), (RDFS.Literal,)):
                    continue
                either = f"{prefixed(end)} [ sh:inversePath {ontology.inverse(end)} ]"
                rows = [
                    f"sh:targetClass {prefixed(kind)}",
                    f"sh:path [ sh:alternativePath ( {either} ) ]",
                    f"rule:path {prefixed(end)}",
                    f"sh:or ( {_class_shapes(classes)} {_NO_CRM_CLASS} )",
                ]
                name, expected = (
                    f"{_name_part(kind)}.{_name_part(end)}",
                    f"of class {self.named(classes)}",
                )
                yield self.shape(RULE["crm-range"], name, "PropertyShape", rows, expected)

    def range_constraint(self, term: Term) -> tuple[str, str]:
        """Return the SHACL constraint for a CRM property's range, and the range in words."""
        classes = self.ontology.range(term)
        if classes == (RDFS.Literal,):
            return "sh:nodeKind sh:Literal", "text, a number or a date, not a link"
        if classes == (CRM.E1_CRM_Entity,):
            return "sh:nodeKind sh:BlankNodeOrIRI", "a link, not text"
        unknown = "[ sh:nodeKind sh:BlankNodeOrIRI ; sh:not [ sh:class cidoc:E1_CRM_Entity ] ]"
        expected = f"a link to something of class {self.named(classes)}"
        return f"sh:or ( {_class_shapes(classes)} {unknown} )", expected

    def needs_class(self, rule: Term, terms: list[Term]) -> Iterator[str]:
        """Yield a shape that requires a class of each subject of these properties, if any."""
        if terms:
            rows = [_targets(terms), f"sh:path {prefixed(RDF.type)}", "sh:minCount 1"]
            yield self.shape(rule, "any", "PropertyShape", rows, "")

    def on_subject(self, rule: Term, term: Term, constraint: str, expected: Iterable[Term]) -> str:
        """Return a shape that constrains the property's subjects to the ``expected`` classes."""
        rows = [_targets([term]), f"rule:path {prefixed(term)}", constraint]
        return self.shape(rule, _name_part(term), "NodeShape", rows, self.named(expected))

    def on_values(self, rule: Term, term: Term, constraint: str, expected: str = "") -> str:
        """Return a shape that applies the constraint to the property's values."""
        rows = [_targets([term]), f"sh:path {prefixed(term)}", constraint]
        return self.shape(rule, _name_part(term), "PropertyShape", rows, expected)

    def shape(self, rule_term: Term, name: str, kind: str, rows: list[str], expected: str) -> str:
        """Return Turtle for one shape that is part of a rule, with the rule's severity and message.

        ``kind`` is "NodeShape" or "PropertyShape", ``rows`` are its further statements, and
        ``expected`` fills ``{?expected}`` in the message.
        """
        rule = read_rule(self.shapes, rule_term, "")
        head = [
            f"{prefixed(RULE[f'{rule.id}.{name}'])} a sh:{kind}",
            f"rule:partOf {prefixed(rule_term)}",
            f"sh:severity {prefixed(SEVERITY_TERMS[rule.severity])}",
            f"sh:message {literal(rule.message.replace('{?expected}', expected), language='en')}",
        ]
        return " ;\n    ".join([*head, *rows]) + " .\n"

    def named(self, terms: Iterable[Term]) -> str:
        """Return the terms' labels, joined by "or"."""
        return " or ".join(map(self.ontology.plain_label, terms))


def _value_kinds(shortcut: Shortcut) -> set[str]:
    """Return the values of ``rule:forValues`` that apply to a shortcut."""
    if shortcut.kind != "link":
        has_own_rule = shortcut.measure in ("duration", "age")
        return {"any", str(shortcut.measure) if has_own_rule else shortcut.kind}
    applies = {
        "any": True,
        "link": not (shortcut.accepts_text or shortcut.choices),
        "record": not (shortcut.links_outside or shortcut.choices),
    }
    return {kind for kind, holds in applies.items() if holds}


def _class_shapes(classes: Iterable[Term]) -> str:
    """Return an ``sh:class`` shape for each class, as Turtle for the inside of an ``sh:or``."""
    return " ".join(f"[ sh:class {prefixed(term)} ]" for term in classes)


def _targets(terms: Iterable[Term]) -> str:
    """Return Turtle that targets the subjects of these properties."""
    return "sh:targetSubjectsOf " + ",\n        ".join(map(prefixed, terms))


def _name_part(term: Term) -> str:
    """Return the term as a part of a shape's name.

    Distinct terms give distinct names, also where a project reuses a local name.
    """
    short = prefixed(term)
    return re.sub(r"[^\w-]+", "_", text_of(term)) if is_iri(short) else short.partition(":")[2]
