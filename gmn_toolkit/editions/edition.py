"""One published edition: its statements, and the record to which each of them belongs."""

import re
from collections import defaultdict
from functools import cache
from pathlib import Path

from gmn_toolkit.expansion.dataset_node import take_description
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.recipes import Step
from gmn_toolkit.model.ties import kind_in_words
from gmn_toolkit.rdf.blank_nodes import relabel
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, RDF, RDFS, SKOS
from gmn_toolkit.rdf.terms import Term, Triple, is_blank, language_of, local_name, text_of
from gmn_toolkit.readers.formats import format_of
from gmn_toolkit.readers.rdf_syntax import RDF_FORMATS, read_as_written
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.file_stamps import INTERNAL_MARK
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.own_files import own_mark

_HASH = "[0-9a-f-]{8,}"
# The nodes that expansion/annotation_targets.py mints with no recipe.
ASSIGNMENT = Step(
    CRM.P140_assigned_attribute_to,
    "{node}/assignment/{h}",
    (CRM.E13_Attribute_Assignment,),
    backwards=True,
)
_ASSIGNED_TEXT = Step(CRM.P141_assigned, "{node}/value", (CRM.E90_Symbolic_Object,))
_NAMING = (DCTERMS.title, SKOS.prefLabel, CRM.P190_has_symbolic_content)


def read_edition(path: Path, ontology: Ontology, *, include_internal: bool) -> "Edition":
    """Return the edition in a file. Raise ``GmnError`` if it is no RDF, or may be private."""
    file = InputFile(path)
    if path.is_dir() or (name := format_of(file, None)) not in RDF_FORMATS:
        raise GmnError(
            f"{path} is no published edition. Name a file that “gmn build” wrote as Turtle, "
            "N-Triples, RDF/XML or JSON-LD. A site has one in gmn-site/data.ttl."
        )
    graph = read_as_written(file, name)
    if name == "json" and not graph and not own_mark(file):
        raise GmnError(f"{path} holds no JSON-LD. Name a file that “gmn build” wrote.")
    if not include_internal and (file.holds(INTERNAL_MARK) or _shows_private_data(graph, ontology)):
        raise GmnError(
            f"{path} may hold private data: it was written with --include-internal, or has not "
            "been through “gmn build”. Compare public editions, or pass --include-internal."
        )
    return Edition(file.name, graph, ontology)


def _shows_private_data(graph: Graph, ontology: Ontology) -> bool:
    """Return whether a graph has notes or marks of privacy. Version 1.0 stamped no file."""
    internal = [term for term, shortcut in ontology.shortcuts.items() if shortcut.internal]
    types = {each for t in internal for each in ontology.graph.objects(t, GMN.hasImplicitType)}
    return not types.isdisjoint(graph.objects_of(CRM.P2_has_type)) or any(
        ontology.is_internal(term) or local_name(term) == "is_public" for term in graph.predicates()
    )


@cache
def address_pattern(mint: str) -> re.Pattern[str]:
    """Return a pattern for the end of the addresses that a recipe's IRI pattern gives."""
    ending = _HASH.join(map(re.escape, re.sub(r"^\{(s|node)\}", "", mint).split("{h}")))
    return re.compile(f"{ending}(?:/[0-9a-f]{{16}})?>$")


