"""One IRI for each thing: other namespaces, former names, Getty's page addresses, bare ids."""

import re
from bisect import bisect_right
from dataclasses import replace

from gmn_toolkit.model.findings import Hit, Source
from gmn_toolkit.model.ontology import IDENTITY_LINKS, Ontology
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.normalisation.statement_table import Statements
from gmn_toolkit.rdf.namespaces import (
    AAT,
    GMN,
    OTHER_GMN_NAMESPACES,
    PLACEHOLDER_BASE,
    RDF,
    prefixed,
)
from gmn_toolkit.rdf.terms import Term, literal, text_of

_AAT_SPELLING = re.compile(r"<https?://vocab\.getty\.edu/(?:page/)?aat/([0-9]+)/?>")
_LOCAL_NAME = re.compile(r"[^/#]+>")


def resolve_possible_links(statements: Statements, reading: Reading, ontology: Ontology) -> None:
    """Turn a bare word into a link if a record has that id, or if only a link makes sense there."""
    if not reading.possible_links:
        return
    records = set(statements.subjects) | reading.private_records
    takes_text = {term for term, s in ontology.shortcuts.items() if s.accepts_text or s.choices}
    links = {}
    for position, link in reading.possible_links.items():
        subject, predicate, text = statements[position]
        is_id = predicate not in takes_text and _looks_like_id(text_of(text))
        if link in records or is_id or predicate in IDENTITY_LINKS:
            statements.objects[position] = links[subject, predicate, text] = link
    for rows in statements.reifications().values():
        if annotated := links.get(statements.reified(rows)):
            statements.objects[rows[RDF.object]] = annotated


def _looks_like_id(text: str) -> bool:
    """Return whether text looks like an id (``p12``, ``maria_doria``), not a name (``Maria``)."""
    return len(text.split()) == 1 and not (text.isalpha() and text.istitle())


def unify_namespaces(statements: Statements, reading: Reading, ontology: Ontology) -> None:
    """Rewrite GMN terms in other namespaces, and Getty AAT addresses, to their official IRIs.

    Each other GMN namespace that a file uses gets one hit.
    """
    getty = ("<http://vocab.getty.edu/", "<https://vocab.getty.edu/")
    others = tuple(f"<{namespace}" for namespace in OTHER_GMN_NAMESPACES)
    bound = {f"<{name}" for file in reading.files for name in file.gmn_namespaces - {GMN.address}}
    openings = (*getty, *others, *bound)
    candidates = [term for term in reading.terms if term.startswith(openings)]
    renamed: dict[Term, Term] = {}
    if any(not term.startswith(getty) for term in candidates):
        for file, rows in reading.sections():
            namespaces = {*OTHER_GMN_NAMESPACES, *file.gmn_namespaces} - {GMN.address}
            for namespace in sorted(namespaces):
                if moved := _move_to_gmn(statements, rows, namespace, candidates, ontology):
                    renamed |= moved
                    details = {"namespace": literal(namespace)}
                    reading.hits.append(
                        Hit("other-namespace", None, None, None, details, Source(file.name))
                    )
    concepts = {
        term: AAT[match[1]] for term in candidates if (match := _AAT_SPELLING.fullmatch(term))
    }
    statements.rename({old: new for old, new in concepts.items() if old != new})
    reading.hits[:] = [
        replace(hit, path=renamed[hit.path]) if hit.path in renamed else hit for hit in reading.hits
    ]
    reading.private_values[:] = [
        (record, _as_gmn(path, (*others, *bound))) for record, path in reading.private_values
    ]


def usual_spelling(term: Term, ontology: Ontology, gmn_namespace: str) -> Term:
    """Return the IRI that the normalised data uses for an IRI that was written in a query."""
    if concept := _AAT_SPELLING.fullmatch(term):
        return AAT[concept[1]]
    moved = _as_gmn(term, tuple(f"<{name}" for name in (*OTHER_GMN_NAMESPACES, gmn_namespace)))
    return ontology.successors.get(moved, moved) if ontology.graph.describes(moved) else term


def _as_gmn(term: Term, openings: tuple[str, ...]) -> Term:
    """Return the term in the GMN namespace if it is in one of these, and otherwise unchanged.

    Each of ``openings`` is a namespace with the ``<`` before it.
    """
    for opening in openings:
        if term.startswith(opening) and _LOCAL_NAME.fullmatch(term, len(opening)):
            return GMN[term[len(opening) : -1]]
    return term


def _move_to_gmn(
    statements: Statements, rows: range, namespace: str, terms: list[Term], ontology: Ontology
) -> dict[Term, Term]:
    """Move the terms of another namespace to GMN's in these rows, and return old and new names."""
    moves = {term: new for term in terms if (new := _as_gmn(term, (f"<{namespace}",))) != term}
    # Records may share the namespace, so outside properties and classes only real terms move.
    real = {term for term, new in moves.items() if ontology.graph.describes(new)}
    moved = {}
    for position in rows if moves else ():
        _, predicate, value = statements[position]
        if predicate in moves:
            statements.predicates[position] = moved[predicate] = moves[predicate]
        if value in real or (value in moves and predicate in (RDF.type, RDF.predicate)):
            statements.objects[position] = moved[value] = moves[value]
    return moved


def rename_former_terms(statements: Statements, ontology: Ontology) -> list[Hit]:
    """Replace deprecated terms by their successors, and return a hit for each record and term."""
    successors = ontology.successors
    hits = {}
    as_class = [
        position
        for position in statements.positions(statements.objects, successors)
        if statements.predicates[position] == RDF.type
    ]
    for position in (*statements.positions(statements.predicates, successors), *as_class):
        subject, predicate, value = statements[position]
        former = predicate if predicate in successors else value
        details = {
            "former": literal(prefixed(former)),
            "suggestion": literal(prefixed(successors[former])),
        }
        hit = Hit("former-name", subject, predicate, None, details)
        hits[subject, former] = replace(hit, source=statements.origins.source(position))
    statements.rename(successors)
    return list(hits.values())


def relative_id_hits(statements: Statements, reading: Reading) -> list[Hit]:
    """Return one hit for each file that has relative ids and no base to resolve them against."""
    relative = {term for term in reading.terms if term.startswith(PLACEHOLDER_BASE, 1)}
    first: dict[int, int] = {}
    for column in (statements.subjects, statements.objects):
        for position in statements.positions(column, relative):
            file = bisect_right(statements.origins.file_starts, position)
            first[file] = min(position, first.get(file, position))
    sources = [statements.origins.source(position) for position in first.values()]
    details = {"base": literal(PLACEHOLDER_BASE)}
    return [Hit("relative-ids", details=details, source=source) for source in sources]
