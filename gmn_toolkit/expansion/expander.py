"""Runs the expansion: acts first, then each shortcut, then annotations, classes and labels."""

from collections import defaultdict
from itertools import filterfalse, repeat

from gmn_toolkit.expansion.annotation_targets import Annotations, Remark
from gmn_toolkit.expansion.batches import sort_into_batches
from gmn_toolkit.expansion.declarations import declare_classes, declare_concepts, declare_constants
from gmn_toolkit.expansion.interpreter import Batch, Interpreter
from gmn_toolkit.expansion.minting import hashed_children
from gmn_toolkit.expansion.output_labels import add_labels
from gmn_toolkit.expansion.record_classes import Classes
from gmn_toolkit.expansion.variants import amount_variants, words_of_variant
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.expansion import Expansion
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import TRUE, Ontology, Shortcut
from gmn_toolkit.rdf.blank_nodes import relabel
from gmn_toolkit.rdf.namespaces import GMN, RDFS, RECIPE
from gmn_toolkit.rdf.terms import Term, is_literal

_Remarks = dict[tuple[Term, Term], list[Remark]]


def expand(dataset: Dataset, ontology: Ontology) -> Expansion:
    """Return the dataset as CIDOC CRM, with each shortcut replaced by its recipe's paths."""
    return _Expander(dataset, ontology).run()


