"""Renders the page of one record: its facts, its kin, and the records that name it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from gmn_toolkit.history.dates import Day
from gmn_toolkit.model.record_view import Fact, Mention
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, PLACEHOLDER_BASE
from gmn_toolkit.rdf.terms import Term, is_iri, is_literal, text_of
from gmn_toolkit.writers.site.addresses import OWN_FOLDER
from gmn_toolkit.writers.site.contents import Contents, paginate

_MOST_IN_A_TREE = 40
"""How many siblings a tree shows, and how many kin who are known from their own records."""
_KIN = {
    "father": ("parents", "children", "child"),
    "mother": ("parents", "children", "child"),
    "spouse": ("spouses", "spouses", "spouse"),
    "child": ("children", "parents", "parent"),
}
"""For each aspect: the value's branch of the subject's tree; the subject's branch and role in the
value's."""
_SECTIONS = ("Names", "Dates", "Parties", "Sums", "Details", "Source")


class Relative(NamedTuple):
    """One person in a tree, with their role in it and what annotations say of the link."""

    value: Term
    name: str
    role: str
    remarks: tuple[Fact, ...] = ()


class RecordPages:
    """Renders any one record of a site, with no need to write the others."""

    def __init__(self, contents: Contents) -> None:
        self._contents, self._views, self._ontology = contents, contents.views, contents.ontology
        with_aspect = self._ontology.with_aspect
        self._kin = {term: _KIN[aspect] for aspect in _KIN for term in with_aspect(aspect)}
        self._names = set(with_aspect("name", "patronymic", "source name", "former family name"))
        self._documented_in = set(with_aspect("source"))
        kept_in = self._ontology.graph.subjects_with(GMN.crmProperty, CRM.P46i_forms_part_of)
        self._sources = {*self._documented_in, *kept_in, DCTERMS.source}
        self._children = {
            term: contents.graph.inverse(term) for term in with_aspect("father", "mother")
        }
        self._is_a = cache(self._has_class)

    def render(self, record: Term, folder: str) -> Iterator[tuple[str, str]]:
        """Yield the file name and HTML of the record's page, ``index.html``, in one of its folders.

        If more records name it than one page lists, the pages that continue the list follow.
        """
        contents = self._contents
        also_at = contents.other_addresses.get(record, [])
        facts, mentions = self._views.of(record).facts, self._views.mentions(record)
        tree = self._tree(record, facts, mentions)
        in_tree = {relative.value for branch in tree.values() for relative in branch}
        mentions = [
            m for m in mentions if m.fact.property not in self._kin or m.record not in in_tree
        ]
        sections: dict[str, dict[str, list[Fact]]] = {heading: {} for heading in _SECTIONS}
        for fact in facts:
            if fact.property in self._documented_in and fact.value in contents.folders:
                mentions.append(Mention(fact.value, fact._replace(label="named")))
            elif fact.property not in self._kin and fact.value not in also_at:
                sections[self._section(record, fact)].setdefault(fact.label, []).append(fact)
        roles: dict[Term, list[Fact]] = defaultdict(list)
        for mention in mentions:
            roles[mention.record].append(mention.fact)
        others = sorted(roles, key=self._place_in_time)
        has_address = is_iri(record) and not text_of(record).startswith(PLACEHOLDER_BASE)
        for pager, rows in paginate(others):
            lists = defaultdict(list)
            for other in others[rows]:
                lists[self._is_a(other, CRM.E31_Document)].append((other, roles[other]))
            yield (
                pager.file(pager.number),
                contents.render(
                    "record.html",
                    folder,
                    record=contents.entry(record),
                    sections=sections,
                    tree=tree,
                    documents=lists[True],
                    others=lists[False],
                    pager=pager,
                    address=text_of(record) if has_address else None,
                    also_at=[text_of(a) for a in also_at if PLACEHOLDER_BASE not in a],
                    resolves=not contents.folders[record].startswith(f"{OWN_FOLDER}/"),
                ),
            )

    def _section(self, record: Term, fact: Fact) -> str:
        """Return the heading under which a fact stands."""
        shortcut = self._ontology.shortcuts.get(fact.property)
        if fact.property in self._names:
            return "Names"
        if fact.property in self._sources:
            return "Source"
        if shortcut and shortcut.kind == "date":
            return "Dates"
        if shortcut and shortcut.measure == "money":
            return "Sums"
        is_actor = not is_literal(fact.value) and self._is_a(fact.value, CRM.E39_Actor)
        return "Parties" if is_actor and self._is_a(record, CRM.E31_Document) else "Details"

    def _has_class(self, record: Term, wanted: Term) -> bool:
        """Return whether a record is of this class or of a narrower one."""
        return self._ontology.is_a(self._views.classes(record), [wanted])

    def _place_in_time(self, record: Term) -> tuple[bool, bool, Day | None, str, Term]:
        """Return a key that puts documents first, by date, and the undated last."""
        date = self._views.date(record)
        day = (date[0].first or date[0].last) if date else None
        is_document = self._is_a(record, CRM.E31_Document)
        return not is_document, day is None, day, self._views.name(record), record

    def _tree(
        self, record: Term, facts: list[Fact], mentions: list[Mention]
    ) -> dict[str, list[Relative]]:
        """Return the person's parents, spouses, children and siblings; nothing if there are none.

        A link counts whichever of the two records states it.
        """
        links = [
            (self._kin[fact.property][0], Relative(fact.value, fact.text, fact.label, fact.remarks))
            for fact in facts
            if fact.property in self._kin
        ]
        for other, fact in [m for m in mentions if m.fact.property in self._kin][:_MOST_IN_A_TREE]:
            _, branch, role = self._kin[fact.property]
            links.append((branch, Relative(other, self._views.name(other), role, fact.remarks)))
        if not links:
            return {}
        tree: dict[str, dict[Term, Relative]] = {"parents": {}, "spouses": {}, "children": {}}
        for branch, relative in links:
            known = tree[branch].get(relative.value, relative)
            remarks = tuple(dict.fromkeys(known.remarks + relative.remarks))
            tree[branch][relative.value] = known._replace(remarks=remarks)
        branches = {branch: list(relatives.values()) for branch, relatives in tree.items()}
        return branches | {"siblings": self._siblings(record, facts)}

    def _siblings(self, record: Term, facts: list[Fact]) -> list[Relative]:
        """Return the other children of the person's father or mother, and which parent they share.

        A parent with more children than a tree holds is passed over; their own page lists them.
        """
        shared = defaultdict(list)
        for fact in facts:
            children = self._children.get(fact.property, {}).get(fact.value, [])
            if len(children) <= _MOST_IN_A_TREE and not is_literal(fact.value):
                for child in children:
                    shared[child].append(fact.label)
        return [
            Relative(child, self._views.name(child), f"same {' and '.join(parents)}")
            for child, parents in shared.items()
            if child != record
        ]
