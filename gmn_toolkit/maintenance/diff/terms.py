"""Compares the terms. A changed statement that no comparison explains is reported as it is."""

from collections.abc import Iterator
from dataclasses import replace

from gmn_toolkit.maintenance.diff.canonical_statements import (
    NAMELESS,
    Description,
    Statements,
    changed_predicates,
    describe_change,
    is_wording,
)
from gmn_toolkit.maintenance.diff.changes import Change
from gmn_toolkit.maintenance.diff.recipes import RECIPE_WORDS, act_changes, recipe_changes
from gmn_toolkit.maintenance.diff.sides import Side
from gmn_toolkit.model.ontology import TRUE, Ontology, Shortcut
from gmn_toolkit.model.recipes import Recipe
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, GMN, OWL, RDF, RDFS, RECIPE, XSD, prefixed
from gmn_toolkit.rdf.terms import Term, is_blank, is_literal

_RETIREMENT = (OWL.deprecated, DCTERMS.isReplacedBy)
_SHORTCUT_WORDS = RECIPE_WORDS | {
    *(RDFS.domain, RDFS.range, GMN.choice, GMN.isInternalOnly),
    *(RECIPE.assumesSubject, RECIPE.assumesValue),
}
_WIDER_DATATYPES = {
    XSD.positiveInteger: (XSD.nonNegativeInteger, XSD.integer, XSD.decimal),
    XSD.nonNegativeInteger: (XSD.integer, XSD.decimal),
    XSD.integer: (XSD.decimal,),
    **dict.fromkeys((XSD.date, XSD.gYearMonth, XSD.gYear), (GMN.Date,)),
}
_ANNOTATIONS = (
    *(GMN.aspect, GMN.knownAspect, GMN.linksOutside, OWL.deprecated),
    *(GMN.tie, GMN.tieRole, GMN.tieCounterpart, GMN.tieKind),
)
_MACHINERY = (CRM, GMN, OWL, RDF, RDFS, RECIPE)


def term_changes(old: Side, new: Side) -> Iterator[Change]:
    """Yield each change to a term of the ontology, with its file and line."""
    before, after = (Statements(side.ontology.graph).all() for side in (old, new))
    # What neither side's own files describe has only been lent to them.
    written = {NAMELESS, *old.own.subjects(), *new.own.subjects()}
    for term in sorted((before.keys() | after.keys()) & written):
        was, now = before.get(term, {}), after.get(term, {})
        is_header = term in (old.header, new.header)
        for change in _TermComparison(
            term, was, now, old.ontology, new.ontology, is_header
        ).changes():
            edited = [word for word in change.words if was.get(word) != now.get(word)]
            words = (*edited, *change.words)
            side = new if now and change.rule != "term-removed" else old
            yield replace(change, words=words, source=side.locate(term, words))


