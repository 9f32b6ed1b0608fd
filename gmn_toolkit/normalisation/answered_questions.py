"""Turns an editor's answers into statements, and draws what follows from them."""

from collections import Counter
from collections.abc import Iterator

from gmn_toolkit.model.answers import HAS_FATHER, NOT_CHILD_OF
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Hit, Severity
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.parties import Parties
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.normalisation.statement_table import Statements
from gmn_toolkit.rdf.namespaces import OWL
from gmn_toolkit.rdf.terms import Term, is_literal


def state_answers(reading: Reading, ontology: Ontology) -> None:
    """Add the link for each answer whose records exist, and report the other answers.

    This waits until all inputs are read, so that an answer never creates a record.
    """
    if not reading.answers:
        return
    known = {*reading.subjects, *reading.private_records, *reading.private_addresses}
    denied = {(a.first, a.second) for a in reading.answers if a.link == NOT_CHILD_OF}
    for answer in reading.answers:
        first, second = (
            each if each in known else reading.renamed.get(each or "")
            for each in (answer.first, answer.second)
        )
        if not (first and second and known.issuperset((first, second))):
            # A row with no id may lose its address by turning private, and its twin would tell.
            may_tell = answer.link == OWL.sameAs and reading.private_records
            place = answer.address_places[first in known]
            severity: Severity | None = "violation" if may_tell else None
            reading.hits.append(Hit("answer-without-record", source=place, severity=severity))
        elif answer.link != HAS_FATHER:
            reading.add(first, answer.link, second, answer.place)
        elif (answer.first, answer.second) in denied:
            reading.flag("answer-unclear", answer.place, reason="Another row says the opposite.")
        else:
            reading.add(first, ontology.with_aspect("father")[0], second, answer.place)


def set_aside_denied_fathers(statements: Statements, dataset: Dataset) -> None:
    """Move each “is not child of” from the statements to the dataset: it is never published."""
    rows = statements.positions(statements.predicates, {NOT_CHILD_OF})
    dataset.denied_fathers = {(statements.subjects[n], statements.objects[n]) for n in rows}
    statements.remove(rows)


def join_parties(statements: Statements, dataset: Dataset, ontology: Ontology) -> None:
    """State that the parties of documents that are the same are the same too, where that is sure.

    It is sure if each is the only one of that name in that role, and nothing tells them apart.
    Private data is gone by now, so no link depends on a private name.
    """
    graph = dataset.graph
    if not graph.subjects_of(OWL.sameAs):
        return
    parties = Parties(dataset, ontology)
    for row in statements.positions(statements.predicates, {OWL.sameAs}):
        first, _, second = statements[row]
        pairs = list(parties.namesakes(first, second))
        dataset.hits += _exposed_roles(first, second, dataset, parties)
        matches = Counter(party for pair in pairs for party in pair)
        for one, other in pairs:
            a, b = one.record, other.record
            is_sure = (
                matches[one] == matches[other] == 1
                and not any(dataset.may_hide(each, one.role) for each in (first, second))
                and not parties.differ(one, other)
            )
            is_settled = a == b or any(
                (a, link, b) in graph or (b, link, a) in graph
                for link in (OWL.sameAs, OWL.differentFrom)
            )
            if is_sure and not (is_settled or is_literal(a) or is_literal(b)):
                statements.append((a, OWL.sameAs, b), like=row)
                graph.add(a, OWL.sameAs, b)


def _exposed_roles(first: Term, second: Term, dataset: Dataset, parties: Parties) -> Iterator[Hit]:
    """Yield a hit for each role in which one entry of a deed may name whom the other withholds."""
    for role in sorted(parties.roles):
        for guarded, open_entry in ((first, second), (second, first)):
            if (guarded, role) in dataset.gaps:
                public = {party.name or party.record for party in parties.of(guarded, role)}
                if any((p.name or p.record) not in public for p in parties.of(open_entry, role)):
                    yield Hit("same-deed-private-party", open_entry, role)
