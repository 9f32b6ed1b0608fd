"""What the data is like beyond its errors: how complete, how well dated, and who is there twice."""

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.quality import Duplicates, Fathers, Quality
from gmn_toolkit.quality.cohesion import cohesion
from gmn_toolkit.quality.completeness import completeness, sourced_persons
from gmn_toolkit.quality.dating import periods, precisions
from gmn_toolkit.quality.duplicates import possible_duplicates
from gmn_toolkit.quality.evidence import Evidence
from gmn_toolkit.quality.fathers import FatherSearch
from gmn_toolkit.quality.kin import Kin
from gmn_toolkit.quality.lifetimes import Lifetimes
from gmn_toolkit.quality.namesakes import Namesakes
from gmn_toolkit.quality.records import Records


def assess(dataset: Dataset, ontology: Ontology) -> Quality:
    graph, names = dataset.graph, Labels(dataset, ontology)
    records = Records(graph, ontology)
    duplicates, fathers = _identities(records, dataset)
    return Quality(
        classes=completeness(records, names),
        sourced=sourced_persons(records),
        periods=periods(graph, ontology),
        precisions=precisions(graph, ontology),
        duplicates=duplicates,
        cohesion=cohesion(dataset, ontology),
        fathers=fathers,
    )


def _identities(records: Records, dataset: Dataset) -> tuple[Duplicates, Fathers]:
    kin = Kin(records)
    names, lifetimes = Namesakes(records, kin), Lifetimes(records, kin, dataset.circa)
    evidence = Evidence(kin, names, lifetimes)
    return (
        possible_duplicates(kin, names, evidence),
        FatherSearch(kin, names, lifetimes, evidence).questions(records, dataset),
    )
