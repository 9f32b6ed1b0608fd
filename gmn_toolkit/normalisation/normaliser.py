"""Runs the normalising steps in order."""

from gmn_toolkit.history.calendar_dates import DateOrder
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.model.same_as_privacy import withhold_same_records
from gmn_toolkit.normalisation.annotations import adopt_reifications, lift_annotated_agents
from gmn_toolkit.normalisation.answered_questions import (
    join_parties,
    set_aside_denied_fathers,
    state_answers,
)
from gmn_toolkit.normalisation.identity_links import identity_hits
from gmn_toolkit.normalisation.invisible_characters import invisible_character_hits
from gmn_toolkit.normalisation.iri_spellings import (
    relative_id_hits,
    rename_former_terms,
    resolve_possible_links,
    unify_namespaces,
)
from gmn_toolkit.normalisation.privacy import note_unseen, withhold_private, withhold_tagged
from gmn_toolkit.normalisation.quantities import read_quantities
from gmn_toolkit.normalisation.statement_table import Statements
from gmn_toolkit.normalisation.typed_values import read_values
from gmn_toolkit.rdf.graph import Graph


def normalise(
    reading: Reading,
    ontology: Ontology,
    *,
    include_internal: bool = False,
    date_order: DateOrder | None = None,
) -> Dataset:
    """Return the dataset for a reading: spellings unified, values typed, private data removed.

    ``include_internal`` keeps the private data. The reading must not be used afterwards, since its
    lists are edited in place and become the dataset's origins.
    """
    state_answers(reading, ontology)
    statements = Statements(reading)
    dataset = Dataset(Graph(), statements.origins, titles=reading.titles, hits=reading.hits)
    dataset.tables = reading.tables
    unify_namespaces(statements, reading, ontology)
    note_unseen(reading, dataset, ontology)
    if not include_internal:
        withhold_same_records(reading)
        withhold_tagged(statements, reading, dataset)
    resolve_possible_links(statements, reading, ontology)
    set_aside_denied_fathers(statements, dataset)
    dataset.hits += rename_former_terms(statements, ontology)
    dataset.hits += read_values(statements, ontology, date_order)
    adopt_reifications(statements, ontology)
    if not include_internal:
        withhold_private(statements, reading, dataset, ontology)
    dataset.hits += invisible_character_hits(statements, reading.terms, ontology)
    read_quantities(statements, dataset, ontology)
    lift_annotated_agents(statements, dataset, ontology)
    dataset.hits += relative_id_hits(statements, reading)
    statements.label_blank_nodes(dataset)
    dataset.entered = statements.words_as_entered()
    for file, rows in reading.sections():
        if file.is_linked_art:
            dataset.linked_art.update(map(statements.subjects.__getitem__, rows))
    dataset.graph.update(statements)
    join_parties(statements, dataset, ontology)
    dataset.hits += identity_hits(dataset.graph)
    return dataset