class Edition:
    """The CRM of one edition, without its description and the labels that the toolkit added.

    A *part* is a node that was minted for a record, such as its birth or the birth's time-span.
    """

    def __init__(self, name: str, graph: Graph, ontology: Ontology) -> None:
        self.name, self.graph, self.ontology = name, graph, ontology
        self._terms = ontology.graph.subjects()
        patterns = (shortcut.recipe.text_node for shortcut in ontology.shortcuts.values())
        self._text_nodes = tuple(f"<{each.partition('{h}')[0]}" for each in patterns if each)
        self._kind = cache(self._kind_of_classes)
        self.description = set(take_description(graph))
        added = [pair for pair in graph.pairs(RDFS.label) if self._is_added_label(*pair)]
        for node, label in added:
            graph.discard(node, RDFS.label, label)
        renamed = relabel(graph)
        self.added_labels = {(renamed.get(node, node), label) for node, label in added}
        self.subjects = graph.subjects()
        self.inverse = cache(graph.inverse)
        self.parents: dict[Term, tuple[Term, Step]] = {}
        """For each part, the node that leads to it and the step by which it does."""
        self._children: dict[Term, list[Term]] = defaultdict(list)
        self._find_parts()

    def is_vocabulary(self, node: Term) -> bool:
        """Return whether a node is a term of the ontology, or stands for a text such as a trade."""
        return node in self._terms or node in GMN or self.is_text_node(node)

    def is_text_node(self, node: Term) -> bool:
        """Return whether a node was minted for a text, and is shared by all who have that text."""
        return node.startswith(self._text_nodes)

    def owner(self, node: Term) -> Term:
        """Return the record of which a node is a part, or else the node itself."""
        while node in self.parents:
            node = self.parents[node][0]
        return node

    def statements(self, record: Term) -> list[Triple]:
        """Return the statements about a record and all its parts."""
        own = [(record, term, value) for term, value in self.graph.about(record)]
        return own + [t for part in self._children.get(record, ()) for t in self.statements(part)]

    def _find_parts(self) -> None:
        """Note each node that a step of a recipe leads to, and that has the step's address."""
        recipes = (shortcut.recipe for shortcut in self.ontology.shortcuts.values())
        steps = [s for recipe in recipes for case in recipe.cases for p in case.paths for s in p]
        steps += [step.via for step in steps if step.via]
        minting: dict[tuple[Term, bool], dict[str, Step]] = defaultdict(dict)
        for step in (*steps, *self.ontology.acts.values(), ASSIGNMENT, _ASSIGNED_TEXT):
            if step.mint:
                minting[step.property, step.backwards].setdefault(step.mint, step)
        for (term, backwards), by_pattern in minting.items():
            for pair in sorted(self.graph.pairs(term)):
                start, end = pair[::-1] if backwards else pair
                if end in self.subjects and end not in self.parents:
                    fitting = (s for s in by_pattern.values() if self._is_minted(end, s))
                    if (found := next(fitting, None)) and self.owner(start) != end:
                        self.parents[end] = start, found
                        self._children[start].append(end)

    def _is_minted(self, node: Term, step: Step) -> bool:
        """Return whether a node has the address that a step gives, or if blank, its class."""
        if is_blank(node):
            return not set(step.classes).isdisjoint(self.graph.objects(node, RDF.type))
        found = address_pattern(step.mint or "").search(node)
        return found is not None and f"{node[: found.start()]}>" in self.subjects

    def _is_added_label(self, node: Term, label: Term) -> bool:
        """Return whether a label only repeats a record's name, or its kind with its id or date."""
        graph, text = self.graph, text_of(label)
        if self.is_vocabulary(node):
            return False
        if language_of(label) == "en":
            kind = self._kind(graph.objects(node, RDF.type))
            is_dated = node in graph.subjects_of(CRM.P94i_was_created_by)
            return text in (kind, f"{kind} {local_name(node)}") or bool(
                is_dated and re.fullmatch(f"{re.escape(kind)} of .*[0-9].*", text)
            )
        links = (CRM.P1_is_identified_by, CRM.P102_has_title)
        holders = (node, *(name for link in links for name in graph.objects(node, link)))
        names = (name for each in holders for term in _NAMING for name in graph.objects(each, term))
        return not language_of(label) and text in map(text_of, names)

    def _kind_of_classes(self, classes: tuple[Term, ...]) -> str:
        """Return the word with which an added label begins for a record of these classes."""
        narrowest = self.ontology.most_specific(set(classes) & self.ontology.classes or classes)
        return (kind_in_words(narrowest, self.ontology) or "record").capitalize()