class _TermComparison:
    """The comparison of one term's old and new definitions."""

    def __init__(
        self,
        term: Term,
        was: Description,
        now: Description,
        old: Ontology,
        new: Ontology,
        is_header: bool,
    ) -> None:
        self.term, self.was, self.now, self.old, self.new = term, was, now, old, new
        self.is_header = is_header
        self.understood: set[Term] = set()
        """The predicates whose meaning has been compared."""

    def changes(self) -> Iterator[Change]:
        """Yield the term's addition or removal, or else each change to its definition."""
        defined = (RDF.type in self.was, RDF.type in self.now)
        if defined == (True, False) and not self.is_header:
            yield Change("term-removed", self.term)
        elif not self.was and defined[1] and not self.is_header:
            yield Change("term-added", self.term, self.kind())
        else:
            found = [*self.deprecation_changes(), *self.property_changes(), *self.class_changes()]
            yield from found
            yield from self.unexplained_changes(found)

    def kind(self) -> str:
        """Return what to call a new term: shortcut, class, property, former name or term."""
        term, new = self.term, self.new
        if term in new.successors:
            return f"former name of {prefixed(new.successors[term])}"
        kinds = {"shortcut": new.shortcuts, "class": new.classes, "property": new.properties}
        return next((kind for kind, terms in kinds.items() if term in terms), "term")

    def deprecation_changes(self) -> Iterator[Change]:
        """Yield a change if the term has become deprecated."""
        term, old, new = self.term, self.old, self.new
        if not _is_retired(term, old) and _is_retired(term, new):
            successor = new.successors.get(term)
            detail = (
                f"It is read as {prefixed(successor)}." if successor else "It has no successor."
            )
            yield Change("term-deprecated", term, detail, _RETIREMENT)

    def property_changes(self) -> Iterator[Change]:
        """Yield the changes to the term as a property or shortcut.

        A former name is judged by the shortcut that is read in its place.
        """
        term, old, new = self.term, self.old, self.new
        was, now = (o.shortcuts.get(o.successors.get(term, term)) for o in (old, new))
        if term in old.successors:
            former = old.successors[term]
            if new.successors.get(former, former) == new.successors.get(term):
                self.understood.add(DCTERMS.isReplacedBy)
                return  # What has changed is reported for the successor.
        if was and now:
            self.understood |= _SHORTCUT_WORDS | {DCTERMS.isReplacedBy}
            if term in new.successors:  # Nothing else that it says about itself is used.
                self.understood |= self.was.keys() - self.now.keys()
            yield from self.shortcut_changes(was, now)
        elif was:
            self.understood |= _SHORTCUT_WORDS
            yield Change("recipe-changed", term, "It is no longer expanded.", _RETIREMENT)
        elif term in old.properties:
            self.understood |= {RDFS.domain, RDFS.range}
            yield from self.domain_or_range_changes("domain", old.domain(term), new.domain(term))
            yield from self.domain_or_range_changes("range", old.range(term), new.range(term))

    def shortcut_changes(self, was: Shortcut, now: Shortcut) -> Iterator[Change]:
        """Yield the changes to a shortcut's domain, range, recipe, privacy and allowed values."""
        term = self.term
        yield from self.domain_or_range_changes("domain", was.domain, now.domain)
        yield from self.domain_or_range_changes("range", was.range, now.range)
        yield from recipe_changes(
            term, self.with_present_names(was.recipe), self.with_present_names(now.recipe)
        )
        for end, word, classes, before, after in (
            ("value", RECIPE.assumesValue, RDFS.range, was.assumed_value, now.assumed_value),
            (
                "subject",
                RECIPE.assumesSubject,
                RDFS.domain,
                was.assumed_subject,
                now.assumed_subject,
            ),
        ):
            # Where the class only follows a wider or narrower range, that change is reported.
            read = Ontology.range if classes == RDFS.range else Ontology.domain
            is_own = {*read(self.old, was.term)} == {*read(self.new, now.term)}
            if before != after and (is_own or self.was.get(word) != self.now.get(word)):
                name = prefixed(after) if after else "record of no class"
                detail = f"A {end} with no class of its own now becomes a {name}."
                yield Change("recipe-changed", term, detail, (word, classes))
        if was.internal != now.internal:
            detail = "withheld" if now.internal else "published"
            yield Change("privacy-changed", term, detail, (GMN.isInternalOnly,))
        if was.single != now.single:
            rule = "values-restricted" if now.single else "values-widened"
            detail = "only one value" if now.single else "several values"
            yield Change(rule, term, detail, (RDF.type,))
        if was.choices != now.choices:
            kept = was.choices and was.choices.items() <= now.choices.items()
            rule = "values-widened" if kept or not now.choices else "values-restricted"
            words = ", ".join(f"{w} ({prefixed(v)})" for w, v in sorted(now.choices.items()))
            yield Change(rule, term, words or "any value of its range", (GMN.choice,))

    def with_present_names(self, recipe: Recipe) -> Recipe:
        """Return the recipe with the shortcuts that it names under their present names."""
        present = self.new.successors
        party, relation = recipe.on_behalf_of, recipe.named_by
        return replace(
            recipe,
            on_behalf_of=party and present.get(party, party),
            named_by=relation and present.get(relation, relation),
        )

    def domain_or_range_changes(
        self, end: str, was: tuple[Term, ...], now: tuple[Term, ...]
    ) -> Iterator[Change]:
        """Yield a change if the domain or range (``end`` says which) was widened or narrowed."""
        word = RDFS[end]
        # The toolkit reads one domain and one range, each a class or a union.
        for ontology, terms in ((self.old, was), (self.new, now)):
            if len(ontology.graph.objects(self.term, word)) > 1 or any(map(is_blank, terms)):
                self.understood.discard(word)
                return
        if not (kept := _is_within(was, now, self.new)) or not _is_within(now, was, self.new):
            names = (" or ".join(map(prefixed, terms)) or "anything" for terms in (was, now))
            rule = f"{end}-{'widened' if kept else 'narrowed'}"
            yield Change(rule, self.term, "from {} to {}".format(*names), (word,))

    def class_changes(self) -> Iterator[Change]:
        """Yield the changes to a class's act and superclasses."""
        term, old, new = self.term, self.old, self.new
        if term not in old.classes:
            return
        self.understood.add(RECIPE.act)
        yield from act_changes(term, old.acts.get(term), new.acts.get(term))
        word = RDFS.subClassOf
        was, now = (set(ontology.graph.objects(term, word)) for ontology in (old, new))
        if was != now and not any(map(is_blank, was | now)):
            self.understood.add(word)
            for rule, classes in (
                ("superclass-removed", was - new.ancestors(term)),
                ("superclass-added", now - old.ancestors(term)),
            ):
                if classes:
                    yield Change(rule, term, " or ".join(map(prefixed, sorted(classes))), (word,))

    def unexplained_changes(self, found: list[Change]) -> Iterator[Change]:
        """Yield a change for each edited predicate that the changes ``found`` do not explain."""
        explained = {word for change in found for word in change.words}
        for word in changed_predicates(self.was, self.now):
            rule = self.rule_for(word)
            if word == RDF.type:  # Only the number of values is compared by its meaning.
                edited = self.was.get(word, frozenset()) ^ self.now.get(word, frozenset())
                rule = None if word in explained and len(edited) == 1 else rule
            elif word in explained or (found and rule == "restated"):
                rule = None
            if rule:
                yield Change(rule, self.term, describe_change(self.was, self.now, word), (word,))

    def rule_for(self, word: Term) -> str | None:
        """Return the kind of change that an edit to this predicate is; None if it is none."""
        if self.is_header and word in (OWL.versionInfo, OWL.versionIRI, RDF.type):
            return None
        if word == RDFS.label and self.term in self.old.shortcuts:
            return "label-changed"
        if is_wording(word):
            return "wording-changed"
        if word in self.understood:
            return "restated"
        values = [v for o in (self.old, self.new) for v in o.graph.objects(self.term, word)]
        if word in _ANNOTATIONS:
            return "annotation-changed"
        if word != NAMELESS and not any(word in space for space in _MACHINERY):
            return "wording-changed" if all(map(is_literal, values)) else "annotation-changed"
        if (self.term, RDF.type, RECIPE.Step) in self.new.graph:
            return "step-changed"
        return "statement-changed"


def _is_retired(term: Term, ontology: Ontology) -> bool:
    """Return whether the term is deprecated or replaced."""
    return term in ontology.successors or (term, OWL.deprecated, TRUE) in ontology.graph


def _is_within(inner: tuple[Term, ...], outer: tuple[Term, ...], ontology: Ontology) -> bool:
    """Return whether ``outer`` allows all that ``inner`` does. An empty tuple allows anything."""

    def fits(term: Term) -> bool:
        is_datatype = term in XSD or term in (GMN.Date, RDF.langString)
        wider = (RDFS.Literal, *_WIDER_DATATYPES.get(term, ())) if is_datatype else ()
        return ontology.is_a([term, *wider], outer)

    return not outer or (bool(inner) and all(map(fits, inner)))