class _Expander:
    """The state of one expansion: the input, the growing output and the hits."""

    def __init__(self, dataset: Dataset, ontology: Ontology) -> None:
        self.dataset = dataset
        self.given = given = dataset.graph
        self.ontology = ontology
        self.output = given.copy(p for p in given.predicates() if p not in ontology.shortcuts)
        self.classes = Classes(given, ontology)
        self.annotations = Annotations(given, ontology)
        self.variants = self.annotations.variants | amount_variants(dataset, ontology)
        self.rewritten = {term for _, term, _ in dataset.entered}
        self.interpreter = Interpreter(dataset, self.output, self.classes, ontology)
        self.hits = self.interpreter.hits
        self.assumed: dict[Term, set[Term]] = defaultdict(set)
        """For each class, the values that get it because the input gives them none."""

    def run(self) -> Expansion:
        """Expand the whole dataset, and return the result."""
        self.annotations.remove_from(self.output)
        self.add_acts()
        for term, shortcut in self.ontology.shortcuts.items():
            subjects, values = self.annotations.without_remarks(*self.given.column(term))
            # A second price's currency is not in the graph, only in Dataset.paired_with.
            for subject, value in self.variants.get(term, ()):
                if (subject, term, value) not in self.given and shortcut.kind == "link":
                    subjects.append(subject)
                    values.append(value)
            if subjects:
                self.expand(shortcut, subjects, values)
        self.expand_annotations()
        self.interpreter.finish()
        declare_constants(self.output, self.interpreter.constants, self.ontology)
        minted = self.interpreter.nodes.of_own_classes
        declare_classes(self.output, self.given, self.classes, self.assumed, minted, self.ontology)
        declare_concepts(self.output, self.interpreter.nodes.concepts, self.ontology)
        added = add_labels(self.output, self.dataset, self.classes, self.ontology)
        labels = relabel(self.output) if self.dataset.has_blank_nodes else {}
        added = [(labels.get(node, node), label) for node, label in added]
        return Expansion(self.output, self.hits, {new: old for old, new in labels.items()}, added)

    def add_acts(self) -> None:
        """Give an act to every document whose class has one, even if no shortcut leads to it."""
        ontology = self.ontology
        documents = defaultdict(list)
        for document in self.classes.instances(ontology.acts):
            documents[self.classes.of(document)].append(document)
        for classes, nodes in documents.items():
            for owner in ontology.most_specific(classes.intersection(ontology.acts)):
                self.interpreter.nodes.take(ontology.acts[owner], nodes, nodes, nodes)

    def expand(self, shortcut: Shortcut, subjects: list[Term], values: list[Term]) -> None:
        """Write the CRM paths for one shortcut's statements, given as parallel lists."""
        batches, misfits = sort_into_batches(
            shortcut, subjects, values, self.classes, self.ontology
        )
        self.leave_unexpanded(shortcut, misfits)
        for batch in batches:
            self.add_variants(batch)
            self.add_words(batch)
            entered = batch.values
            self.prepare_values(batch)
            self.annotations.note_destination(batch, entered, self.interpreter.run(batch))

    def add_variants(self, batch: Batch) -> None:
        """Repeat each row of a batch once for each variant that it has: see ``variants.py``."""
        if variants := self.variants.get(batch.shortcut.term):
            rows = [
                (*row, variant)
                for row in zip(batch.subjects, batch.values, strict=True)
                for variant in variants.get(row, [""])
            ]
            batch.subjects, batch.values, batch.variants = map(list, zip(*rows, strict=True))

    def add_words(self, batch: Batch) -> None:
        """Note in a batch the original wording of each value that normalisation rewrote."""
        term, entered = batch.shortcut.term, self.dataset.entered
        if term in self.rewritten:
            found = map(entered.get, zip(batch.subjects, repeat(term), batch.values))
            batch.words = {row: words for row, words in enumerate(found) if words}
        for row, variant in enumerate(batch.variants if batch.shortcut.recipe.currency_in else ()):
            if variant:
                record, amount = batch.subjects[row], batch.values[row]
                batch.words[row] = words_of_variant(variant, record, term, amount, self.dataset)

    def leave_unexpanded(self, shortcut: Shortcut, pairs: list[tuple[Term, Term]]) -> None:
        """Copy these subjects and values to the output as they are, and report each.

        They cannot be expanded to legal CRM. This way no fact is lost, and none made up.
        """
        self.output.add_pairs(shortcut.term, pairs)
        self.hits += [
            Hit("not-expanded", subject, shortcut.term, value) for subject, value in pairs
        ]

    def prepare_values(self, batch: Batch) -> None:
        """Replace text in a batch of links by named nodes, and assume any missing classes."""
        shortcut = batch.shortcut
        if shortcut.kind != "link":
            return
        if shortcut.recipe.text_node:
            nodes = self.mint_named_nodes(shortcut, sorted(set(filter(is_literal, batch.values))))
            batch.values = [nodes.get(value, value) for value in batch.values]
        unknown = filterfalse(self.classes.known.get, batch.values)
        self.assumed[shortcut.assumed_value].update(filterfalse(is_literal, unknown))

    def mint_named_nodes(self, shortcut: Shortcut, texts: list[Term]) -> dict[Term, Term]:
        """Mint one shared node for each text, with the text as its name; return them by text."""
        recipe = shortcut.recipe
        nodes = hashed_children(["<>"] * len(texts), texts, recipe.text_node or "", recipe.hash_tag)
        self.output.add_pairs(RDFS.label, zip(nodes, texts, strict=True))
        for term in self.ontology.graph.subjects_with(RECIPE.namesTextNodes, TRUE):
            self.expand(self.ontology.shortcuts[term], nodes, texts)
        return dict(zip(texts, nodes, strict=True))

    def expand_annotations(self) -> None:
        """Write each annotation's remarks on the node that stands for the annotated value.

        A remark may be a shortcut itself, which is then expanded from the value's node.
        """
        remarks: dict[Term, _Remarks] = defaultdict(lambda: defaultdict(list))
        for remark in self.annotations.place_remarks(self.output):
            remarks[remark.predicate][remark.node, remark.value].append(remark)
        for predicate, rows in sorted(remarks.items()):
            if shortcut := self.ontology.shortcuts.get(predicate):
                self.expand_remarks(shortcut, rows)
            else:
                self.output.add_pairs(predicate, rows)

    def expand_remarks(self, shortcut: Shortcut, rows: _Remarks) -> None:
        """Expand the remarks that use one shortcut, except where it may not be an annotation."""
        annotates = self.ontology.graph.objects(shortcut.term, RECIPE.annotates)
        fitting = [row for row in rows if not annotates or rows[row][0].about[1] in annotates]
        nodes, values = [node for node, _ in fitting], [value for _, value in fitting]
        self.classes.assume(nodes, GMN.Annotation)
        batches, misfits = sort_into_batches(shortcut, nodes, values, self.classes, self.ontology)
        self.leave_unexpanded(shortcut, [*misfits, *(rows.keys() - set(fitting))])
        for batch in batches:
            for row, key in enumerate(zip(batch.subjects, batch.values, strict=True)):
                batch.annotated.append(rows[key][0].about)
                said = ((each.annotation, shortcut.term, each.value) for each in rows[key])
                batch.words[row] = [w for one in said for w in self.dataset.entered.get(one, ())]
            self.prepare_values(batch)
            self.interpreter.run(batch)
