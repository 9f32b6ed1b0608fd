"""Which values the annotation columns of a plain table, such as a stated age, are about."""

from collections.abc import Mapping

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import RECIPE
from gmn_toolkit.rdf.terms import Term

# Whose age a document most often states.
CONCERNED = ("sold", "leased", "insured", "freed")


def annotated_columns(terms: Mapping[int, Term], ontology: Ontology) -> dict[int, list[int] | None]:
    """Return the columns that each annotation column is about, or None where that is in doubt."""
    terms = {index: ontology.successors.get(term, term) for index, term in terms.items()}
    hosts = {
        index: set(annotated)
        for index, term in terms.items()
        if (annotated := ontology.graph.objects(term, RECIPE.annotates))
    }
    concerned = set(ontology.with_aspect(*CONCERNED))

    def columns_for(index: int) -> list[int] | None:
        """Return the columns that one annotation column is about, or None if in doubt."""
        possible = [n for n, term in terms.items() if term in hosts[index]]
        left = next(n for n in range(index - 1, -2, -1) if n not in hosts)
        is_repeated = [*terms.values()].count(terms[index]) > 1
        if is_repeated and left in possible:
            return [left]
        if len({terms[n] for n in possible}) <= 1:
            return possible
        # After "transfer of, seller, buyer", an age may just as well be that of the person sold.
        ends_the_list = left == possible[-1] and terms[left] not in concerned
        if left not in possible or (ends_the_list and any(terms[n] in concerned for n in possible)):
            return None
        return [n for n in possible if terms[n] == terms[left]]

    return {index: columns_for(index) for index in hosts}
