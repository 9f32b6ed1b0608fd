"""What the last step of a path leads to, where that is neither the value nor a date's bound."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from gmn_toolkit.history.durations import read_duration
from gmn_toolkit.history.quantities import format_decimal
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.model.units import KnownUnits
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RECIPE, XSD
from gmn_toolkit.rdf.terms import Term, is_literal, is_text, literal, text_of


def parties(
    shortcut: Shortcut, document: Term, agent: Term, dataset: Dataset, hits: list[Hit]
) -> list[Term]:
    """Return the parties for whom an agent acts in a document, or none if that is unclear.

    An annotation decides first, then the parties' own records, then the side's having only one
    party. A doubt that the editor can resolve is added to ``hits``.
    """
    side, relation = shortcut.recipe.on_behalf_of, shortcut.recipe.named_by
    if not side:
        return []
    if annotated := dataset.paired_with.get((document, shortcut.term, agent)):
        return sorted(annotated)
    graph = dataset.graph
    candidates = [party for party in graph.objects(document, side) if not is_literal(party)]
    if named := [party for party in candidates if relation and (party, relation, agent) in graph]:
        return named
    # With a party withheld as private, or unseen, the one that is left is not the only one.
    if dataset.may_hide(document, side):
        if document in dataset.partly_seen and (document, side) not in dataset.gaps and candidates:
            hits.append(Hit("party-unseen", document, shortcut.term, agent, {"parties": side}))
        return []
    if len(graph.objects(document, side)) <= 1:
        return candidates
    if not (relation and any(dataset.may_hide(party, relation) for party in candidates)):
        details = {"parties": side, "relation": relation or side}
        hits.append(Hit("party-unclear", document, shortcut.term, agent, details))
    return []


def duration_parts(
    ending: Term, nodes: Sequence[Term], values: Sequence[Term], units: KnownUnits
) -> Iterator[tuple[Term, Term]]:
    """Return each node paired with its duration's number or unit, as ``ending`` asks.

    "1 month 15 days" has no one unit, and so gives neither.
    """
    ends = {}
    for value in set(values):
        match read_duration(text_of(value), units.time):
            case [(number, _)] if ending == RECIPE.number:
                ends[value] = literal(format_decimal(number), XSD.decimal)
            case [(_, unit)]:
                ends[value] = units.terms[unit]
            case [] if ending == RECIPE.number:
                ends[value] = value
    return ((node, ends[v]) for node, v in zip(nodes, values, strict=True) if v in ends)


class Totals:
    """Adds up the values that several shortcuts bring to one node: lire, soldi and denari."""

    def __init__(self, dataset: Dataset, ontology: Ontology) -> None:
        self._dataset = dataset
        self._ontology = ontology
        self._parts: dict[tuple[Term, Term, Term], list[tuple[Term, Term]]] = defaultdict(list)

    def add(
        self,
        shortcut: Term,
        path: Term,
        subjects: Sequence[Term],
        nodes: Sequence[Term],
        values: Sequence[Term],
    ) -> None:
        """Collect one shortcut's values as parts of the nodes' totals, to go in ``path``."""
        for subject, node, value in zip(subjects, nodes, values, strict=True):
            self._parts[subject, node, path].append((shortcut, value))

    def write(self, output: Graph) -> None:
        """Write each node's total, unless a part may be hidden, is unreadable or is given twice."""
        ontology = self._ontology
        counted = dict(ontology.graph.pairs(RECIPE.countsIn)) if self._parts else {}
        for (subject, node, path), parts in self._parts.items():
            is_partial = any(self._dataset.may_hide(subject, term) for term in counted)
            if is_partial or len(dict(parts)) < len(parts):
                continue
            try:
                total = sum(self._worth(counted.get(term), value) for term, value in parts)
            except ValueError:
                continue
            output.add(node, path, literal(format_decimal(Fraction(total)), XSD.decimal))

    def _worth(self, unit: Term | None, value: Term) -> Fraction:
        """Return an amount, as of soldi, in the largest unit; raise ``ValueError`` for text."""
        if is_text(value):
            raise ValueError(value)
        known = self._ontology.units.by_term.get(unit or "")
        return Fraction(text_of(value)) * (known.worth if known else 1)
