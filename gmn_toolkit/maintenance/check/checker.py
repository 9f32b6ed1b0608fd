"""``gmn ontology check``: terms → logic → recipes → shapes → samples.

Each part leaves alone whatever rests on a term that an earlier part found at fault, so that one
mistake gives one finding.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from gmn_toolkit.explanation.explainer import explain
from gmn_toolkit.maintenance.check.borrowed_definitions import difference_hits, prose_hits
from gmn_toolkit.maintenance.check.copied_shortcuts import copy_hits
from gmn_toolkit.maintenance.check.declared_rules import declared_hits
from gmn_toolkit.maintenance.check.entailments import Logic
from gmn_toolkit.maintenance.check.ineffective_shapes import slip_hits
from gmn_toolkit.maintenance.check.iri_clashes import clash_hits
from gmn_toolkit.maintenance.check.property_types import Sorts, is_text_for_a_link
from gmn_toolkit.maintenance.check.queries import query_hits
from gmn_toolkit.maintenance.check.recipe_steps import act_hits, step_hits
from gmn_toolkit.maintenance.check.recipes import readable, recipe_hits, trusted
from gmn_toolkit.maintenance.check.sample_expansion import trial_hits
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
    own = (rule for name, shapes in sources.groups.items() for rule in read_rules(shapes, name))
    criteria = Criteria(options, read_config(options.config), by_id(own))
    rules = load_rules([GROUP])
    run = _Run(sources, rules)
    findings = _explain(
        list(_demanded(run.hits, rules, sources)), rules, run.ontology, criteria.settings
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


def _demanded(hits: list[Hit], rules: Mapping[str, Rule], sources: Sources) -> Iterator[Hit]:
    """The house style binds those who write recipes. To others it is advice, or nothing."""
    borrows = sources.is_vocabulary and not has_recipes(sources.own)
    for hit in hits:
        if hit.focus in sources.supplied_terms and sources.redefines:
            continue
        if rules[hit.rule].topic != "house style" or (sources.has_shortcuts and not borrows):
            yield hit
        elif borrows and hit.rule != "recipe-missing":
            yield replace(hit, severity="warning")


def apply_shapes(file: str, graph: Graph, engine: Engine = "auto") -> list[Hit]:
    """Runs one file of the installed ``shapes/ontology``."""
    shapes = Shapes(load_turtle([HOME / "shapes" / GROUP / file]), GROUP)
    return check(graph, shapes, Ontology(Graph()), engine).hits


class _Run:
    def __init__(self, sources: Sources, rules: Mapping[str, Rule]) -> None:
        self._sources = sources
        self._rules = rules
        mentions = Mentions(sources)
        self.ontology, self.hits = readable(sources, mentions.undefined)
        self._doubted: set[Term] = set(mentions.undefined)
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
            sound = {each.term: each for each in self._trusted()}
            tried = [
                each
                for term, each in sound.items()
                if term not in known
                if sound.keys() >= {*self.ontology.graph.objects(term, RECIPE.annotates)}
            ]
            self.hits += trial_hits(sources, self.ontology, tried) if tried else ()

    def _check_ontology(self) -> None:
        sources = self._sources
        self.hits += map(sources.placed, apply_shapes("terms.ttl", sources.ontology))
        self.hits += [*difference_hits(sources), *prose_hits(sources, self.ontology)]
        self.hits += term_hits(sources, self.ontology)
        logic = Logic(sources, self.ontology)
        self.hits += logic.class_hits(self._at_fault())
        self._check_recipes()
        self.hits += logic.other_hits(self._at_fault())

    def _check_shapes(self) -> None:
        sources = self._sources
        shapes = Graph(triple for group in sources.checked_groups().values() for triple in group)
        self.hits += map(sources.placed, apply_shapes("shacl.ttl", shapes))
        ontology, sorts = self.ontology, Sorts(self.ontology)
        self.hits += shape_hits(sources)
        slips = [*query_hits(sources, ontology, sorts), *slip_hits(sources, ontology, sorts)]
        slips += declared_hits(sources, ontology, sorts, self._doubted)
        # A term at fault would make each path through it look wrong too.
        doubted = [name_of(term) for term in self._at_fault()]
        self.hits += [_graded(hit) for hit in slips if not _rests_on(hit, doubted)]

    def _check_recipes(self) -> None:
        sources, ontology = self._sources, self.ontology
        self.hits += act_hits(sources, ontology, self._at_fault())
        self.hits += recipe_hits(sources, ontology, self._trusted())
        self._note(step_hits(sources, ontology, self._trusted()))
        self._note(clash_hits(sources, ontology, self._trusted()))
        misplaced = {hit.focus or "" for hit in self.hits if hit.rule == "aspect-misplaced"}
        self.hits += copy_hits(sources, ontology, self._trusted(), misplaced)

    def _note(self, found: Iterable[tuple[Hit, list[Term]]]) -> None:
        for hit, shortcuts in found:
            self.hits.append(hit)
            self._doubted.update(shortcuts)

    def _trusted(self) -> list[Shortcut]:
        return trusted(self._sources, self.ontology, self._at_fault())

    def _at_fault(self) -> set[Term]:
        """The terms whose meaning is unsafe. The last check yields to each rule that says so."""
        grave = self._rules["sample-fails"].yields_to
        found = (hit.focus for hit in self.hits if self._rules[hit.rule].term in grave)
        return self._doubted.union(filter(None, found))


def _graded(hit: Hit) -> Hit:
    is_certain = hit.rule == "never-matches" and is_text_for_a_link(hit.details["cause"])
    return replace(hit, severity="violation") if is_certain else hit


def _rests_on(hit: Hit, names: list[str]) -> bool:
    cause = hit.details.get("cause", "")
    return hit.rule in ("never-matches", "declaration-invalid") and any(n in cause for n in names)


def _explain(
    hits: list[Hit], rules: Mapping[str, Rule], ontology: Ontology, settings: Mapping[str, Setting]
) -> list[Finding]:
    """Maintainers know terms by the names in the files, not by their labels."""
    terms = {term for hit in hits for term in (hit.focus, hit.value, *hit.details.values())}
    titles = {term: name_of(term) for term in terms if term and not is_literal(term)}
    names = Dataset(Graph(), Origins([], [], [], [], [], []), titles=titles)
    return _once_a_term(explain({GROUP: hits}, rules, names, ontology, settings))


def _once_a_term(findings: list[Finding]) -> list[Finding]:
    """A term that was deleted or renamed is one mistake, however often it is used."""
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
