"""Runs every part of the survey of a dataset's quality."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.lifetimes import life_limits
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.quality import MOST_QUESTIONS, Duplicates, Fathers, Quality
from gmn_toolkit.quality.cohesion import cohesion
from gmn_toolkit.quality.completeness import completeness, sourced_persons
from gmn_toolkit.quality.date_statistics import periods, precisions
from gmn_toolkit.quality.duplicate_documents import DocumentSearch
from gmn_toolkit.quality.duplicate_evidence import Evidence
from gmn_toolkit.quality.duplicates import possible_duplicates
from gmn_toolkit.quality.fathers import FatherSearch
from gmn_toolkit.quality.kin import Kin
from gmn_toolkit.quality.namesakes import Namesakes
from gmn_toolkit.quality.person_dates import PersonDates
from gmn_toolkit.quality.records_by_class import Records

Identities: TypeAlias = tuple[Duplicates, Fathers]


def assess(
    dataset: Dataset, ontology: Ontology, elsewhere: Callable[[], Identities | None] | None = None
) -> Quality:
    """Return the dataset's statistics, possible duplicates and possible fathers.

    If another process is already running `identities`, ``elsewhere`` waits for its result.
    """
    graph, records = dataset.graph, Records(dataset.graph, ontology)
    with_statistics = partial(
        Quality,
        classes=completeness(records, Labels(dataset, ontology)),
        sourced=sourced_persons(records),
        periods=periods(graph, ontology),
        precisions=precisions(graph, ontology),
        cohesion=cohesion(dataset, ontology),
    )
    duplicates, fathers = (elsewhere and elsewhere()) or identities(dataset, ontology)
    return with_statistics(duplicates=duplicates, fathers=fathers)


def identities(dataset: Dataset, ontology: Ontology) -> Identities:
    """Search the dataset for possible duplicates and for possible fathers."""
    records = Records(dataset.graph, ontology)
    kin = Kin(records)
    names = Namesakes(records, kin)
    dates = PersonDates(records, kin, dataset.circa, life_limits(dataset.limits))
    evidence = Evidence(kin, names, dates)
    search = DocumentSearch(records, dataset)
    documents = search.pairs()
    persons = possible_duplicates(kin, names, evidence, search.covered_parties(documents))
    return (
        persons._replace(
            documents=documents[:MOST_QUESTIONS], has_more_documents=len(documents) > MOST_QUESTIONS
        ),
        FatherSearch(kin, names, dates, evidence).questions(records, dataset),
    )
