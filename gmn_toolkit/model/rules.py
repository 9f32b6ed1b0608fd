"""The rules: their shapes, and the words in which each is reported."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from gmn_toolkit.model.config import Setting
from gmn_toolkit.model.findings import Severity
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF, RDFS, RULE, SH
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.rdf.turtle import load_turtle
from gmn_toolkit.system.resources import HOME

DERIVED_FILE = "derived.ttl"
GROUP_TITLES = {
    "input": "Records as entered",
    "toolkit": "Reading and writing files",
    "cidoc": "CIDOC CRM output",
    "crm": "Other people’s CRM",
    "ontology": "The ontology and its shapes",
    "changes": "Changes between versions",
    "project": "Your own rules",
}
SEVERITY_TERMS: dict[Severity, Term] = {
    "violation": SH.Violation,
    "warning": SH.Warning,
    "info": SH.Info,
}
_SEVERITIES = {term: severity for severity, term in SEVERITY_TERMS.items()}


@dataclass(frozen=True)
class Rule:
    """A rule's id, severity and wording. ``ontology/rule.ttl`` explains the other fields."""

    id: str
    term: Term
    group: str
    """The folder under ``shapes/`` that declares it, or ``project``."""
    title: str
    severity: Severity
    message: str
    remedy: str
    description: str = ""
    topic: str = ""
    correction: str = ""
    once_per_record: bool = False
    suggests_latest: bool = False
    absence_of: tuple[Term, ...] = ()
    yields_to: tuple[Term, ...] = ()
    yields_on_link_to: tuple[Term, ...] = ()
    yields_for_other_to: tuple[Term, ...] = ()
    split_from: tuple[Term, ...] = ()
    formerly_reported_as: tuple[Term, ...] = ()
    optional: bool = False
    """It is off until a project gives it a severity."""


def shape_files(group: str, home: Path = HOME) -> list[Path]:
    """Return the Turtle files of a folder under ``shapes/``, except the generated one.

    That one is only there for other SHACL tools.
    """
    paths = (home / "shapes" / group).rglob("*.ttl")
    return sorted(path for path in paths if path.name != DERIVED_FILE)


def load_shapes(group: str, home: Path = HOME) -> Graph:
    """Return the shapes of one folder under ``shapes/`` as one graph."""
    return load_turtle(shape_files(group, home))


def shape_groups(home: Path = HOME) -> list[str]:
    """Return the names of the folders under ``shapes/``, sorted."""
    return sorted(path.name for path in (home / "shapes").glob("*") if path.is_dir())


def read_rules(shapes: Graph, group: str) -> list[Rule]:
    """Return every rule that a shapes graph declares, each as a member of ``group``."""
    terms = {*shapes.subjects_with(RDF.type, RULE.Rule), *shapes.subjects_of(RULE.id)}
    return [read_rule(shapes, term, group) for term in sorted(terms)]


def read_rule(shapes: Graph, term: Term, group: str) -> Rule:
    """Return the ``Rule`` for one shape. A missing id or title is made from the shape's IRI."""

    def text(word: Term) -> str:
        return shape_text(shapes, term, word)

    return Rule(
        id=text(RULE.id) or id_from_name(term),
        term=term,
        group=group,
        title=text(RDFS.label) or text(SH.name) or text(RULE.id) or id_from_name(term),
        severity=severity_of(shapes, term),
        message=text(SH.message),
        remedy=text(RULE.remedy),
        description=text(RDFS.comment) or text(SH.description),
        topic=text(RULE.topic),
        correction=text(RULE.correction),
        once_per_record=text(RULE.oncePerRecord) == "true",
        suggests_latest=text(RULE.suggestsLatest) == "true",
        absence_of=shapes.objects(term, RULE.absenceOf),
        yields_to=_expand_aliases(shapes, shapes.objects(term, RULE.yieldsTo)),
        yields_on_link_to=_expand_aliases(shapes, shapes.objects(term, RULE.yieldsOnLinkTo)),
        yields_for_other_to=_expand_aliases(shapes, shapes.objects(term, RULE.yieldsForOtherTo)),
        split_from=shapes.objects(term, RULE.splitFrom),
        formerly_reported_as=shapes.objects(term, RULE.formerlyReportedAs),
        optional=text(SH.deactivated) == "true",
    )


def _expand_aliases(shapes: Graph, names: Iterable[Term]) -> tuple[Term, ...]:
    """Return the named rules, with each ``rule:means`` alias replaced by the rules it means."""
    terms = list(names)
    for term in terms:
        terms += [rule for rule in shapes.objects(term, RULE.means) if rule not in terms]
    return tuple(sorted(term for term in terms if not shapes.value(term, RULE.means)))


def shape_text(shapes: Graph, shape: Term, word: Term) -> str:
    """Return a shape's text for a predicate, in English if there is a choice, or else ""."""
    values = shapes.objects(shape, word)
    english = [value for value in values if value.endswith(('"', '"@en'))]
    return text_of((english or values)[0]) if values else ""


def severity_of(shapes: Graph, shape: Term) -> Severity:
    """Return a shape's severity. A missing or unknown one is "violation"."""
    return _SEVERITIES.get(shapes.value(shape, SH.severity) or SH.Violation, "violation")


def id_from_name(term: Term) -> str:
    """Return a rule id made from an IRI: ``ex:NeedsNotaryShape`` gives ``needs-notary-shape``."""
    name = re.split(r"[#/:]", text_of(term).rstrip("/#"))[-1]
    return re.sub(r"[\W_]+|(?<=[a-z0-9])(?=[A-Z])", "-", name).strip("-").lower()


def by_id(rules: Iterable[Rule]) -> dict[str, Rule]:
    """Return the rules keyed by their ids, in the order of the ids."""
    return {rule.id: rule for rule in sorted(rules, key=lambda rule: rule.id)}


def load_rules(groups: Sequence[str], home: Path = HOME) -> dict[str, Rule]:
    """Return the rules of these folders under ``shapes/``, keyed by id."""
    return by_id(rule for group in groups for rule in read_rules(load_shapes(group, home), group))


def inherited_settings(
    settings: Mapping[str, Setting], rules: Mapping[str, Rule]
) -> dict[str, Setting]:
    """Return the settings, with that of each rule also given to the rules split off from it."""
    whole = dict(settings)
    parents = [rules[name] for name in settings if name in rules]
    for parent in parents:  # It grows, since a rule may have been split twice.
        for rule in rules.values():
            if parent.term in rule.split_from and rule.id not in whole:
                whole[rule.id] = whole[parent.id]
                parents.append(rule)
    return dict(sorted(whole.items()))


def former_ids(rules: Mapping[str, Rule]) -> dict[str, list[str]]:
    """Return for each rule the ids under which earlier releases reported its findings."""
    by_term = {rule.term: rule for rule in rules.values()}
    former = {}
    for rule in rules.values():
        line = [rule]
        for each in line:
            terms = (*each.split_from, *each.formerly_reported_as)
            line += [by_term[t] for t in terms if t in by_term and by_term[t] not in line]
        former[rule.id] = [each.id for each in line[1:]]
    return former
