"""What editors fill in: the classes that records are entered in, and the fields of each."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from gmn_toolkit.model.ontology import TRUE, Ontology, Shortcut
from gmn_toolkit.rdf.namespaces import CRM, GMN, OWL, RDFS, RECIPE, SKOS
from gmn_toolkit.rdf.terms import Term, local_name

# Domains and ranges name these, but any one record is always something more exact.
_TOO_BROAD = frozenset(
    CRM[name]
    for name in (
        "E1_CRM_Entity",
        "E2_Temporal_Entity",
        "E18_Physical_Thing",
        "E39_Actor",
        "E70_Thing",
        "E71_Human-Made_Thing",
        "E72_Legal_Object",
        "E77_Persistent_Item",
    )
)
# What those stand for where no other class fits: an archive's holding, a claim that is ceded.
_ALSO_ENTERED = (CRM.E78_Curated_Holding, CRM.E30_Right)
_HINTS = {
    "text": "Text.",
    "date": "A date: 1450, 1450-03, 1450-03-25, 1450/1455-06, c. 1450, before 1450 or after 1450.",
    "decimal": "A number, with a point for decimals.",
    "count": "A whole number from 1 up.",
    "money": "A number, or a sum with its currency: 450.50, 12 l. 10 s. 6 d., 50 ducats.",
    "duration": "A number of years, or a length of time with its unit: 2.5, 18 months.",
    "age": "An age in years: 24, 12.5, c. 20.",
}
_SOURCE_DEFINITION = "A document in which this record is attested."


@dataclass(frozen=True)
class Field:
    """One property on a form, with the texts that explain it."""

    term: Term
    definition: str
    hint: str
    """What kind of value it takes."""
    shortcut: Shortcut | None
    """None for a CRM property that editors use as it is."""


@dataclass(frozen=True)
class Form:
    """A class that records are entered in, with its fields."""

    term: Term
    name: str
    fields: list[Field]
    """The one that names the record comes first."""


def forms(ontology: Ontology) -> list[Form]:
    """Return a form for each class that editors use: persons first, then in order of number."""
    classes = sorted(
        _entry_classes(ontology), key=lambda t: (t != CRM.E21_Person, natural_sort_key(t))
    )
    names = unique_names([ontology.plain_label(term) for term in classes])
    return [
        Form(term, name, _fields(term, ontology)) for term, name in zip(classes, names, strict=True)
    ]


def current_shortcuts(ontology: Ontology) -> list[Shortcut]:
    """Return the shortcuts that are not deprecated, abstract or renamed, in order of number."""
    terms = [term for term in ontology.shortcuts if is_current(term, ontology)]
    return [ontology.shortcuts[term] for term in sorted(terms, key=natural_sort_key)]


def is_current(term: Term, ontology: Ontology) -> bool:
    """Return whether the term is neither deprecated, abstract nor replaced by another."""
    marked = any((term, word, TRUE) in ontology.graph for word in (OWL.deprecated, GMN.isAbstract))
    return not marked and term not in ontology.successors


def own_classes(ontology: Ontology) -> list[Term]:
    """Return the subclasses of CRM Entity that the vocabulary or an extension adds."""
    added = (term for term in ontology.classes if term not in CRM)
    return sorted(
        (t for t in added if ontology.is_a([t], [CRM.E1_CRM_Entity])), key=natural_sort_key
    )


def definition(term: Term, ontology: Ontology) -> str:
    """Return the term's definition from the ontology, or empty text if it has none."""
    stated = ontology.text(term, RDFS.comment) or ontology.text(term, SKOS.definition)
    return stated or (_SOURCE_DEFINITION if term in ontology.with_aspect("source") else "")


def value_hint(shortcut: Shortcut, ontology: Ontology) -> str:
    """Return a sentence that tells editors what kind of value the shortcut takes."""
    if shortcut.choices:
        return f"One of: {', '.join(sorted(shortcut.choices))}."
    if shortcut.kind != "link":
        return _HINTS[shortcut.measure or shortcut.kind]
    others = ", or text" * shortcut.accepts_text + ", or a web address" * shortcut.links_outside
    return f"{_link_hint(shortcut.range, ontology)}{others}."


