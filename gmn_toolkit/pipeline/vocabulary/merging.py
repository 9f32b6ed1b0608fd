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
_LENT = (RDFS.domain, RDFS.range, OWL.deprecated, DCTERMS.isReplacedBy)
# Leaving the first out of a new definition must not publish notes. Ties are said in another file.
_LASTING = (GMN.isInternalOnly, GMN.tie, GMN.tieRole, GMN.tieKind, GMN.tieCounterpart)


def has_recipes(graph: Graph) -> bool:
    return any(graph.subjects_of(word) for word in _RECIPES)


def redefined_terms(own: Graph, installed: Graph) -> set[Term]:
    """Naming a term with its type, as ontology editors do, or translating it, defines nothing."""
    shared = own.subjects_of(RDF.type) & installed.subjects_of(RDF.type)
    return {
        term
        for term in shared
        if term in GMN or term in STEP
        if any(own.value(term, word) for word in _STRUCTURE) or own.describes(HEADER)
    }


def defines_gmn_terms(own: Graph, installed: Graph) -> bool:
    return (HEADER, RDF.type, OWL.Ontology) in own or bool(redefined_terms(own, installed))


def is_whole_vocabulary(own: Graph, installed: Graph) -> bool:
    """As against an extension, or a draft of some terms with their recipes."""
    headers = own.subjects_with(RDF.type, OWL.Ontology)
    return HEADER in headers or (
        not headers and not has_recipes(own) and bool(redefined_terms(own, installed))
    )


def terms_borrowing_recipes(own: Graph, installed: Graph) -> set[Term]:
    return {
        t for t in redefined_terms(own, installed) if not any(own.value(t, w) for w in _RECIPES)
    }


def data_terms(graph: Graph) -> set[Term]:
    """GMN's classes and properties, less those that only the toolkit's machinery uses."""
    ontology, abstract = Ontology(graph), graph.subjects_with(GMN.isAbstract, TRUE)
    return {term for term in ontology.classes | ontology.properties if term in GMN} - {*abstract}


def installed_triple_filter(own: Graph, installed: Graph) -> Callable[[Triple], bool]:
    """Tells which of the toolkit's statements still hold beside the project's own."""
    replaced, lent = redefined_terms(own, installed), terms_borrowing_recipes(own, installed)
    replaced |= {HEADER} if (HEADER, RDF.type, OWL.Ontology) in own else set()

    def holds(triple: Triple) -> bool:
        term, word, value = triple
        if term not in replaced:
            return True
        if word in _GROUPING:
            return term in lent and (value, GMN.isAbstract, TRUE) in installed
        if word == RDF.type:
            return term in lent and value == OWL.FunctionalProperty
        is_lent = term in lent and (word in RECIPE or word in GMN or word in _LENT)
        return (is_lent or word in _LASTING) and not own.value(term, word)

    return holds


def reachable_triples(graph: Graph, wanted: Callable[[Triple], bool]) -> Iterator[Triple]:
    """The wanted statements about named things, with the blank nodes that they lead to."""
    rows = dict(graph.by_subject())
    used = {value for _, _, value in graph}
    subjects = [node for node in rows if is_iri(node) or node not in used]
    seen = set(subjects)
    for subject in subjects:
        for word, value in rows.get(subject, ()):
            if is_blank(subject) or wanted((subject, word, value)):
                yield subject, word, value
                if is_blank(value) and value not in seen:
                    seen.add(value)
                    subjects.append(value)


def merged_graph(own: Graph, installed: Graph, *, without: Iterable[Term] = ()) -> Graph:
    """The graph to run on. A borrowed recipe keeps the axioms under which it is legal CRM.

    Only a narrower domain or range of the project's own takes their place.
    """
    lent, dropped = terms_borrowing_recipes(own, installed), set(without)
    holds = installed_triple_filter(own, installed)
    ours, theirs = Ontology(own), Ontology(installed)

    def is_taken(triple: Triple) -> bool:
        term, word, value = triple
        if term not in lent:
            return True
        if word == GMN.hasImplicitType:  # Perhaps just the web page of the toolkit's concept.
            return (term, word, usual_spelling(value, theirs, GMN.address)) not in installed
        if word in (RDFS.domain, RDFS.range):
            read = Ontology.domain if word == RDFS.domain else Ontology.range
            allowed = [each for each in read(theirs, term) if each in theirs.classes]
            is_single = len(own.objects(term, word)) == 1
            return is_single and all(theirs.is_a([each], allowed) for each in read(ours, term))
        return not (word in OWL or word in _GROUPING or word == RDF.type)

    graph = Graph(reachable_triples(own, is_taken))

    def is_kept(triple: Triple) -> bool:
        term, word, value = triple
        if term in dropped or term not in lent:
            return term not in dropped and holds(triple)
        stated = graph.objects(term, word)
        if word in _WORDING:
            return not any(language_of(each) in (None, language_of(value)) for each in stated)
        return not stated

    graph.update(list(reachable_triples(installed, is_kept)))
    return graph


def unneeded_terms(own: Graph, installed: Graph) -> set[Term]:
    """The toolkit's classes and shortcuts that a vocabulary neither has nor rests on."""
    rows = dict(installed.by_subject())
    needed = [*own.subjects(), *(value for _, _, value in own)]
    needed += installed.subjects_of(RECIPE.namesTextNodes)
    seen = set(needed)
    for node in needed:
        found = {value for word, value in rows.get(node, ()) if word != RECIPE.annotates} - seen
        seen |= found
        needed += found
    return data_terms(installed) - seen
