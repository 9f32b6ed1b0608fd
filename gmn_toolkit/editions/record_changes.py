"""Finds the records whose statements differ between two editions, and says how they differ."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from gmn_toolkit.editions.edition import Edition
from gmn_toolkit.editions.record_lines import Line, RecordLines
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import OWL, RDF
from gmn_toolkit.rdf.terms import Term, Triple, is_blank, is_iri, text_of

Status: TypeAlias = Literal["removed", "replaced", "changed", "added"]
STATUSES: tuple[Status, ...] = ("removed", "replaced", "changed", "added")
_SITE = re.compile(r"<[^:]*:(?://[^/>]*)?|")


class FactChange(NamedTuple):
    """A value that was added, removed or changed. The side that lacks it is None."""

    label: str
    old: str | None
    new: str | None

    def __str__(self) -> str:
        if self.old is None:
            return f"{self.label} added: {self.new}"
        if self.new is None:
            return f"{self.label} removed: {self.old}"
        return f"{self.label} changed from {self.old} to {self.new}"


class RecordChange(NamedTuple):
    """What became of one record."""

    status: Status
    term: Term
    name: str
    kind: str
    facts: list[FactChange]
    successors: tuple[Term, ...] = ()
    """For a replaced record, those to which ``owl:sameAs`` leads."""

    @property
    def address(self) -> str | None:
        """Return the record's address, or None if it is a blank node."""
        return text_of(self.term) if is_iri(self.term) else None

    def as_json(self) -> dict[str, object]:
        """Return the change as the JSON report and the API give it."""
        return {
            "status": self.status,
            "address": self.address,
            "record": self.name,
            "kind": self.kind,
            "successors": [text_of(each) for each in self.successors],
            "facts": [fact._asdict() | {"text": str(fact)} for fact in self.facts],
        }


@dataclass
class EditionChanges:
    """All that differs between two editions."""

    old: str
    new: str
    records: list[RecordChange]
    other: list[str]
    """What else differs, which is no change of a record: "the dataset's description"."""
    old_records: Dataset
    """The old edition's side of the records that differ, by which findings name them."""


def compare(old: Edition, new: Edition) -> EditionChanges:
    """Return the changes from one edition to the next."""
    touched = {
        edition.owner(node)
        for node in _subjects_that_differ(old.graph, new.graph)
        for edition in (old, new)
        if node in edition.subjects
    }
    described = _described(old) | _described(new)
    sites = {_site(node) for node in described if not old.is_vocabulary(node)}
    # What the data only links to, on another site, is not the dataset's to keep.
    records = {
        node
        for node in touched
        if not old.is_vocabulary(node) and (node in described or _site(node) in sites or not sites)
    }
    before, after = (
        RecordLines(each, {n for n in records & each.subjects if n not in each.parents})
        for each in (old, new)
    )
    successors = _Successors(new, sites)
    same = _same_blank_records(before, after)
    kept = {
        record: record
        for record in before.statements
        if record in after.statements and not is_blank(record)
    } | same
    changes = [
        change
        for record in before.statements
        if (change := _record_change(record, kept.get(record), before, after, same, successors))
    ]
    for record in after.statements.keys() - kept.values():
        facts = [FactChange(each.label, None, each.text) for each in _all_lines(after, record)]
        changes.append(RecordChange("added", record, after.name(record), after.kind(record), facts))
    changes.sort(key=lambda each: (STATUSES.index(each.status), each.name, each.term))
    other = {
        "the dataset's description": old.description != new.description,
        "labels that the toolkit adds": old.added_labels != new.added_labels,
        "terms and outside addresses that records refer to": touched != records,
        "how the same facts are written": bool(records) and not changes,
    }
    differing = [words for words, differs in other.items() if differs]
    return EditionChanges(old.name, new.name, changes, differing, before.dataset)


def _subjects_that_differ(old: Graph, new: Graph) -> set[Term]:
    """Return the subjects of the statements that only one of the graphs has."""
    return {
        subject
        for term in {*old.predicates(), *new.predicates()}
        for subject, _ in set(old.pairs(term)).symmetric_difference(new.pairs(term))
    }


def _described(edition: Edition, besides: Collection[Term] = (RDF.type,)) -> set[Term]:
    """Return the records of which an edition says more than their class."""
    terms = set(edition.graph.predicates()).difference(besides)
    nodes = set[Term]().union(*map(edition.graph.subjects_of, terms)) - edition.parents.keys()
    return nodes.union(node for node, _ in edition.added_labels)


def _site(node: Term) -> str:
    """Return the scheme and host of a node's address, or "" if it has none."""
    found = _SITE.match(node)
    return found[0] if found else ""


class _Successors:
    """Follows ``owl:sameAs`` in the new edition, in both directions and through chains."""

    def __init__(self, new: Edition, sites: set[str]) -> None:
        self._new, self._sites = new, sites
        self._links: dict[Term, set[Term]] = defaultdict(set)
        for first, second in new.graph.pairs(OWL.sameAs):
            self._links[first].add(second)
            self._links[second].add(first)

    def is_only_a_pointer(self, record: Term) -> bool:
        """Return whether the edition says nothing of a record but its class and ``owl:sameAs``."""
        terms = {term for term, _ in self._new.graph.about(record)}
        return record in self._links and terms <= {RDF.type, OWL.sameAs}

    def of(self, record: Term) -> tuple[Term, ...]:
        """Return the same records that the edition describes, or else those on other sites."""
        same = [record]
        for node in same:
            same += self._links.get(node, set()).difference(same)
        others = sorted(filter(is_iri, same[1:]))
        described = (node for node in others if not self.is_only_a_pointer(node))
        return tuple(described) or tuple(n for n in others if _site(n) not in self._sites)


