"""Runs the checks in order: terms, logic, recipes, shapes, and samples of each shortcut.

Each check skips whatever depends on a term that an earlier one found faulty, so that one mistake
gives one finding.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from gmn_toolkit.explanation.explainer import explain
from gmn_toolkit.maintenance.check.borrowed_definitions import difference_hits, prose_hits
from gmn_toolkit.maintenance.check.copied_shortcuts import copy_hits
from gmn_toolkit.maintenance.check.declared_rules import declared_hits
from gmn_toolkit.maintenance.check.entailments import LogicCheck
from gmn_toolkit.maintenance.check.ineffective_shapes import ineffective_shape_hits
from gmn_toolkit.maintenance.check.iri_clashes import clash_hits
from gmn_toolkit.maintenance.check.property_types import Sorts, is_text_for_a_link
from gmn_toolkit.maintenance.check.queries import query_hits
from gmn_toolkit.maintenance.check.recipe_steps import act_hits, step_hits
from gmn_toolkit.maintenance.check.recipes import readable_ontology, recipe_hits, sound_shortcuts
from gmn_toolkit.maintenance.check.sample_expansion import sample_hits
from gmn_toolkit.maintenance.check.shapes import shape_hits
from gmn_toolkit.maintenance.check.source_files import Sources, name_of
from gmn_toolkit.maintenance.check.term_references import Mentions
from gmn_toolkit.maintenance.check.terms import term_hits
from gmn_toolkit.model.config import Setting, read_config
from gmn_toolkit.model.dataset import Dataset, Origins
from gmn_toolkit.model.findings import Finding, Hit
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.model.options import Engine, Options
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.rules import Rule, by_id, load_rules, read_rules
from gmn_toolkit.pipeline.conclusion import Criteria
from gmn_toolkit.pipeline.vocabulary.merging import has_recipes
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RECIPE
from gmn_toolkit.rdf.terms import Term, is_literal
from gmn_toolkit.rdf.turtle import load_turtle
from gmn_toolkit.system.resources import HOME
from gmn_toolkit.validation.shapes import Shapes
from gmn_toolkit.validation.validator import check

GROUP = "ontology"
# After one of these, the output shapes cannot be trusted to run.
_UNRUNNABLE = (
    "term-undefined",
    "shape-invalid",
    "path-invalid",
    "pattern-invalid",
    "query-invalid",
)


def check_ontology(sources: Sources, options: Options) -> Outcome:
    """Check the ontology and shape files, and return the outcome with its findings."""
    own = (rule for name, shapes in sources.groups.items() for rule in read_rules(shapes, name))
    criteria = Criteria(options, read_config(options.config), by_id(own))
    rules = load_rules([GROUP])
    run = _CheckRun(sources, rules)
    findings = _explain(
        list(_applicable_hits(run.hits, rules, sources)), rules, run.ontology, criteria.settings
    )
    return Outcome(
        command="ontology check",
        inputs=list(dict.fromkeys(d.name for d in sources.documents if not d.is_supplied)),
        findings=findings,
        rules=rules,
        ontology=run.ontology,
        fail_on=options.fail_on,
        settings=criteria.settings,
        comparison=criteria.compare(findings),
        extra={"supplied": [d.name for d in sources.documents if d.is_supplied]},
    )


def _applicable_hits(hits: list[Hit], rules: Mapping[str, Rule], sources: Sources) -> Iterator[Hit]:
    """Yield the hits that apply to these files, with house style relaxed where it does not bind.

    House style binds those who write recipes. For a vocabulary that borrows the toolkit's recipes
    it gives warnings, and for an ontology with no shortcuts it gives nothing.
    """
    borrows = sources.is_vocabulary and not has_recipes(sources.own)
    for hit in hits:
        if hit.focus in sources.supplied_terms and sources.redefines:
            continue
        if rules[hit.rule].topic != "house style" or (sources.has_shortcuts and not borrows):
            yield hit
        elif borrows and hit.rule != "recipe-missing":
            yield replace(hit, severity="warning")


def apply_shapes(file: str, graph: Graph, engine: Engine = "auto") -> list[Hit]:
    """Return the hits of one file of the installed ``shapes/ontology/`` on the graph."""
    shapes = Shapes(load_turtle([HOME / "shapes" / GROUP / file]), GROUP)
    return check(graph, shapes, Ontology(Graph()), engine).hits


class _CheckRun:
    """One run of all the checks. Making it runs them, and ``hits`` holds the result."""

    def __init__(self, sources: Sources, rules: Mapping[str, Rule]) -> None:
        self._sources = sources
        self._rules = rules
        mentions = Mentions(sources)
        self.ontology, self.hits = readable_ontology(sources, mentions.undefined)
        self._faulty: set[Term] = set(mentions.undefined)
        self.hits += mentions.hits()
        if any(not (each.group or each.is_supplied) for each in sources.documents):
            self._check_ontology()
        if sources.checked_groups():
            self._check_shapes()
        output_shapes = {
            document.name for document in sources.documents if document.group == "cidoc"
        }
        if not any(
            hit.rule in _UNRUNNABLE and hit.source and hit.source.file in output_shapes
            for hit in self.hits
        ):
            known = set() if "cidoc" in sources.checked_groups() else sources.supplied_terms
            sound = {each.term: each for each in self._sound_shortcuts()}
            tried = [
                each
                for term, each in sound.items()
                if term not in known
                if sound.keys() >= {*self.ontology.graph.objects(term, RECIPE.annotates)}
            ]
            self.hits += sample_hits(sources, self.ontology, tried) if tried else ()

    def _check_ontology(self) -> None:
        """Add the hits on terms, on logic and on recipes."""
        sources = self._sources
        self.hits += map(sources.placed, apply_shapes("terms.ttl", sources.ontology))
        self.hits += [*difference_hits(sources), *prose_hits(sources, self.ontology)]
        self.hits += term_hits(sources, self.ontology)
        logic = LogicCheck(sources, self.ontology)
        self.hits += logic.class_hits(self._faulty_terms())
        self._check_recipes()
        self.hits += logic.property_hits(self._faulty_terms())

    def _check_shapes(self) -> None:
        """Add the hits on shapes: invalid SHACL, incomplete rules, and rules that cannot work."""
        sources = self._sources
        shapes = Graph(triple for group in sources.checked_groups().values() for triple in group)
        self.hits += map(sources.placed, apply_shapes("shacl.ttl", shapes))
        ontology, sorts = self.ontology, Sorts(self.ontology)
        self.hits += shape_hits(sources)
        mistakes = [
            *query_hits(sources, ontology, sorts),
            *ineffective_shape_hits(sources, ontology, sorts),
        ]
        mistakes += declared_hits(sources, ontology, sorts, self._faulty)
        # A term at fault would make each path through it look wrong too.
        faulty = [name_of(term) for term in self._faulty_terms()]
        self.hits += [_raised_if_certain(hit) for hit in mistakes if not _is_caused_by(hit, faulty)]

    def _check_recipes(self) -> None:
        """Add the hits on recipes: broken ones, illegal steps, IRI clashes and copies."""
        sources, ontology = self._sources, self.ontology
        self.hits += act_hits(sources, ontology, self._faulty_terms())
        self.hits += recipe_hits(sources, ontology, self._sound_shortcuts())
        self._add_and_mark_faulty(step_hits(sources, ontology, self._sound_shortcuts()))
        self._add_and_mark_faulty(clash_hits(sources, ontology, self._sound_shortcuts()))
        misplaced = {hit.focus or "" for hit in self.hits if hit.rule == "aspect-misplaced"}
        self.hits += copy_hits(sources, ontology, self._sound_shortcuts(), misplaced)

    def _add_and_mark_faulty(self, found: Iterable[tuple[Hit, list[Term]]]) -> None:
        """Add each hit, and mark the shortcuts that it concerns as faulty."""
        for hit, shortcuts in found:
            self.hits.append(hit)
            self._faulty.update(shortcuts)

    def _sound_shortcuts(self) -> list[Shortcut]:
        """Return the shortcuts that depend on no term found faulty so far."""
        return sound_shortcuts(self._sources, self.ontology, self._faulty_terms())

    def _faulty_terms(self) -> set[Term]:
        """Return the terms whose meaning cannot be relied on, given the hits so far.

        The rules that count are those to which ``sample-fails`` yields in ``shapes/ontology/``.
        """
        serious_rules = self._rules["sample-fails"].yields_to
        found = (hit.focus for hit in self.hits if self._rules[hit.rule].term in serious_rules)
        return self._faulty.union(filter(None, found))


def _raised_if_certain(hit: Hit) -> Hit:
    """Return the hit, raised to a violation if it says that a pattern takes text for a link."""
    is_certain = hit.rule == "never-matches" and is_text_for_a_link(hit.details["cause"])
    return replace(hit, severity="violation") if is_certain else hit


def _is_caused_by(hit: Hit, names: list[str]) -> bool:
    """Return whether a hit on a path or pattern names one of these faulty terms as its cause."""
    cause = hit.details.get("cause", "")
    return hit.rule in ("never-matches", "declaration-invalid") and any(n in cause for n in names)


def _explain(
    hits: list[Hit], rules: Mapping[str, Rule], ontology: Ontology, settings: Mapping[str, Setting]
) -> list[Finding]:
    """Return the hits as findings that call terms by their Turtle names, as maintainers do."""
    terms = {term for hit in hits for term in (hit.focus, hit.value, *hit.details.values())}
    titles = {term: name_of(term) for term in terms if term and not is_literal(term)}
    names = Dataset(Graph(), Origins([], [], [], [], [], []), titles=titles)
    return _merge_undefined_terms(explain({GROUP: hits}, rules, names, ontology, settings))


def _merge_undefined_terms(findings: list[Finding]) -> list[Finding]:
    """Return the findings with those on one undefined term merged into one that lists its users."""
    groups = defaultdict(list)
    for number, finding in enumerate(findings):
        groups[finding.value if finding.rule == "term-undefined" else number].append(finding)
    merged = []
    for first, *others in groups.values():
        users = sorted({other.record or "" for other in others} - {first.record})
        named = ", ".join(users[:3]) + (f" and {len(users) - 3} more" if users[3:] else "")
        also = f" It is also used by {named}." if users else ""
        merged.append(replace(first, problem=first.problem + also))
    return merged
