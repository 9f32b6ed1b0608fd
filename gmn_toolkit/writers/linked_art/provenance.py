"""A change of ownership as a provenance activity: the acquisition, the payment and the roles."""

from collections.abc import Callable
from functools import cache
from typing import TypeAlias

from gmn_toolkit.rdf.namespaces import CRM, GMN
from gmn_toolkit.rdf.terms import Term, is_literal
from gmn_toolkit.writers.linked_art.events import embedded_event
from gmn_toolkit.writers.linked_art.measures import measure
from gmn_toolkit.writers.linked_art.shared_patterns import Describer
from gmn_toolkit.writers.linked_art.tracked_graph import Node
from gmn_toolkit.writers.linked_art.vocabulary import ACTORS, PROVENANCE, Json, add

MayHide: TypeAlias = Callable[[Term, Term], bool]
"""Whether a record may have values of a property that the export does not see."""

_FROM, _TO = CRM.P23_transferred_title_from, CRM.P22_transferred_title_to


def add_parties(describer: Describer, node: Node, acquisition: Json) -> None:
    """Move those who gave up and those who gained the title into the acquisition's JSON."""
    describer.link(node, acquisition, _FROM, "transferred_title_from", ACTORS)
    describer.link(node, acquisition, _TO, "transferred_title_to", ACTORS)


class Provenance:
    """Builds the parts of the provenance activity for a sale, donation or dowry."""

    def __init__(self, describer: Describer, may_hide: MayHide) -> None:
        self._may_hide = may_hide
        self._paths = cache(self._properties_for_role)
        self._describer = describer
        self._facts = describer.facts
        self._catalogue = describer.catalogue
        self._has_stand_in = cache(self._may_have_stand_in)

    def add_parts(self, node: Node, record: Json) -> None:
        """Classify a record as provenance, and add the acquisition, payment and roles as parts."""
        describer = self._describer
        others = [
            each for each in record.get("classified_as", []) if each["id"] != PROVENANCE["id"]
        ]
        record["classified_as"] = [PROVENANCE, *others]
        payment = self._payment(node)
        acquisition: Json = {"type": "Acquisition"}
        add_parties(describer, node, acquisition)
        # The schema demands this key, and allows only made objects in it: never a person.
        acquisition["transferred_title_of"] = []
        goods = CRM.P24_transferred_title_of
        describer.link(node, acquisition, goods, "transferred_title_of", {"HumanMadeObject"})
        roles = [
            embedded_event(describer, self._facts.open(role), {"type": "Activity"}, 1)
            for role in node.take(CRM.P9_consists_of, self._is_role)
        ]
        record["part"] = [acquisition, *([payment] if payment else []), *roles]

    def _is_role(self, term: Term) -> bool:
        """Return whether a node is a role in an act: an activity with a type and no record."""
        types = self._facts.values(term, CRM.P2_has_type)
        return (
            self._facts.type_of(term) == "Activity"
            and term not in self._catalogue.records
            and not all(map(is_literal, types))
        )

    def _payment(self, sale: Node) -> Json | None:
        """Return a sale's ``Payment``, with amount, payers and payees, or None with no price."""
        prices = sale.take(CRM.P179_had_sales_price, self._facts.described.__contains__, one=True)
        if not prices:
            return None
        payment: Json = {"type": "Payment"}
        price = self._facts.open(prices[0])
        if amount := measure(self._describer, price, "MonetaryAmount", 1):
            payment["paid_amount"] = amount
        add(payment, "paid_from", self._payers_or_payees(sale, _TO, GMN.role_payer))
        add(payment, "paid_to", self._payers_or_payees(sale, _FROM, GMN.role_payee))
        return self._describer.finish(price, payment, 1)

    def _payers_or_payees(self, sale: Node, side: Term, role: Term) -> list[Json]:
        """Return references to those who paid, or were paid, as ``role`` says.

        They are those in the role, and each party on ``side`` for whom certainly nobody stood in.
        """
        values = self._facts.values
        acts = [act for act in sale.rest.get(CRM.P9_consists_of, []) if self._has_role(act, role)]
        actors = {actor for act in acts for actor in values(act, CRM.P14_carried_out_by)}
        served = [values(act, CRM.P17_was_motivated_by) for act in acts]
        documents = self._facts.holders(CRM.P70_documents).get(sale.term, ())
        if all(served) and not any(
            self._may_hide_role(each, role) for each in (sale.term, *documents)
        ):
            parties = set(values(sale.term, side)).difference(*served)
            actors.update(party for party in parties if not self._has_stand_in(party, role))
        return [
            self._catalogue.reference(actor)
            for actor in sorted(actors)
            if self._catalogue.can_refer_to(actor, ACTORS)
        ]

    def _may_have_stand_in(self, party: Term, role: Term) -> bool:
        """Return whether a party's own record names, or may hide, someone in this role for them.

        Such a relation between two persons may or may not hold for a given sale.
        """
        acts = self._facts.values(party, CRM.P17i_motivated)
        return self._may_hide_role(party, role) or any(self._has_role(act, role) for act in acts)

    def _may_hide_role(self, record: Term, role: Term) -> bool:
        """Return whether a record may have a private, unread or unseen value for this role."""
        return any(self._may_hide(record, path) for path in self._paths(role))

    def _properties_for_role(self, role: Term) -> list[Term]:
        """Return the properties by which someone can be put in the role."""
        graph = self._facts.ontology.graph
        kinds = {role, *graph.subjects_with(CRM.P127_has_broader_term, role)}
        shortcuts = [term for term, kind in graph.pairs(GMN.hasImplicitType) if kind in kinds]
        return [*shortcuts, CRM.P9_consists_of, CRM.P17i_motivated]

    def _has_role(self, act: Term, role: Term) -> bool:
        """Return whether an activity's type is the role, or a term directly under it."""
        values = self._facts.values
        return any(
            kind == role or role in values(kind, CRM.P127_has_broader_term)
            for kind in values(act, CRM.P2_has_type)
        )
