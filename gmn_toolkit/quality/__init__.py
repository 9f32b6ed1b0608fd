"""What the data is like beyond its errors: how complete, how well dated, and who is there twice."""

from dataclasses import dataclass

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.quality import Quality
from gmn_toolkit.quality.completeness import ClassCompleteness, Share, completeness, sourced_persons
from gmn_toolkit.quality.dating import Period, Precision, periods, precisions
from gmn_toolkit.quality.duplicates import Duplicates, possible_duplicates
from gmn_toolkit.quality.records import Records


def assess(dataset: Dataset, ontology: Ontology) -> Quality:
    graph, names = dataset.graph, Labels(dataset, ontology)
    records = Records(graph, ontology)
    return Quality(
        classes=completeness(records, names),
        sourced=sourced_persons(records),
        periods=periods(graph, ontology),
        precisions=precisions(graph, ontology),
        duplicates=possible_duplicates(records),
    )
