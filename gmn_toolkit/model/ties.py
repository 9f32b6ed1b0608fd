"""Who is tied to whom. ``ontology/ties.ttl`` says which shortcuts make a tie."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDF, RDFS, prefixed
from gmn_toolkit.rdf.terms import Term, Triple, is_literal
from gmn_toolkit.system.errors import GmnError

PLACES = ("from", "to", "mutual", "concerned", "agent", "category")
MOST_TIES_A_HEAD = 10
"""A document that would give more ties than this for each person in it stands for them itself."""

OPENING_VERB = re.compile(r"^(?:P[0-9.]+i? )?(?:has|had|indicates|documents) ")


class Role(NamedTuple):
    """The part that one shortcut's values play in the network. ``place`` is its ``gmn:tie``."""

    term: Term
    place: str
    name: str
    is_direct: bool
    """Its subject is a person or group, not a document."""
    takes_actors: bool
    """A value with no class of its own is taken for a person or group."""


class Tie(NamedTuple):
    """A link between two persons or groups, or from one to a document: an edge of the network."""

    source: Term
    target: Term
    kind: str
    source_role: str
    target_role: str
    document: Term | None = None
    is_mutual: bool = False
    path: Term | None = None
    """The shortcut, for a tie that no document makes."""


Member = tuple[Role, Term]


def roles_of(ontology: Ontology) -> list[Role]:
    """Return a role for each property that has a ``gmn:tie``, its own or an inherited one."""
    roles = []
    of_the_crm = sorted(term for term in ontology.graph.subjects_of(GMN.tie) if term in CRM)
    for term in (*ontology.shortcuts, *of_the_crm):
        shortcut = ontology.shortcuts.get(term)
        lineage = [term]
        for each in lineage:
            lineage += (
                p for p in ontology.graph.objects(each, RDFS.subPropertyOf) if p not in lineage
            )
        place = next(filter(None, (ontology.text(each, GMN.tie) for each in lineage)), None)
        if place and place not in PLACES:
            raise GmnError(f"The gmn:tie of {prefixed(term)} must be one of: {', '.join(PLACES)}.")
        if place:
            name = ontology.text(term, GMN.tieRole) or OPENING_VERB.sub(
                "", ontology.plain_label(term)
            )
            ends = (
                (shortcut.domain, shortcut.range)
                if shortcut
                else (ontology.domain(term), ontology.range(term))
            )
            on_actors, to_actors = (ontology.is_a(classes, [CRM.E39_Actor]) for classes in ends)
            roles.append(Role(term, place, name, on_actors, to_actors))
    return roles


def kind_in_words(classes: Iterable[Term], ontology: Ontology) -> str:
    """Return what running text calls a record of these classes: "sale", "person"."""
    names = []
    for term in classes:
        acts = ontology.acts[term].types if term in ontology.acts else ()
        names.append(ontology.text(term, GMN.tieKind) or ontology.plain_label((*acts, term)[0]))
    return " and ".join(names).lower()


