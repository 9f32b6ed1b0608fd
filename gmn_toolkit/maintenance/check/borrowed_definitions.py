"""Compares a GMN vocabulary that has no recipes with the toolkit's, whose recipes it borrows."""

import re
from collections.abc import Iterator
from itertools import pairwise

from gmn_toolkit.maintenance.check.recipes import steps_of
from gmn_toolkit.maintenance.check.source_files import Sources, name_of
from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.ontology import TRUE, Ontology
from gmn_toolkit.model.recipes import ACT
from gmn_toolkit.pipeline.vocabulary.merging import data_terms, has_recipes, terms_borrowing_recipes
from gmn_toolkit.rdf.namespaces import CRM, GMN, OWL, RDF, RDFS
from gmn_toolkit.rdf.terms import Term, is_iri, literal, text_of

_CRM_NAME = r"(?:cidoc:|crm:)?[EP][0-9]+[abi]?_[\w-]+"
_ARROW = r"\s*(?:\([^()]*\)\s*)?(?:-?>|→)\s*"
_CHAIN = re.compile(rf"(?<!\w){_CRM_NAME}(?:{_ARROW}(?:{_CRM_NAME}|<?https?:\S+|aat:[0-9]+))+")
_LINK = re.compile(rf"({_CRM_NAME})|https?:|aat:")
_TEXT = {CRM.E62_String, RDFS.Literal, RDF.langString}


def difference_hits(sources: Sources) -> Iterator[Hit]:
    """Report terms that the files define differently from the toolkit, or that one side lacks."""
    own, toolkit = Ontology(sources.own), Ontology(sources.toolkit)
    for term in sorted(terms_borrowing_recipes(sources.own, sources.toolkit)):
        for word, ours, theirs in _differences(term, own, toolkit):
            yield sources.hit("definition-differs", term, word, ours=ours, theirs=theirs)
    if not sources.is_vocabulary:
        return
    declared, known = data_terms(sources.own), data_terms(sources.toolkit)
    unknown = declared - toolkit.classes - toolkit.properties
    for term in [] if has_recipes(sources.own) else sorted(unknown):
        if (term, OWL.deprecated, TRUE) not in sources.own:
            yield sources.hit("toolkit-lacks-term", term)
    if lacking := sorted(known - declared - toolkit.successors.keys()):
        file = next(d.name for d in sources.documents if d.is_extension)
        message = f"The toolkit has {len(lacking):,} more: {_listed({*lacking})}."
        yield Hit("ontology-lacks-terms", source=Source(file), message=message)


def _differences(
    term: Term, own: Ontology, toolkit: Ontology
) -> Iterator[tuple[Term | None, str, str]]:
    """Yield each predicate on which two definitions differ, with what each side says.

    Labels and prose may differ freely, except for a CRM path that a definition spells out.
    """
    if term in toolkit.successors:
        if term not in own.successors and (term, OWL.deprecated, TRUE) not in own.graph:
            yield None, "it is current", f"it is read as {name_of(toolkit.successors[term])}"
        return
    abstract = set(toolkit.graph.subjects_with(GMN.isAbstract, TRUE))
    stated = {
        RDFS.domain: (own.domain(term), toolkit.domain(term)),
        RDFS.range: (own.range(term), toolkit.range(term)),
        **{
            word: (own.graph.objects(term, word), {*toolkit.graph.objects(term, word)} - abstract)
            for word in (RDFS.subClassOf, GMN.hasImplicitType, GMN.isInternalOnly)
        },
    }
    for word, (ours, theirs) in stated.items():
        one, other = (
            {_with_text_as_literal(each) for each in side if each[0] != "_"}
            for side in (ours, theirs)
        )
        if one and one != other:
            yield (
                word,
                f"it is {_listed(one)}",
                f"it is {_listed(other)}" if other else "there is none",
            )
    if shortcut := toolkit.shortcuts.get(term):
        steps = steps_of(shortcut)
        steps += toolkit.acts.values() if ACT in steps else ()
        used = {step.property for step in steps} | {CRM.P2_has_type}
        used.update(filter(None, map(toolkit.inverse, list(used))))
        named = [each for chain in _described_paths(own, term) for each in chain]
        if unused := {t for t in named if t in toolkit.crm_properties} - used:
            taken = {step.property for step in steps_of(shortcut) if step != ACT}
            yield RDFS.comment, f"the path takes {_listed(unused)}", f"it takes {_listed(taken)}"


def prose_hits(sources: Sources, ontology: Ontology) -> Iterator[Hit]:
    """Report definitions that spell out an illegal CRM path, like ``P98i_was_born > E53_Place``."""
    for document, (term, word, _) in sources.written():
        if word == RDFS.comment and is_iri(term) and not document.group:
            faults = (
                fault
                for chain in _described_paths(ontology, term)
                for fault in _path_faults(chain, ontology)
            )
            if cause := next(faults, None):
                yield sources.placed(
                    Hit("described-path-illegal", term, word, None, {"cause": literal(cause)})
                )


def _described_paths(ontology: Ontology, term: Term) -> Iterator[list[Term]]:
    """Yield the CRM terms of each path that the term's definition spells out.

    A concept's IRI in a path is given as an empty term.
    """
    for comment in ontology.graph.objects(term, RDFS.comment):
        for chain in _CHAIN.finditer(text_of(comment)):
            names = _LINK.findall(re.sub(r"\([^()]*\)", "", chain[0]))
            yield [name and CRM[name.rpartition(":")[2]] for name in names]


def _path_faults(chain: list[Term], ontology: Ontology) -> Iterator[str]:
    """Yield a reason for each class of a path that does not fit the property beside it."""

    def may_be(one: Term, wanted: tuple[Term, ...]) -> bool:
        return not wanted or any(
            ontology.is_a([a], [b]) for w in wanted for a, b in ((one, w), (w, one))
        )

    for before, after in pairwise(chain):
        if before in ontology.classes and not may_be(before, wanted := ontology.domain(after)):
            yield f"{name_of(after)} is for {_listed({*wanted})}, not for {name_of(before)}"
        elif after in ontology.classes and not may_be(after, wanted := ontology.range(before)):
            yield f"{name_of(before)} leads to {_listed({*wanted})}, not to {name_of(after)}"


def _with_text_as_literal(term: Term) -> Term:
    """Return ``rdfs:Literal`` for any of the names for text, and any other term unchanged."""
    return RDFS.Literal if term in _TEXT else term


def _listed(terms: set[Term]) -> str:
    """Return the terms' names, sorted and joined by commas."""
    return ", ".join(map(name_of, sorted(terms)))
