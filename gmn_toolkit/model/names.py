"""The grammar of names, with the word lists that an ontology gives it."""

from weakref import WeakKeyDictionary

from gmn_toolkit.history.names.grammar import Grammar
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import RDFS, Namespace
from gmn_toolkit.rdf.terms import Term, is_literal, local_name, text_of

NAME = Namespace("http://www.genoesemerchantnetworks.com/name#")
_GRAMMARS: WeakKeyDictionary[Ontology, Grammar] = WeakKeyDictionary()


def grammar_of(ontology: Ontology) -> Grammar:
    """Return the parser of personal names that uses this ontology's word lists.

    It is cached for each ontology, so that a name is parsed once for all stages.
    """
    if ontology not in _GRAMMARS:
        graph = ontology.graph
        lists = {
            local_name(word): [text_of(line) for line in graph.objects_of(word) if is_literal(line)]
            for word in graph.predicates()
            if word in NAME
        }
        _GRAMMARS[ontology] = Grammar(lists)
    return _GRAMMARS[ontology]


def naming_terms(ontology: Ontology) -> list[Term]:
    """Return the properties that hold a person's name, the most standard first."""
    return [*ontology.with_aspect("name", "patronymic", "source name"), RDFS.label]
