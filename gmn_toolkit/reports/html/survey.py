"""The statistics and the possible duplicates, made ready for the page."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from markupsafe import Markup

from gmn_toolkit.model.dataset import Dataset, Pattern
from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.labels import Labels
from gmn_toolkit.model.names import naming_terms
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.quality import (
    PRECISIONS,
    ClassCompleteness,
    FatherQuestion,
    Pair,
    Quality,
    Share,
)
from gmn_toolkit.model.record_view import RecordViews
from gmn_toolkit.rdf.namespaces import CRM
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.reports.html import charts
from gmn_toolkit.reports.wording import record_id, shortened, web_address

_MOST_CLASSES = 40
_MOST_PROPERTIES = 60
_MOST_PAIRS = 200
_MOST_VALUES = 3
_LONGEST_LABEL = 120
_FACT_PREFIXES = {
    "patronymic": "",
    "birth": "born ",
    "attestation": "attested ",
    "death": "died ",
    "father": "father: ",
    "mother": "mother: ",
    "spouse": "spouse: ",
    "occupation": "",
}


class Row(NamedTuple):
    """A table's row: its label, and its numbers and bars."""

    label: str
    cells: list[int | str | Markup]


class Table(NamedTuple):
    """A table of statistics, with its column headings."""

    heads: list[str]
    rows: list[Row]


class Card(NamedTuple):
    """A possible duplicate or father, with the facts by which a reader can judge."""

    name: str
    facts: str
    address: str
    source: Source | None
    link: str | None


class Survey(NamedTuple):
    """All that the template ``survey.html`` shows."""

    quality: Quality
    sourced: Markup | None
    periods: Table
    precisions: Table
    classes: list[tuple[ClassCompleteness, Table]]
    pairs: list[Pair]
    documents: Sequence[Pair]
    questions: list[FatherQuestion]
    cards: dict[Term, Card]
    """Those in the pairs and the questions."""


def survey(dataset: Dataset, ontology: Ontology, quality: Quality) -> Survey:
    """Return the page's tables of statistics, and its possible duplicates and fathers."""
    pairs, questions = (
        quality.duplicates.pairs[:_MOST_PAIRS],
        quality.fathers.questions[:_MOST_PAIRS],
    )
    records = {record for pair in pairs for record in pair[:2]}
    records.update(asked.record for asked in questions)
    records.update(father.record for asked in questions for father in asked.candidates)
    documents = quality.duplicates.documents[:_MOST_PAIRS]
    records.update(record for pair in documents for record in pair[:2])
    return Survey(
        quality=quality,
        sourced=quality.sourced and charts.bar(*quality.sourced),
        periods=_periods_table(quality),
        precisions=Table(
            ["Property", "", *PRECISIONS],
            [Row(label, [charts.stacked(n), *n]) for label, n in quality.precisions],
        ),
        classes=[(each, _completeness_table(each)) for each in quality.classes[:_MOST_CLASSES]],
        pairs=pairs,
        documents=documents,
        questions=questions,
        cards=_cards(records, dataset, ontology),
    )


def _periods_table(quality: Quality) -> Table:
    """Return the table of attestations and documents for each period of years."""
    most_attestations = max((period.attestations for period in quality.periods), default=0)
    most_documents = max((period.documents for period in quality.periods), default=0)
    has_uncertain = any(period.uncertain for period in quality.periods)
    return Table(
        ["Years", "Attestations", "", "Documents", "", *["Open or approximate"] * has_uncertain],
        [
            Row(
                period.label,
                [
                    *(period.attestations, charts.bar(period.attestations, most_attestations)),
                    *(period.documents, charts.bar(period.documents, most_documents)),
                    *[period.uncertain] * has_uncertain,
                ],
            )
            for period in quality.periods
        ],
    )


def _completeness_table(summary: ClassCompleteness) -> Table:
    """Return the table of how many of a class's records have each property."""

    def row(label: str, share: Share) -> Row:
        cells: list[int | str | Markup] = [share.part, charts.bar(*share), f"{share.percent}%"]
        return Row(shortened(label, _LONGEST_LABEL), cells)

    rows = [row(*used) for used in summary.used[:_MOST_PROPERTIES]]
    return Table(["Property", "Records", "", "Share"], rows)


def _cards(records: set[Term], dataset: Dataset, ontology: Ontology) -> dict[Term, Card]:
    """Return each record's name, source and facts. Of a person's, only the main ones are given."""
    if not records:
        return {}
    views = RecordViews(dataset, ontology)
    names = views.labels
    graph, naming = dataset.graph, naming_terms(ontology)
    named_at: dict[Term, Pattern] = {
        record: (record, next((term for term in naming if graph.value(record, term)), None), None)
        for record in records
    }
    sources = dataset.origins.locate(set(named_at.values()))
    roles = _roles(records, dataset, ontology, names)
    terms_by_prefix = {
        prefix: ontology.with_aspect(aspect) for aspect, prefix in _FACT_PREFIXES.items()
    }

    def card(record: Term) -> Card:
        facts = []
        if not views.is_person(record):
            view = views.of(record)
            facts = [
                shortened(fact.in_words(), _LONGEST_LABEL) for fact in view.facts_beyond_name()
            ]
        for prefix, terms in terms_by_prefix.items():
            if values := {names.of(v) for term in terms for v in graph.objects(record, term)}:
                facts.append(prefix + _first_few(values, ", "))
        if record in roles:
            facts.append(_first_few(roles[record], "; "))
        source = sources.get(named_at[record])
        return Card(
            shortened(names.of(record), _LONGEST_LABEL),
            "; ".join(facts),
            shortened(record_id(text_of(record)), _LONGEST_LABEL),
            source,
            web_address(source),
        )

    return {record: card(record) for record in records}


def _roles(
    records: set[Term], dataset: Dataset, ontology: Ontology, names: Labels
) -> dict[Term, set[str]]:
    """Return each person's roles in documents, such as “seller in Sale of a mule (1450)”."""
    graph, dating = dataset.graph, ontology.with_aspect("enactment")
    roles = defaultdict(set)
    for term, shortcut in ontology.shortcuts.items():
        if shortcut.kind == "link" and ontology.is_a(shortcut.domain, [CRM.E31_Document]):
            role = names.of_property(term).partition(" ")[2] or names.of_property(term)
            for document, record in graph.pairs_to(term, records):
                dates = [
                    names.of(date) for each in dating for date in graph.objects(document, each)
                ]
                title = shortened(names.of(document), _LONGEST_LABEL)
                roles[record].add(f"{role} in “{title}”{f' ({dates[0]})' if dates else ''}")
    return roles


def _first_few(values: set[str], separator: str) -> str:
    """Return the first three values in sorted order, joined, with an ellipsis if there are more."""
    more = ["…"] * (len(values) > _MOST_VALUES)
    return separator.join([*sorted(values)[:_MOST_VALUES], *more])