def _same_blank_records(before: RecordLines, after: RecordLines) -> dict[Term, Term]:
    """Return the new label of each record with no address that its kind and name identify.

    A blank node's label follows from its statements, so any correction gives it another.
    """
    groups: dict[tuple[str, str], tuple[list[Term], list[Term]]] = defaultdict(lambda: ([], []))
    for side, lines in enumerate((before, after)):
        for record in sorted(filter(is_blank, lines.statements)):
            groups[lines.kind(record), lines.name(record)][side].append(record)
    same = {}
    for old, new in groups.values():
        # Of namesakes, those of whom all the same is said are paired first.
        unpaired = defaultdict(list)
        for record in new:
            unpaired[_in_words(after, record)].append(record)
        for record in old:
            if twins := unpaired[_in_words(before, record)]:
                same[record] = twins.pop(0)
        were = [record for record in old if record not in same]
        are = [record for twins in unpaired.values() for record in twins]
        if len(were) == len(are) == 1:
            same[were[0]] = are[0]
    return same


def _in_words(lines: RecordLines, record: Term) -> frozenset[tuple[str, str]]:
    """Return the label and text of all that an edition says of a record."""
    return frozenset((line.label, line.text) for line in _all_lines(lines, record))


def _record_change(
    record: Term,
    now: Term | None,
    before: RecordLines,
    after: RecordLines,
    same: dict[Term, Term],
    successors: _Successors,
) -> RecordChange | None:
    """Return what became of a record, or None if it has the same facts in other statements.

    ``now`` is the record in the new edition, if it is there.
    """
    name, kind = before.name(record), before.kind(record)
    was_described = any(
        term not in (RDF.type, OWL.sameAs) for _, term, _ in before.statements[record]
    )
    if not now or (was_described and successors.is_only_a_pointer(now)):
        facts = [FactChange(each.label, each.text, None) for each in _all_lines(before, record)]
        heirs = successors.of(record)
        return RecordChange("replaced" if heirs else "removed", record, name, kind, facts, heirs)
    were, are = before.facts(record), after.facts(now)
    gone, come = _unmatched(were, are, same)
    # Whatever those facts do not account for is told too, so that no difference is passed over.
    rewritten = _rewritten(were, are)
    old, new = (
        set(statements) - rewritten
        for statements in (before.statements[record], after.statements[now])
    )
    lost, gained = _unexplained(old - new, gone), _unexplained(new - old, come)
    plain = _unmatched(list(before.plain(lost)), list(after.plain(gained)), same)
    facts = list(_fact_changes(gone + plain[0], come + plain[1]))
    if not facts and any(not (is_blank(s) or is_blank(value)) for s, _, value in lost | gained):
        facts = [FactChange("addresses of its parts", "those of the old edition", "new ones")]
    return RecordChange("changed", now, after.name(now), after.kind(now), facts) if facts else None


def _rewritten(old: list[Line], new: list[Line]) -> set[Triple]:
    """Return the statements that may differ only because a later release writes a fact otherwise.

    An earlier release left some shortcuts as they were, and left out what a recipe now implies.
    """
    statements: set[Triple] = set()
    are = {line.key: line for line in new}
    for was in old:
        if now := are.get(was.key):
            statements.update(was.implied, now.implied)
            if was.is_expanded != now.is_expanded:
                statements.update(was.made, now.made)
    return statements


def _all_lines(lines: RecordLines, record: Term) -> list[Line]:
    """Return all that an edition says of a record, but for the classes that its kind sums up."""
    facts = lines.facts(record)
    rest = _unexplained(set(lines.statements[record]), facts)
    return [*facts, *lines.plain([each for each in rest if each[1] != RDF.type])]


def _unexplained(statements: set[Triple], lines: list[Line]) -> set[Triple]:
    """Return the statements for which none of the lines stands."""
    return statements.difference(*(line.made for line in lines))


def _unmatched(
    old: list[Line], new: list[Line], same: dict[Term, Term]
) -> tuple[list[Line], list[Line]]:
    """Return the lines that only the old edition has, and those that only the new one has."""
    were = {tuple(same.get(term, term) for term in line.key): line for line in old}
    are = {line.key: line for line in new}
    return [were[key] for key in were if key not in are], [are[k] for k in are if k not in were]


def _fact_changes(gone: list[Line], come: list[Line]) -> Iterator[FactChange]:
    """Yield the changes. A label that lost one value and gained one is told as changed."""
    for label in sorted({line.label for line in (*gone, *come)}):
        old, new = ([line for line in side if line.label == label] for side in (gone, come))
        alike = {line.text for line in old} & {line.text for line in new}
        were, are = (
            sorted(
                f"{e.text} ({e.detail})" if e.text in alike and e.detail else e.text for e in side
            )
            for side in (old, new)
        )
        if len(were) == len(are) == 1:
            yield FactChange(label, were[0], are[0])
        else:
            yield from (FactChange(label, text, None) for text in were)
            yield from (FactChange(label, None, text) for text in are)
