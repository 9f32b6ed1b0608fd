"""Takes out what must not be published, before any check or report can see it."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cache

from gmn_toolkit.model.dataset import Dataset, Withheld
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology, nearest
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.normalisation.statement_table import Statements
from gmn_toolkit.rdf.identifiers import PRIVATE_TAGS
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, RDF, RECIPE, RULE, prefixed
from gmn_toolkit.rdf.terms import Term, Triple, is_blank, literal, text_of


def withhold_tagged(statements: Statements, reading: Reading, dataset: Dataset) -> None:
    """Remove text with a private language tag, as in ``"…"@private``, and all that depends on it.

    This must run before values are rewritten and lose their tags.
    """
    endings = tuple(f'"@{tag}' for tag in PRIVATE_TAGS)
    tagged = {term for term in reading.terms if term.endswith(endings)}
    rows = set(statements.positions(statements.objects, tagged))
    if not rows:
        return
    annotations = set()
    for record, path, _ in map(statements.__getitem__, sorted(rows)):
        if path == RDF.object:
            annotations.add(record)
        else:
            reading.withhold_value(record, path)
    gone = tagged | _remove_with_dependants(statements, rows, annotations)
    texts = {text_of(term).strip() for term in tagged}
    dataset.titles = {record: t for record, t in dataset.titles.items() if t.strip() not in texts}
    dataset.hits = [hit for hit in dataset.hits if gone.isdisjoint((hit.focus, hit.value))]


def withhold_private(
    statements: Statements, reading: Reading, dataset: Dataset, ontology: Ontology
) -> None:
    """Remove private records, links to them and internal notes, with the hits that show them.

    The dataset keeps a count of what went, and the ``gaps`` that it left, so that no rule takes a
    withheld value for a missing one.
    """
    private = reading.private_records | reading.private_addresses
    internal = set(filter(ontology.is_internal, {*statements.predicates, *ontology.shortcuts}))
    hidden = set(statements.positions(statements.subjects, private))
    notes = set(statements.positions(statements.predicates, internal)) - hidden
    links = set(statements.positions(statements.objects, private)) - hidden - notes
    trees = [rows for file, rows in reading.sections() if file.is_family_tree and private]
    for rows in trees:
        links |= _private_citations(statements, rows, private, ontology) - hidden

    reifications = statements.reifications()
    links = {
        position
        for position in links
        if position not in reifications.get(statements.subjects[position], {}).values()
    }
    annotations = {
        node
        for node, rows in reifications.items()
        if statements.reified(rows)[1] in internal
        or not private.isdisjoint(statements.reified(rows))
    }
    gaps = {*reading.private_values, *(statements[position][:2] for position in links | notes)}
    dataset.gaps = {(record, ontology.successors.get(path, path)) for record, path in gaps}
    linked = {*reading.privately_linked, *(statements.objects[position] for position in hidden)}
    linked.update(
        statements.reified(reifications[node])[0] for node, _ in gaps if node in reifications
    )
    dataset.gaps.update((record, RULE.incomingLink) for record in linked)
    annotated = {
        node: statements.reified(reifications[node]) for node, _ in gaps if node in reifications
    }
    dataset.gaps |= _gaps_for_agents(dataset.gaps, annotated, ontology)
    dataset.withheld = Withheld(
        records=len(reading.private_records),
        values=len(reading.private_values),
        links=len({statements[position] for position in links}),
        notes=len({statements[position] for position in notes}),
    )
    places = map(statements.origins.source, hidden | links)
    dataset.private_cells = [*reading.private_cells, *(place for place in places if place.column)]
    misspelt = [
        _misspelt_note_hit(statements, position, ontology)
        for position in sorted(notes)
        if statements.predicates[position] not in ontology.shortcuts
    ]
    cut = {statements[position][:2] for position in links}
    gone = private | _remove_with_dependants(statements, hidden | notes | links, annotations)
    for rows in trees:
        _remove_uncited_sources(statements, rows)
    dataset.titles = {record: t for record, t in dataset.titles.items() if record not in gone}
    is_internal = cache(ontology.is_internal)
    dataset.hits = [
        hit
        for hit in dataset.hits
        if gone.isdisjoint((hit.focus, hit.value, *hit.details.values()))
        and not _may_quote_annotation(hit, cut, ontology)
        and not any(map(is_internal, filter(None, (hit.path, hit.details.get("property")))))
    ]
    _remove_emptied(statements, annotated.keys() - {hit.focus for hit in dataset.hits})
    dataset.hits += misspelt


def note_unseen(reading: Reading, dataset: Dataset, ontology: Ontology) -> None:
    """Record in the dataset which values could not be read, and which records were partly seen.

    A reader's hit that names a record and a property, but no value, is about an unread value.
    """
    lost = {
        (hit.focus, hit.path) for hit in reading.hits if hit.focus and hit.path and not hit.value
    }
    dataset.unread = {
        (record, path and ontology.successors.get(path, path))
        for record, path in (*lost, *reading.unread)
    }
    dataset.partly_seen = reading.partly_seen


def _private_citations(
    statements: Statements, tree: range, private: set[Term], ontology: Ontology
) -> set[int]:
    """Return the rows that came from a family tree's citations of, or for, a private record.

    One citation gives a link and a text with the source's title and page, and a family's citation
    gives them to each partner. They share a line, and any of them may tell the secret.
    """
    citing = {*ontology.with_aspect("source"), DCTERMS.source}
    lines = {n: statements.origins.places[n] for n in tree if statements.predicates[n] in citing}
    private_lines = {line for n, line in lines.items() if not private.isdisjoint(statements[n])}
    return {n for n, line in lines.items() if line in private_lines}


def _remove_uncited_sources(statements: Statements, tree: range) -> None:
    """Remove what a family tree says of each source that nothing public in it cites any more.

    A document with a row or an item of its own is as public as that says. If it went with those
    who cite it, its absence would tell what a private record cites.
    """
    left = {n: statements[n] for n in tree if statements.subjects[n]}
    sources = {s for s, path, kind in left.values() if (path, kind) == (RDF.type, CRM.E31_Document)}
    uncited = sources - {value for _, _, value in left.values()}
    statements.remove(n for n, (subject, _, _) in left.items() if subject in uncited)


def _remove_emptied(statements: Statements, annotations: set[Term]) -> None:
    """Remove unlinked blank annotations with no remark left: they show that one was withheld."""
    frame = (RDF.type, RDF.subject, RDF.predicate, RDF.object)
    rows = statements.positions(statements.subjects, set(filter(is_blank, annotations)))
    kept = {statements.subjects[n] for n in rows if statements.predicates[n] not in frame}
    kept.update(
        statements.objects[n] for n in statements.positions(statements.objects, annotations)
    )
    statements.remove(n for n in rows if statements.subjects[n] not in kept)


def _may_quote_annotation(hit: Hit, links: set[tuple[Term, Term]], ontology: Ontology) -> bool:
    """Return whether a hit's value may annotate one of these links, each a record and a property.

    A reader reports a wedding's unreadable date on one spouse, and does not name the other.
    """
    if not (hit.value and hit.path):
        return False
    annotated = ontology.graph.objects(hit.path, RECIPE.annotates)
    return any((hit.focus, path) in links for path in annotated)


def _gaps_for_agents(
    gaps: set[tuple[Term, Term]], annotated: Mapping[Term, Triple], ontology: Ontology
) -> set[tuple[Term, Term]]:
    """Return the further gaps where an agent, such as a payer, may have been withheld.

    An agent may be hidden in an annotation on a party, or together with the party.
    """
    agents = defaultdict(list)
    for term, shortcut in ontology.shortcuts.items():
        if shortcut.recipe.on_behalf_of:
            agents[shortcut.recipe.on_behalf_of].append((shortcut.recipe.named_by, term))
    found: set[tuple[Term, Term]] = set()
    for record, path in gaps:
        found.update((record, term) for _, term in agents.get(path, ()))
        if record in annotated:
            document, side, party = annotated[record]
            for relation, term in agents.get(side, ()):
                if relation == path:
                    found |= {(document, term), (party, path)}
    return found


def _misspelt_note_hit(statements: Statements, position: int, ontology: Ontology) -> Hit:
    """Return an ``unknown-term`` hit for a misspelt internal property, without its value."""
    record, path, _ = statements[position]
    meant = prefixed(nearest(path, ontology.shortcuts) or path)
    details = {"term": literal(prefixed(path)), "suggestion": literal(meant)}
    return Hit("unknown-term", record, path, None, details, statements.origins.source(position))


def _remove_with_dependants(
    statements: Statements, positions: set[int], nodes: set[Term]
) -> set[Term]:
    """Remove these statements and nodes with all that depends on them; return the nodes removed.

    An annotation depends on the node that it is about, and a blank node on the statements that
    lead to it. An annotation does not lead to its record: that may be a public row with no id.
    """
    subjects, predicates, objects = statements.subjects, statements.predicates, statements.objects
    removed: set[Term] = set()
    while positions := positions | set(statements.positions(subjects, nodes)):
        removed |= nodes
        orphans = {
            v for n in positions if is_blank(v := objects[n]) and predicates[n] != RDF.subject
        }
        statements.remove(positions)
        uses = statements.positions(objects, orphans | nodes)
        orphans -= {objects[n] for n in uses if predicates[n] != RDF.subject}
        removed |= orphans
        annotations = {
            subjects[n] for n in uses if predicates[n] == RDF.subject and objects[n] in removed
        }
        positions, nodes = set(), orphans | annotations
    return removed