class Ties:
    """The ties of a dataset: those stated between persons, and those that documents make."""

    def __init__(self, dataset: Dataset, ontology: Ontology) -> None:
        self._dataset, self._graph, self._ontology = dataset, dataset.graph, ontology
        self.roles = roles_of(ontology)
        self.persons = self._instances(CRM.E21_Person)
        self.actors = self._instances(CRM.E39_Actor)
        self.left_out: list[Triple] = []
        """Statements that should make a tie, but are not about two persons or groups."""
        self.members: dict[Term, list[Member]] = defaultdict(list)
        """For each document, the persons and groups in it."""
        self._direct: dict[Role, list[tuple[Term, Term]]] = {}
        self._kind_of_classes = cache(self._kind_from_classes)
        for role in self.roles:
            if role.place == "category":
                continue
            pairs = self._usable_pairs(role)
            if role.is_direct:
                self._direct[role] = pairs
            else:
                for document, actor in pairs:
                    self.members[document].append((role, actor))

    def direct(self, *, agents: bool = False) -> Iterator[Tie]:
        """Yield the ties that no document makes, such as kinship, each only once."""
        seen: set[tuple[str, ...]] = set()
        for role in sorted(self._direct, key=lambda role: role.place == "to"):
            if role.place == "agent" and not agents:
                continue
            kind = self._ontology.text(role.term, GMN.tieKind) or role.name
            other = self._ontology.text(role.term, GMN.tieCounterpart) or ""
            is_mutual, is_onward = role.place == "mutual", role.place == "to"
            names = (other, role.name) if is_onward else (role.name, other)
            pairs = {
                (s, v) if is_onward or (is_mutual and s < v) else (v, s)
                for s, v in self._direct[role]
                if s != v and not (is_onward and (kind, s, v) in seen)
            }
            if role.place == "from":
                seen.update((kind, *pair) for pair in pairs)
            for pair in pairs:
                yield Tie(*pair, kind, *names, None, is_mutual, role.term)

    def direct_pairs(self) -> Iterator[tuple[Term, Term]]:
        """Return the ends of the `direct` ties, in either order and perhaps twice, far quicker."""
        columns = (pairs for role, pairs in self._direct.items() if role.place != "agent")
        return (pair for pairs in columns for pair in pairs if pair[0] != pair[1])

    def through(self, document: Term, *, agents: bool = False) -> list[Tie]:
        """Return the ties that a document makes between the persons and groups in it.

        Agents, such as notaries, are tied to the parties and never to each other, so they add few
        ties. A document that would make too many is tied to its members instead.
        """
        by_place: dict[str, list[Member]] = {place: [] for place in PLACES}
        for member in self.members[document]:
            by_place[member[0].place].append(member)
        givers, takers, partners, concerned, acting, _ = by_place.values()
        parties, acting = givers + takers + partners, acting if agents else []
        heads = len(parties) + len(concerned) + len(acting)
        number = len(givers) * len(takers) + len(partners) * (len(parties) - len(partners) // 2)
        number += len(concerned) * len(parties) + len(acting) * len(parties or concerned)
        if number > MOST_TIES_A_HEAD * heads:
            return self.with_document(document, agents=agents)
        kind = self.kind_of(document)
        mutual = [*combinations(sorted(partners), 2), *product(partners, givers + takers)]
        sided = [*product(concerned, parties)]
        for agent_member in acting:
            sided += product(
                [agent_member], self._parties_served(document, agent_member, parties or concerned)
            )
        return [
            Tie(one, other, role.name if by_role else kind, role.name, to.name, document, is_mutual)
            for pairs, by_role, is_mutual in (
                (product(givers, takers), False, False),
                (mutual, False, True),
                (sided, True, False),
            )
            for (role, one), (to, other) in pairs
            if one != other
        ]

    def with_document(self, document: Term, *, agents: bool = False) -> list[Tie]:
        """Return a tie from each person or group in the document to the document itself."""
        kind = self.kind_of(document)
        return [
            Tie(actor, document, role.name, role.name, kind, document)
            for role, actor in self.members[document]
            if agents or role.place != "agent"
        ]

    def kind_of(self, document: Term) -> str:
        """Return the kind of a document's ties, such as ``sale``, by its classes or shortcuts."""
        classes = self._graph.objects(document, RDF.type)
        terms = () if classes else {role.term for role, _ in self.members[document]}
        domains = [self._ontology.shortcuts[term].domain for term in terms]
        return self._kind_of_classes(classes or tuple(d[0] for d in domains if len(d) == 1))

    def _kind_from_classes(self, classes: tuple[Term, ...]) -> str:
        """Return the kind of tie that a document of these classes makes, or ``document``."""
        ontology = self._ontology
        narrowest = ontology.most_specific(ontology.classes.intersection(classes))
        return kind_in_words(narrowest, ontology) or "document"

    def _parties_served(
        self, document: Term, agent_member: Member, parties: list[Member]
    ) -> list[Member]:
        """Return the parties for whom the data says that an agent acts, or else all parties."""
        role, agent = agent_member
        recipe = self._ontology.shortcuts[role.term].recipe
        side = [member for member in parties if member[0].term == recipe.on_behalf_of]
        named = self._dataset.paired_with.get((document, role.term, agent)) or {
            party for _, party in side if (party, recipe.named_by or "", agent) in self._graph
        }
        if not named and len(side) == 1 and not self._dataset.may_hide(document, side[0][0].term):
            return side
        return [member for member in side if member[1] in named] or parties

    def _instances(self, wanted: Term) -> set[Term]:
        """Return the records of this class or of a subclass."""
        in_use = self._graph.objects_of(RDF.type)
        classes = {term for term in in_use if wanted in self._ontology.ancestors(term)}
        return {record for record, _ in self._graph.pairs_to(RDF.type, classes)}

    def _usable_pairs(self, role: Role) -> list[tuple[Term, Term]]:
        """Return the role's (subject, value) pairs that can make a tie.

        Those that should be about persons or groups and are not are added to ``left_out``.
        """
        actors, typed = self.actors, self._graph.subjects_of(RDF.type)
        subjects, values = self._graph.column(role.term)
        if actors.issuperset(values) and (not role.is_direct or actors.issuperset(subjects)):
            return list(zip(subjects, values, strict=True))
        pairs = []
        for subject, value in zip(subjects, values, strict=True):
            fits = value in actors or (
                role.takes_actors and value not in typed and not is_literal(value)
            )
            if fits and (subject in actors or subject not in typed or not role.is_direct):
                pairs.append((subject, value))
            elif role.takes_actors or not (value in typed or is_literal(value)):
                self.left_out.append((subject, role.term, value))
        return pairs
