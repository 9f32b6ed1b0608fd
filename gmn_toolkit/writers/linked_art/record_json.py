"""One record for each node that Linked Art has an endpoint for."""

from collections.abc import Collection, Iterator

from gmn_toolkit.rdf.namespaces import CRM, GMN, OWL, SKOS
from gmn_toolkit.rdf.terms import Term, is_literal, literal, text_of
from gmn_toolkit.system.file_stamps import Mark
from gmn_toolkit.writers.linked_art.assignments import add_assignments, assignment
from gmn_toolkit.writers.linked_art.catalogue import LABELLING, Catalogue
from gmn_toolkit.writers.linked_art.events import add_circumstances, embedded_event
from gmn_toolkit.writers.linked_art.provenance import MayHide, Provenance, add_parties
from gmn_toolkit.writers.linked_art.shared_patterns import Describer
from gmn_toolkit.writers.linked_art.tracked_graph import Node, TrackedGraph
from gmn_toolkit.writers.linked_art.vocabulary import (
    ACTORS,
    ANY,
    CONCEPTS,
    CONTEXT,
    EVENTS,
    PRIMARY_NAME,
    Json,
    add,
    with_text,
)

_ENDPOINTS = {
    "Person": "person",
    "Group": "group",
    "Place": "place",
    "HumanMadeObject": "object",
    "Set": "set",
    "LinguisticObject": "text",
    "VisualItem": "visual",
    "PropositionalObject": "abstract",
    **dict.fromkeys(EVENTS, "event"),
    **dict.fromkeys(CONCEPTS, "concept"),
}
ENDPOINTS = sorted({*_ENDPOINTS.values(), "provenance"})

_Link = tuple[Term, str, Collection[str]]
_ACTOR_LINKS: list[_Link] = [
    (CRM.P107i_is_current_or_former_member_of, "member_of", {"Group"}),
    (CRM.P74_has_current_or_former_residence, "residence", {"Place"}),
]
_LINKS: dict[str, list[_Link]] = {
    "person": _ACTOR_LINKS,
    "group": _ACTOR_LINKS,
    "place": [(CRM.P89_falls_within, "part_of", {"Place"})],
    "object": [
        (CRM.P46i_forms_part_of, "member_of", {"Set"}),
        (CRM.P45_consists_of, "made_of", {"Material"}),
        (CRM.P52_has_current_owner, "current_owner", ACTORS),
    ],
    "set": [(CRM.P46i_forms_part_of, "member_of", {"Set"})],
    "text": [
        (CRM.P70_documents, "about", ANY),
        (CRM.P129_is_about, "about", ANY),
        (CRM.P106i_forms_part_of, "part_of", {"LinguisticObject"}),
        (CRM.P72_has_language, "language", {"Language"}),
    ],
    "visual": [(CRM.P138_represents, "represents", ANY)],
    "concept": [(CRM.P127_has_broader_term, "broader", CONCEPTS)],
}
_CREATION = (CRM.P94i_was_created_by, "created_by", "Creation")
_OWN_EVENTS = {
    "person": [(CRM.P98i_was_born, "born", "Birth"), (CRM.P100i_died_in, "died", "Death")],
    "object": [(CRM.P108i_was_produced_by, "produced_by", "Production")],
    **{endpoint: [_CREATION] for endpoint in ("text", "visual", "abstract", "concept")},
}
_EQUIVALENCES = (OWL.sameAs, SKOS.exactMatch)
_PARENTS = {CRM.P96_by_mother: GMN.kin_mother, CRM.P97_from_father: GMN.kin_father}


