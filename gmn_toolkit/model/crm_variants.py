"""The CRM as other people write it: other namespaces, earlier versions, and property classes."""

import re
from functools import cache
from itertools import chain

from gmn_toolkit.model.ontology import Ontology, nearest
from gmn_toolkit.model.suggestions import reverses
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS
from gmn_toolkit.rdf.terms import Term, local_name
from gmn_toolkit.rdf.turtle import load_turtle
from gmn_toolkit.system.resources import HOME

_FOLDER = HOME / "ontology" / "crm"
# An extension has a folder or a file of its own below or beside these, and so does not match.
_IN_A_CRM_NAMESPACE = re.compile(
    r"""<(https?://(?:www\.)?(?:
        cidoc-crm\.org/(?: cidoc-crm/(?:v?[0-9][0-9.]*/)? | cidoc-crm\# | entities/
            | (?:rdfs|html|sites/default/files)/(?:[0-9.]+/)?cidoc[-_](?:crm|v)[^/\#]*[\#/] )
        | erlangen-crm\.org/(?:current|[0-9]{6})/
        | purl\.org/NET/(?:cidoc-crm/core|crm-owl)\#
    ))([^/\#]+)>""",
    re.VERBOSE | re.IGNORECASE,
)
# Early encodings have P14F.carried_out_by and P14B.performed, for forward and backward.
_NUMBERED = re.compile(r"((?:E|PC?)[0-9]+(?:\.[0-9])?[ab]?(?:_E[0-9]+)?)([iFB]?)(?:[_.](.+))?")


@cache
def former_terms() -> Graph:
    """Return the graph of the terms that earlier CRM versions had, with their successors."""
    return load_turtle([_FOLDER / "former-terms.ttl"])


def with_other_crm(ontology: Ontology) -> Ontology:
    """Return the ontology extended with the CRM's former terms and its property classes."""
    graph = load_turtle([_FOLDER / "property-classes.ttl"])
    graph.update(chain(former_terms(), ontology.graph))
    return Ontology(graph, ontology.extensions)


def crm_namespace(term: Term) -> str | None:
    """Return the term's namespace if the CRM itself has been published under it, else None."""
    match = _IN_A_CRM_NAMESPACE.fullmatch(term)
    return match[1] if match else None


def number_of(term: Term) -> str | None:
    """Return a CRM term's number, such as ``P14i`` for ``P14i_performed``, or None."""
    match = _NUMBERED.fullmatch(local_name(term))
    return match[1] + ("i" if match[2] in ("i", "B") else "") if match else None


class CrmTerms:
    """A look-up from older and foreign spellings of CRM terms to those of CRM 7.1.3.

    It needs an ontology that ``with_other_crm`` returned.
    """

    def __init__(self, ontology: Ontology) -> None:
        current = (term for term in ontology.classes | ontology.properties if term in CRM)
        self._successors = {term: term for term in current}
        self._successors |= {old: new for new, old in ontology.graph.pairs(DCTERMS.replaces)}
        self._by_number = {number_of(old): new for old, new in self._successors.items()}

    def present(self, term: Term) -> Term:
        """Return the CRM 7.1.3 term for a term of any CRM version, in any CRM namespace.

        A misspelt name only moves to the official namespace, where another rule reports it.
        """
        official = CRM[local_name(term)]
        if official in self._successors:
            return self._successors[official]
        number = number_of(term)
        meant = self._by_number.get(number) if number else None
        if meant is None:
            return official
        words = _name_after_number(term)
        is_known = any(
            number_of(known) == number and _name_after_number(known) == words
            for known in self._successors
        )
        if not words or is_known:
            return meant
        return official if reverses(term, meant) or nearest(term, self._successors) else meant


def _name_after_number(term: Term) -> str:
    """Return a CRM term's name without its number: ``performed`` for ``P14i_performed``."""
    match = _NUMBERED.fullmatch(local_name(term))
    return match[3] or "" if match else ""
