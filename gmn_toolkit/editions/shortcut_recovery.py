"""Finds the shortcuts from which a record's CRM was expanded, each with the statements it made.

Where two shortcuts would have made the same statements, neither is chosen.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import takewhile
from operator import eq
from typing import NamedTuple

from gmn_toolkit.editions.edition import ASSIGNMENT, Edition, address_pattern
from gmn_toolkit.expansion.batches import act_of
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.model.ontology import Shortcut
from gmn_toolkit.model.recipes import ACT, Case, Step
from gmn_toolkit.model.reverse_recipes import edtf_date, follow
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDF, RDFS, RECIPE
from gmn_toolkit.rdf.terms import Term, Triple, is_blank, is_literal, literal, text_of

_VALUE_ENDINGS = (RECIPE.value, RECIPE.dateUnlessExact, RECIPE.number)
_QUALIFIERS = (CRM.P79_beginning_is_qualified_by, CRM.P80_end_is_qualified_by)
_Path = tuple[Step, ...]


@dataclass
class Recovered:
    """One statement as it was entered, found again in the CRM."""

    subject: Term
    shortcut: Shortcut
    value: Term
    chain: tuple[Term, ...]
    """The nodes from the subject to the one that holds the value."""
    made: set[Triple]
    """The CRM statements that stand for it."""
    words: set[Term]
    """The words in which the value was entered, if it was rewritten."""
    implied: set[Triple] = field(default_factory=set)
    """Those of them that add nothing to it, as a spouse's own part in the wedding does."""
    is_expanded: bool = True
    """False for a shortcut that stands in the edition as it is."""
    remarks: list["Recovered"] = field(default_factory=list)


class _Plan(NamedTuple):
    """One case of a shortcut's recipe, as it applies to subjects of some classes."""

    shortcut: Shortcut
    case: Case
    paths: dict[_Path, int]
    """Each path, with the number of steps that it shares with the main one."""
    main: _Path
    """The path that leads to the value."""
    needs: set[Term]
    """The properties and types without which that path cannot be there."""


