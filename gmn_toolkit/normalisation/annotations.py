"""Brings the ways of annotating a value to one form: a ``gmn:Annotation`` node."""

from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.normalisation.statement_table import Statements
from gmn_toolkit.rdf.namespaces import CRM, GMN, RDF
from gmn_toolkit.rdf.terms import Term, is_literal


def adopt_reifications(statements: Statements, ontology: Ontology) -> None:
    """Give each standard reification of a shortcut statement the class ``gmn:Annotation``.

    A reification of any other statement is left as it is.
    """
    reifications = {
        node: rows
        for node, rows in statements.reifications().items()
        if statements.reified(rows)[1] in ontology.shortcuts
    }
    if not reifications:
        return
    typed = set()
    for position in statements.positions(statements.objects, {RDF.Statement, GMN.Annotation}):
        node, predicate, _ = statements[position]
        if predicate == RDF.type and node in reifications:
            statements.objects[position] = GMN.Annotation
            typed.add(node)
    for node in reifications.keys() - typed:
        statements.append((node, RDF.type, GMN.Annotation), reifications[node][RDF.subject])


def lift_annotated_agents(statements: Statements, dataset: Dataset, ontology: Ontology) -> None:
    """Turn each agent that is named in an annotation on a party into a statement of its own.

    A procurator noted on a seller becomes the sale's procurator, paired with exactly that seller.
    """
    side_shortcuts = {
        (shortcut.recipe.on_behalf_of, shortcut.recipe.named_by): term
        for term, shortcut in ontology.shortcuts.items()
        if shortcut.recipe.named_by
    }
    relations = {relation for _, relation in side_shortcuts if relation}
    positions = statements.positions(statements.predicates, relations)
    reifications = statements.reifications() if positions else {}
    for position in positions:
        node, relation, agent = statements[position]
        if node not in reifications:
            continue
        document, path, party = statements.reified(reifications[node])
        if is_literal(party):
            continue
        if shortcut := side_shortcuts.get((path, relation)):
            statements.append((document, shortcut, agent), position)
            dataset.paired_with.setdefault((document, shortcut, agent), set()).add(party)
        else:
            _state_relation_on_party(statements, position, document, party)
        statements.remove([position])


def _state_relation_on_party(
    statements: Statements, position: int, record: Term, party: Term
) -> None:
    """Copy an annotation's agent to the party's own record, with ``record`` as its source.

    This is for agents for whom the document has no shortcut, such as a donor's procurator.
    """
    _, relation, agent = statements[position]
    statements.append((party, relation, agent), position)
    node = f"_:lifted{position}"
    for predicate, value in (
        (RDF.type, GMN.Annotation),
        (RDF.subject, party),
        (RDF.predicate, relation),
        (RDF.object, agent),
        (CRM.P67i_is_referred_to_by, record),
    ):
        statements.append((node, predicate, value), position)
