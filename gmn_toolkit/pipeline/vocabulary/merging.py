"""What happens to the toolkit's definition of a term when a project's file has one too.

A definition with a recipe replaces the toolkit's. One without, as in the GMN project's own
ontology, borrows the toolkit's recipe.
"""

from collections.abc import Callable, Iterable, Iterator

from gmn_toolkit.model.ontology import TRUE, Ontology
from gmn_toolkit.normalisation.iri_spellings import usual_spelling
from gmn_toolkit.pipeline.vocabulary.files import HEADER
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import DCTERMS, GMN, OWL, RDF, RDFS, RECIPE, SKOS, STEP
from gmn_toolkit.rdf.terms import Term, Triple, is_blank, is_iri, language_of

_RECIPES = (RECIPE.path, RECIPE.cases, RECIPE.act, RECIPE.property)
_STRUCTURE = (*_RECIPES, RDFS.domain, RDFS.range, RDFS.subClassOf)
_GROUPING = (RDFS.subClassOf, RDFS.subPropertyOf)
_WORDING = (RDFS.label, RDFS.comment, SKOS.definition, SKOS.example)
_BORROWED = (RDFS.domain, RDFS.range, OWL.deprecated, DCTERMS.isReplacedBy)
# A new definition that omits isInternalOnly must not publish notes, and one that omits the network
# ties, which are declared in another file, must not lose them.
_KEPT_UNLESS_RESTATED = (GMN.isInternalOnly, GMN.tie, GMN.tieRole, GMN.tieKind, GMN.tieCounterpart)


def has_recipes(graph: Graph) -> bool:
    """Return whether the graph gives any term a recipe for its expansion."""
    return any(graph.subjects_of(predicate) for predicate in _RECIPES)


def redefined_terms(own: Graph, installed: Graph) -> set[Term]:
    """Return the installed GMN terms and steps that the project's graph defines anew.

    Naming a term with its type, as ontology editors do, or translating it, defines nothing.
    """
    shared = own.subjects_of(RDF.type) & installed.subjects_of(RDF.type)
    return {
        term
        for term in shared
        if term in GMN or term in STEP
        if any(own.value(term, predicate) for predicate in _STRUCTURE) or own.describes(HEADER)
    }


def defines_gmn_terms(own: Graph, installed: Graph) -> bool:
    """Return whether the project's graph has GMN's ontology header or redefines a GMN term."""
    return (HEADER, RDF.type, OWL.Ontology) in own or bool(redefined_terms(own, installed))


def is_whole_vocabulary(own: Graph, installed: Graph) -> bool:
    """Return whether the project's graph stands for the whole GMN vocabulary.

    An extension does not, and neither does a draft of some terms with their recipes.
    """
    headers = own.subjects_with(RDF.type, OWL.Ontology)
    return HEADER in headers or (
        not headers and not has_recipes(own) and bool(redefined_terms(own, installed))
    )


def terms_borrowing_recipes(own: Graph, installed: Graph) -> set[Term]:
    """Return the terms that the project redefines without a recipe, and so take the toolkit's."""
    return {
        t for t in redefined_terms(own, installed) if not any(own.value(t, w) for w in _RECIPES)
    }


def data_terms(graph: Graph) -> set[Term]:
    """Return GMN's classes and properties, without the abstract ones that data never uses."""
    ontology, abstract = Ontology(graph), graph.subjects_with(GMN.isAbstract, TRUE)
    return {term for term in ontology.classes | ontology.properties if term in GMN} - {*abstract}


def installed_triple_filter(own: Graph, installed: Graph) -> Callable[[Triple], bool]:
    """Return a test of whether an installed statement still holds beside the project's own."""
    replaced, borrowers = redefined_terms(own, installed), terms_borrowing_recipes(own, installed)
    replaced |= {HEADER} if (HEADER, RDF.type, OWL.Ontology) in own else set()

    def holds(triple: Triple) -> bool:
        term, predicate, value = triple
        if term not in replaced:
            return True
        if predicate in _GROUPING:
            return term in borrowers and (value, GMN.isAbstract, TRUE) in installed
        if predicate == RDF.type:
            return term in borrowers and value == OWL.FunctionalProperty
        is_borrowed = term in borrowers and (
            predicate in RECIPE or predicate in GMN or predicate in _BORROWED
        )
        is_kept = is_borrowed or predicate in _KEPT_UNLESS_RESTATED
        return is_kept and not own.value(term, predicate)

    return holds


def reachable_triples(graph: Graph, wanted: Callable[[Triple], bool]) -> Iterator[Triple]:
    """Yield the wanted statements about IRIs, and those about the blank nodes they lead to."""
    rows = dict(graph.by_subject())
    used = {value for _, _, value in graph}
    subjects = [node for node in rows if is_iri(node) or node not in used]
    seen = set(subjects)
    for subject in subjects:
        for predicate, value in rows.get(subject, ()):
            if is_blank(subject) or wanted((subject, predicate, value)):
                yield subject, predicate, value
                if is_blank(value) and value not in seen:
                    seen.add(value)
                    subjects.append(value)


def merged_graph(own: Graph, installed: Graph, *, without: Iterable[Term] = ()) -> Graph:
    """Return the project's ontology merged with the installed one, less the terms in ``without``.

    A borrowed recipe keeps the axioms under which it is legal CRM. Only a narrower domain or range
    of the project's own takes their place.
    """
    borrowers, dropped = terms_borrowing_recipes(own, installed), set(without)
    holds = installed_triple_filter(own, installed)
    own_ontology, installed_ontology = Ontology(own), Ontology(installed)

    def takes_own(triple: Triple) -> bool:
        """Return whether a statement of the project's goes into the merged graph."""
        term, predicate, value = triple
        if term not in borrowers:
            return True
        if predicate == GMN.hasImplicitType:  # Perhaps just the web page of the toolkit's concept.
            concept = usual_spelling(value, installed_ontology, GMN.address)
            return (term, predicate, concept) not in installed
        if predicate in (RDFS.domain, RDFS.range):
            read = Ontology.domain if predicate == RDFS.domain else Ontology.range
            allowed = [
                each
                for each in read(installed_ontology, term)
                if each in installed_ontology.classes
            ]
            is_single = len(own.objects(term, predicate)) == 1
            return is_single and all(
                installed_ontology.is_a([each], allowed) for each in read(own_ontology, term)
            )
        return not (predicate in OWL or predicate in _GROUPING or predicate == RDF.type)

    graph = Graph(reachable_triples(own, takes_own))

    def keeps_installed(triple: Triple) -> bool:
        """Return whether an installed statement goes into the merged graph."""
        term, predicate, value = triple
        if term in dropped or term not in borrowers:
            return term not in dropped and holds(triple)
        stated = graph.objects(term, predicate)
        if predicate in _WORDING:
            return not any(language_of(each) in (None, language_of(value)) for each in stated)
        return not stated

    graph.update(list(reachable_triples(installed, keeps_installed)))
    return graph


def unneeded_terms(own: Graph, installed: Graph) -> set[Term]:
    """Return the installed classes and shortcuts that the project neither has nor depends on."""
    rows = dict(installed.by_subject())
    needed = [*own.subjects(), *(value for _, _, value in own)]
    needed += installed.subjects_of(RECIPE.namesTextNodes)
    seen = set(needed)
    for node in needed:
        linked = {value for predicate, value in rows.get(node, ()) if predicate != RECIPE.annotates}
        found = linked - seen
        seen |= found
        needed += found
    return data_terms(installed) - seen