class RecordBuilder:
    """Builds the JSON of every Linked Art record, one at a time, as it is iterated."""

    def __init__(self, facts: TrackedGraph, may_hide: MayHide, *, internal: bool) -> None:
        warning = {"type": "LinguisticObject", "content": str(Mark("output", internal=True))}
        self._opening = {"referred_to_by": [warning]} if internal else {}
        self._facts, self._may_hide = facts, may_hide
        self._catalogue = Catalogue(facts)
        self._describer = Describer(facts, self._catalogue)
        self._provenance = Provenance(self._describer, may_hide)

    def __iter__(self) -> Iterator[tuple[str, Json]]:
        """Yield each record, after the endpoint whose schema it follows."""
        for term in sorted(self._catalogue.records):
            endpoint = _ENDPOINTS[self._facts.type_of(term) or ""]
            if endpoint == "event" and self._facts.is_a(term, CRM.E8_Acquisition):
                endpoint = "provenance"
            yield endpoint, self._record(self._facts.open(term), endpoint)

    def _record(self, node: Node, endpoint: str) -> Json:
        """Return the whole JSON record of a node, for one endpoint's schema."""
        describer = self._describer
        record = {"@context": CONTEXT, **self._catalogue.reference(node.term), **self._opening}
        describer.begin(node, record, 0)
        self._add_label(node, record)
        if endpoint == "text":
            for content in node.take(CRM.P190_has_symbolic_content, is_literal, one=True):
                record |= with_text("LinguisticObject", content)
        for predicate, key, types in _LINKS.get(endpoint, ()):
            describer.link(node, record, predicate, key, types)
        for predicate, key, kind in _OWN_EVENTS.get(endpoint, ()):
            for event in node.take(predicate, self._is_event, one=True):
                record[key] = self._own_event(self._facts.open(event), kind, record)
        if endpoint in ("person", "group"):
            self._add_participation(node, record)
            self._add_place_names(node, record)
        elif endpoint in ("event", "provenance"):
            self._add_event(node, record, endpoint)
        elif endpoint == "object":
            self._add_object(node, record)
        elif endpoint in ("text", "abstract"):
            self._add_inverse_links(node, CRM.P148_has_component, CRM.P148i_is_component_of)
        if endpoint != "visual" and CRM.P138i_has_representation in node.rest:
            self._add_images(node, record)
        has_equivalents = not node.rest.keys().isdisjoint(_EQUIVALENCES)
        if has_equivalents and record["type"] not in ("Event", "Period", "PropositionalObject"):
            self._add_equivalents(node, record)
        add_assignments(describer, node, record)
        return describer.finish(node, record, 0)

    def _add_label(self, node: Node, record: Json) -> None:
        """Make a record's label its primary name if it has no other; take it out of the node."""
        text = self._catalogue.name_of(node.term)
        same = (text, literal(text_of(text))) if text else ()
        for predicate in node.rest.keys() & LABELLING:
            node.take(predicate, same.__contains__)
        if text and not self._catalogue.primary_name(node.term):
            name = with_text("Name", text) | {"classified_as": [PRIMARY_NAME]}
            record["identified_by"] = [name, *record.get("identified_by", [])]

    def _is_event(self, term: Term) -> bool:
        """Return whether a node is an activity, an event or a period."""
        return self._facts.type_of(term) in EVENTS

    def _own_event(self, event: Node, kind: str, record: Json) -> Json:
        """Return the JSON of a record's birth, death, creation or production.

        The parents named in a birth are added to ``record`` itself.
        """
        describer, catalogue = self._describer, self._catalogue
        for predicate, kin in _PARENTS.items() if kind == "Birth" else ():
            if predicate not in event.rest:
                continue
            parents = [
                assignment(describer, CRM.P152_has_parent, catalogue.reference(parent), kin)
                for parent in event.take(predicate, lambda v: catalogue.can_refer_to(v, ACTORS))
            ]
            add(record, "attributed_by", parents)
        return embedded_event(describer, event, {"type": kind}, 1)

    def _add_participation(self, node: Node, record: Json) -> None:
        """Move the events that a person or group took part in to ``participated_in``.

        A plain event that certainly has no type is classified as an attestation.
        """
        activities = []
        for term in node.take(CRM.P11i_participated_in, self._is_event):
            activity: Json = {"type": "Activity"}
            if self._catalogue.can_refer_to(term, {"Event", "Activity"}):
                whole = self._catalogue.reference(term)
                activity |= {"_label": self._catalogue.label(term), "part_of": whole}
            else:
                event = self._facts.open(term)
                is_plain = self._facts.classes(term) == (CRM.E5_Event,)
                has_type = CRM.P2_has_type in event.rest or self._may_hide(term, CRM.P2_has_type)
                if is_plain and not has_type:
                    activity["classified_as"] = [self._catalogue.concept(GMN.event_attestation)]
                embedded_event(self._describer, event, activity, 1)
            activities.append(activity)
        add(record, "participated_in", activities)

    def _add_place_names(self, node: Node, record: Json) -> None:
        """Add each name that points to a place, with that place's name as its text and a link.

        Such a loconym has no text of its own, and a Linked Art name must have one.
        """
        if CRM.P1_is_identified_by not in node.rest:
            return
        facts, catalogue, describer = self._facts, self._catalogue, self._describer

        def is_place(term: Term) -> bool:
            return catalogue.can_refer_to(term, {"Place"})

        def points_to_place(term: Term) -> bool:
            return any(map(is_place, facts.values(term, CRM.P67_refers_to)))

        for term in node.take(CRM.P1_is_identified_by, points_to_place):
            source = facts.open(term)
            places = source.take(CRM.P67_refers_to, is_place)
            details = describer.finish(source, describer.begin(source, {"type": "Name"}, 1), 1)
            texts = filter(None, map(catalogue.name_of, places))
            names = [with_text("Name", text) | details for text in texts]
            if names and "identified_by" not in record:
                names[0]["classified_as"] = [PRIMARY_NAME, *details.get("classified_as", [])]
            add(record, "identified_by", names)
            link = {
                "type": "AttributeAssignment",
                "assigned": [catalogue.reference(place) for place in places],
            }
            add(record, "attributed_by", [details | link])

    def _add_event(self, node: Node, record: Json, endpoint: str) -> None:
        """Add an event's circumstances and participants, or a provenance activity's parts."""
        describer, catalogue = self._describer, self._catalogue
        add_circumstances(describer, node, record, 0)
        node.rest[CRM.P11_had_participant] = catalogue.participants(node.term)
        if endpoint == "provenance":
            self._provenance.add_parts(node, record)
        else:
            describer.link(node, record, CRM.P11_had_participant, "participant", ACTORS)
        self._add_inverse_links(node, CRM.P70_documents, CRM.P70i_is_documented_in)

    def _add_object(self, node: Node, record: Json) -> None:
        """Add the texts that an object carries, what it is part of, and its changes of owner."""
        facts, describer = self._facts, self._describer
        self._add_inverse_links(node, CRM.P128i_is_carried_by, CRM.P128_carries)
        describer.link(node, record, CRM.P128_carries, "carries", {"LinguisticObject"})
        wholes = node.take(
            CRM.P46i_forms_part_of,
            lambda whole: self._catalogue.can_refer_to(whole, {"HumanMadeObject"}),
            one=True,
        )
        for whole in wholes:
            record["part_of"] = self._catalogue.reference(whole)
        acquisitions = []
        for term in node.take(
            CRM.P24i_changed_ownership_through,
            lambda event: describer.needs_describing(event, 1) and self._is_event(event),
        ):
            event, acquisition = facts.open(term), {"type": "Acquisition"}
            add_parties(describer, event, acquisition)
            acquisitions.append(embedded_event(describer, event, acquisition, 1))
        add(record, "changed_ownership_through", acquisitions)

    def _add_inverse_links(self, node: Node, incoming: Term, inverse: Term) -> None:
        """Give a node an ``inverse`` link to each node that links to it by ``incoming``.

        An act, a clause or a carrier tells little without its document.
        """
        if holders := self._facts.holders(incoming).get(node.term):
            node.rest[inverse] = sorted({*node.rest.get(inverse, ()), *holders})

    def _add_images(self, node: Node, record: Json) -> None:
        """Move the images of which only the web address is known to ``representation``."""
        facts = self._facts
        images = []
        for term in node.take(
            CRM.P138i_has_representation,
            lambda image: image.startswith("<http") and image not in facts.described,
        ):
            facts.mention(term)
            address = {"id": self._catalogue.address(term), "type": "DigitalObject"}
            shown_by = {"type": "DigitalObject", "access_point": [address]}
            images.append({"type": "VisualItem", "digitally_shown_by": [shown_by]})
        add(record, "representation", images)

    def _add_equivalents(self, node: Node, record: Json) -> None:
        """Move the node's ``owl:sameAs`` and ``skos:exactMatch`` links to ``equivalent``.

        Only links to something of the record's own type, or of which nothing is known, are moved.
        """
        facts, catalogue, kind = self._facts, self._catalogue, record["type"]

        def fits(term: Term) -> bool:
            if facts.classes(term):
                return catalogue.can_refer_to(term, {kind})
            return not is_literal(term) and term not in facts.described

        for predicate in _EQUIVALENCES:
            others = [
                catalogue.reference(term) | {"id": catalogue.address(term), "type": kind}
                for term in node.take(predicate, fits)
            ]
            add(record, "equivalent", others)