def natural_sort_key(term: Term) -> tuple[str, Term]:
    """Return a key that sorts terms by their numbers: P70.2 before P70.10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(6), local_name(term)), term


def unique_names(names: list[str], longest: int = 200, taken: Collection[str] = ()) -> list[str]:
    """Return the names cut to ``longest``, with ``-2``, ``-3`` added to repeated or taken ones.

    Letter case is ignored, as it is by Excel and by some disks.
    """
    used, chosen = {name.casefold() for name in taken}, []
    for name in names:
        candidate, number = name[:longest], 1
        while candidate.casefold() in used:
            number += 1
            candidate = f"{name[: longest - len(str(number)) - 1]}-{number}"
        used.add(candidate.casefold())
        chosen.append(candidate)
    return chosen


def _link_hint(classes: tuple[Term, ...], ontology: Ontology) -> str:
    """Return a phrase such as "A link to a person or a group" for a range of classes."""
    if CRM.E1_CRM_Entity in classes:
        return "A link to any record"
    if classes == (CRM.E39_Actor,):
        return "A link to a person or a group"
    # To the CRM a person is also a physical thing; not to an editor.
    also = CRM.E21_Person not in classes and ontology.is_a([CRM.E21_Person], classes)
    named = " or ".join(map(ontology.plain_label, classes))
    return f"A link to {'a person, or to ' * also}a record of class {named}"


def _entry_classes(ontology: Ontology) -> set[Term]:
    """Return the classes that get a form: our own, and the shortcuts' domains and ranges."""
    classes = {*own_classes(ontology), *_ALSO_ENTERED}
    for shortcut in current_shortcuts(ontology):
        classes.update(shortcut.domain, () if shortcut.choices else shortcut.range)
    return {t for t in (classes & ontology.classes) - _TOO_BROAD if is_current(t, ontology)}


def _fields(term: Term, ontology: Ontology) -> list[Field]:
    """Return the fields of a class's form in order: names first, internal ones last."""
    kinds = ontology.ancestors(term)
    if CRM.E39_Actor in kinds:  # To the CRM a person is also a physical thing; not to an editor.
        kinds -= {CRM.E18_Physical_Thing}
    names = ontology.with_aspect("name")
    fitting = [s for s in current_shortcuts(ontology) if not kinds.isdisjoint(s.domain)]

    def order(shortcut: Shortcut) -> tuple[bool, int]:
        """Put names first, then what is special to the class, then what wider classes have too.

        The name that any record can have leads, since Omeka takes the title from one field alone.
        """
        depth = max(len(ontology.ancestors(each)) for each in kinds.intersection(shortcut.domain))
        return (False, depth) if shortcut.term in names else (True, -depth)

    fitting.sort(key=order)
    fields = [_field(shortcut, ontology) for shortcut in fitting]
    fields += [
        Field(t, definition(t, ontology), f"{_link_hint(ontology.range(t), ontology)}.", None)
        for t in ontology.with_aspect("source")
        if t not in ontology.shortcuts
    ]
    return sorted(fields, key=lambda field: bool(field.shortcut and field.shortcut.internal))


def annotations_on(term: Term, ontology: Ontology) -> list[Field]:
    """Return the annotations, such as a stated age, that get a field beside this shortcut.

    One that fits any link to a person, as an age does, is offered for those whom a deed concerns.
    """
    graph = ontology.graph
    is_concerned = (term, RDFS.subPropertyOf, GMN.documents_person_concerned) in graph
    return [
        _field(each, ontology)
        for each in current_shortcuts(ontology)
        if (each.term, RECIPE.annotates, term) in graph
        and (is_concerned or not graph.value(each.term, RECIPE.annotatesLinksFrom))
    ]


def _field(shortcut: Shortcut, ontology: Ontology) -> Field:
    """Return the form field for a shortcut."""
    term = shortcut.term
    return Field(term, definition(term, ontology), value_hint(shortcut, ontology), shortcut)
