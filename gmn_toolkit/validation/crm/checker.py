"""Runs the rules for CRM data, and then those on lives and kin."""

import re
from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from gmn_toolkit.model.config import Config
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Engine
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.validation.crm.reverse_expansion import ReverseExpansion
from gmn_toolkit.validation.unknown_terms import unknown_datatypes
from gmn_toolkit.validation.validator import Validation, check, shipped_shapes, start_check

_TOPICS = ("chronology", "kinship")
_RULES_ON_CURRENT_NAMES = ("appellation-content", "appellation-type", "name-language")
_GENERAL_VOCABULARY = re.compile(r"<https?://(www\.w3\.org|xmlns\.com|schema\.org|purl\.org/dc)/")


def check_crm(
    dataset: Dataset,
    ontology: Ontology,
    of_retired_class: Collection[Term],
    *,
    engine: Engine,
    home: Path,
    config: Config,
) -> Validation:
    """Check CRM data against the CRM's shapes and the rules on lives and kin; return the hits.

    ``of_retired_class`` are the nodes whose class the CRM has since dropped. ``home`` is the folder
    whose ``shapes/`` are applied.
    """
    graph = dataset.graph
    started = [
        start_check(graph, shipped_shapes(group, ontology, graph, home, config), ontology, engine)
        for group in ("cidoc", "crm")
    ]
    found = sum((verdict() for verdict in started), Validation())
    # Linked Art requires the text in “content”, and has labels only for developers.
    found.hits = [
        hit
        for hit in found.hits
        if not (hit.rule == "appellation-label" and hit.focus in dataset.linked_art)
    ]
    # A name of a retired class is older than P190, and often is no more than its address.
    older = {hit.focus for hit in found.hits if hit.rule == "appellation-label"}
    older.update(of_retired_class)
    found.hits = [
        hit
        for hit in found.hits
        if not (hit.rule in _RULES_ON_CURRENT_NAMES and hit.focus in older)
        and not _may_fit_by_extension(hit, graph, ontology)
    ]
    violation_rules = {name for name, rule in found.rules.items() if rule.severity == "violation"}
    faulty = {(hit.focus, hit.path) for hit in found.hits if hit.rule in violation_rules}
    recovered = ReverseExpansion(graph, ontology, faulty)
    shapes = shipped_shapes("input", ontology, recovered.graph, home, config)
    shapes.roots = [root for root in shapes.roots if shapes.rule_of(root).topic in _TOPICS]
    lives = check(recovered.graph, shapes, ontology, engine)
    rules = {name: rule for name, rule in lives.rules.items() if rule.topic in _TOPICS}
    hits = [
        replace(hit, path=recovered.crm_paths.get(hit.path, hit.path))
        for hit in lives.hits
        if hit.rule in rules
    ]
    hits += unknown_datatypes(graph, found.hits)
    return found + Validation(hits, rules, lives.exercised & rules.keys())


def _may_fit_by_extension(hit: Hit, graph: Graph, ontology: Ontology) -> bool:
    """Return whether a hit on a domain or range may be false, as the node has an unknown class.

    An activity that also has a class of a CRM extension may be just the kind that is asked for.
    """
    if hit.rule not in ("crm-domain", "crm-range") or not hit.path:
        return False
    on_subject = hit.rule == "crm-domain"
    classes = set(graph.objects((hit.focus if on_subject else hit.value) or "", RDF.type))
    known = classes & ontology.classes
    if not known or all(map(_GENERAL_VOCABULARY.match, classes - known)):
        return False
    wanted = (ontology.domain if on_subject else ontology.range)(hit.path)
    return not ontology.is_a(known, wanted) and all(ontology.is_a(wanted, [own]) for own in known)