class ShortcutRecovery:
    """Runs the recipes backwards on single records of one edition."""

    def __init__(self, edition: Edition) -> None:
        self._edition, self._graph, self._ontology = edition, edition.graph, edition.ontology
        self._plans = cache(self._plans_for)
        self._is_a = cache(self._ontology.is_a)

    def recover(self, record: Term, statements: Sequence[Triple]) -> list[Recovered]:
        """Return the shortcuts among a record's statements, with what annotations said of each."""
        present = {term for statement in statements for term in statement[1:]}
        classes = self._graph.objects(record, RDF.type)
        found = self._shortcuts_of(record, classes, present, set())
        made = set[Triple]().union(*(each.made for each in found))
        unexplained = {s for s in statements if s not in made and s[0] != record}
        for each in found if unexplained else ():
            for node, frame in self._annotated_nodes(each):
                remarks = self._shortcuts_of(node, (GMN.Annotation,), present, made)
                for remark in remarks:
                    hosts = self._ontology.graph.objects(remark.shortcut.term, RECIPE.annotates)
                    if not hosts or each.shortcut.term in hosts:
                        remark.made |= frame
                        each.remarks.append(remark)
        return found

    def _shortcuts_of(
        self, subject: Term, classes: tuple[Term, ...], present: set[Term], taken: set[Triple]
    ) -> list[Recovered]:
        """Return a subject's shortcuts, less those whose statements are ``taken`` by others."""
        rivals = defaultdict(list)
        for plan in self._plans(classes):
            if plan.needs <= present:
                for each in self._matches(subject, plan):
                    rivals[each.value, frozenset(each.made)].append(each)
        shortcuts = self._ontology.shortcuts
        found = [
            Recovered(
                subject,
                shortcuts[term],
                value,
                (subject,),
                {(subject, term, value)},
                set(),
                is_expanded=False,
            )
            for term in present & shortcuts.keys()
            for value in self._graph.objects(subject, term)
        ]
        taken = set(taken)
        # A broker also carries out the act, so the shortcut that explains most comes first.
        for value, made in sorted(rivals, key=lambda key: (-len(key[1]), key[0])):
            best = self._narrowest(rivals[value, made])
            # Alternative dates share all their statements.
            if len(best) == 1 and (not made <= taken or any(made == e.made for e in found)):
                found += best
            taken |= made
        return found

    def _narrowest(self, rivals: list[Recovered]) -> list[Recovered]:
        """Return the rivals less those that take any value that another takes, and more."""
        if len(rivals) == 1:
            return rivals
        is_a = self._is_a
        return [
            each
            for each in rivals
            if not any(
                is_a(other.shortcut.range, each.shortcut.range)
                and not is_a(each.shortcut.range, other.shortcut.range)
                for other in rivals
            )
        ]

    def _plans_for(self, classes: tuple[Term, ...]) -> list[_Plan]:
        """Return the cases of all recipes that a subject of these classes can have taken."""
        ontology, plans = self._ontology, []
        known = frozenset([CRM.E1_CRM_Entity]).union(*map(ontology.ancestors, classes))
        for shortcut in ontology.shortcuts.values():
            for case in shortcut.recipe.cases:
                within = case.if_subject or shortcut.domain
                if known.isdisjoint(shortcut.domain) or known.isdisjoint(within):
                    continue
                act = act_of(known, ontology, within) or ACT
                paths = [tuple(act if s == ACT else s for s in path) for path in case.paths]
                to_value = [path for path in paths if path[-1].to in _VALUE_ENDINGS]
                main = max(to_value or paths, key=len)
                steps = main[:-1] if shortcut.kind == "date" else main
                needs = {term for step in steps for term in (step.property, *step.types)}
                if to_value or shortcut.kind == "date":
                    shared = {p: sum(takewhile(bool, map(eq, p[:-1], main[:-1]))) for p in paths}
                    plans.append(_Plan(shortcut, case, shared, main, needs))
        return plans

    def _matches(self, subject: Term, plan: _Plan) -> Iterator[Recovered]:
        """Yield each value that one case of a recipe has put into the subject's CRM."""
        for chain in follow([subject], plan.main[:-1], self._ends):
            if not (values := self._values_at(plan, chain)) and plan.shortcut.kind != "date":
                continue
            reached = [
                (path, chain[:shared] + rest)
                for path, shared in plan.paths.items()
                for rest in follow([chain[shared]], path[shared:], self._ends)
            ]
            notes = {
                (chain[-1], q, v) for q in _QUALIFIERS for v in self._graph.objects(chain[-1], q)
            }
            for value, words in self._as_entered(plan, values, reached):
                found = Recovered(subject, plan.shortcut, value, chain, set(notes), words)
                for path, nodes in reached:
                    ending, end = path[-1].to, self._edition.owner(nodes[-1])
                    if ending == RECIPE.subject and end == subject:
                        found.implied.add((nodes[-2], path[-1].property, end))
                    elif ending == RECIPE.subject or (
                        ending == RECIPE.value and plan.shortcut.kind != "date" and end != value
                    ):
                        continue
                    found.made.update(self._statements_along(path, nodes))
                yield found

    def _values_at(self, plan: _Plan, chain: tuple[Term, ...]) -> list[Term]:
        """Return the values at the end of the main path, of those that the shortcut takes."""
        found = self._ends(chain[-1], plan.main[-1])
        if found and any(path[-1].to == RECIPE.subject for path in plan.paths):
            found = [value for value in found if value != chain[0]]
        if plan.main[-1].via:
            found = list(map(self._edition.owner, found))
        return [value for value in found if self._takes(plan, value)]

    def _as_entered(
        self, plan: _Plan, values: list[Term], reached: list[tuple[_Path, tuple[Term, ...]]]
    ) -> list[tuple[Term, set[Term]]]:
        """Return the values as the shortcut had them, each with the words that were entered.

        ``reached`` has each path of the recipe with the nodes that it leads through. A date is put
        together from its time-span, and a duration from its number and unit.
        """
        ends: dict[Term, set[Term]] = {}
        for path, nodes in reached:
            ends.setdefault(path[-1].to, set()).add(nodes[-1])
        if plan.shortcut.kind == "date":
            return _dates(ends)
        if units := ends.get(RECIPE.unit):
            unit = self._ontology.plain_label(min(units)).removesuffix("s")
            values = [
                literal(f"{number} {unit}{'' if number == '1' else 's'}", GMN.Duration)
                for number in map(text_of, values)
            ]
        return [(value, ends.get(RECIPE.textAsEntered, set())) for value in values]

    def _takes(self, plan: _Plan, value: Term) -> bool:
        """Return whether a value is one that this case of the shortcut's recipe is used for."""
        shortcut, wanted = plan.shortcut, plan.case.if_value
        if is_literal(value):
            return shortcut.kind != "link" or RDFS.Literal in wanted
        if shortcut.choices:
            return value in shortcut.choices.values()
        if self._edition.is_text_node(value):
            pattern = shortcut.recipe.text_node
            return bool(pattern and address_pattern(pattern).search(value))
        classes, is_a = self._graph.objects(value, RDF.type), self._is_a
        fits = is_a(classes, shortcut.range) and (not wanted or is_a(classes, wanted))
        return fits and value not in self._edition.parents

    def _ends(self, node: Term, step: Step) -> Sequence[Term]:
        """Return what a step leads to from a node. If it mints, that is only nodes of its own."""
        graph = self._graph
        ends: Sequence[Term] = (
            self._edition.inverse(step.property).get(node, ())
            if step.backwards
            else graph.objects(node, step.property)
        )
        if not step.mint:
            return ends
        has_address = address_pattern(step.mint).search
        return [
            end
            for end in ends
            if end in self._edition.parents
            and (has_address(end) or (is_blank(end) and self._has_only_types(end, step)))
            and all((end, CRM.P2_has_type, each) in graph for each in step.types)
        ]

    def _has_only_types(self, node: Term, step: Step) -> bool:
        """Return whether a node has a step's classes and no other type than the step gives."""
        classes, types = (self._graph.objects(node, term) for term in (RDF.type, CRM.P2_has_type))
        return types == step.types and set(step.classes) <= set(classes)

    def _statements_along(self, path: _Path, nodes: tuple[Term, ...]) -> Iterator[Triple]:
        """Yield the statements that a path makes on its way through these nodes."""
        for step, start, end in zip(path, nodes, nodes[1:], strict=False):
            yield (end, step.property, start) if step.backwards else (start, step.property, end)
            if step.mint:
                yield from ((end, RDF.type, each) for each in self._graph.objects(end, RDF.type))
                yield from ((end, CRM.P2_has_type, each) for each in step.types)
            if step.mirrored_by:
                twins = self._graph.objects(end, step.mirrored_by)
                yield from ((end, step.mirrored_by, twin) for twin in twins)

    def _annotated_nodes(self, found: Recovered) -> Iterator[tuple[Term, set[Triple]]]:
        """Yield each node on which remarks on a value may stand, with the statements that frame it.

        That is the node that was minted for the value, or else an attribute assignment.
        """
        edition, graph = self._edition, self._graph
        for node in found.chain[1:]:
            if "{h}" in (edition.parents[node][1].mint or ""):
                yield node, set()
                return
        for node in self._ends(found.chain[-1], ASSIGNMENT):
            assigned = graph.value(node, CRM.P141_assigned) or ""
            value = assigned
            if assigned in edition.parents:
                value = graph.value(assigned, CRM.P190_has_symbolic_content) or assigned
            term = graph.value(node, CRM.P177_assigned_property_of_type) or ""
            if (found.chain[-1], term, value) in found.made:
                frame = (
                    RDF.type,
                    ASSIGNMENT.property,
                    CRM.P141_assigned,
                    CRM.P177_assigned_property_of_type,
                )
                made = {(node, each, v) for each in frame for v in graph.objects(node, each)}
                yield node, made.union(edition.statements(assigned) if value != assigned else ())


def _dates(ends: dict[Term, set[Term]]) -> list[tuple[Term, set[Term]]]:
    """Return a time-span's dates with their words, given what each ending leads to."""
    given = ends.get(RECIPE.value, set()) | ends.get(RECIPE.dateUnlessExact, set())
    dates = set(filter(span_of, given))
    days = ends.get(RECIPE.firstDay, set()) | ends.get(RECIPE.lastDay, set())
    if days and not dates:
        # An exact day stands only in the bounds, and an attestation has just one of those.
        date = edtf_date({ending: text_of(min(each)) for ending, each in ends.items()})
        is_exact = len(ends) == 1 and len(days) == 1
        dates = days if is_exact else {literal(date)} if date else set()
    return [(date, given - dates) for date in dates]
