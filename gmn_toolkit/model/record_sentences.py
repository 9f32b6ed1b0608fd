"""A record's view as sentences, by which a historian checks how a row was read."""

import re
from collections.abc import Collection, Container, Iterable, Sequence

from gmn_toolkit.model.record_view import Fact, RecordViews, is_phrase
from gmn_toolkit.rdf.terms import Term, Triple, is_literal

_MOST_WORDS_UNQUOTED = 6
_POSSESSIVES = {"male": "His", "female": "Her"}
# "The person sold" and "the seller's guarantor" are not the document's own.
_TAKES_THE = re.compile(r"person |\w+['’]s ")
# The noun of a label that takes the plural: "object" in "object of lease".
_HEAD_NOUN = re.compile(r"^person\b|\w+(?= (?:of|in|for|from|to|with) |$)")


def sentences(
    views: RecordViews,
    record: Term,
    details_of: Iterable[Term] = (),
    among: Container[Triple] | None = None,
) -> list[str]:
    """Return sentences such as "Nr. 57 is a sale, dated 1441." and "Its seller is Luca, a person."

    A linked record that is among ``details_of`` is described too, in brackets after its name. If
    ``among`` is given, only those statements are told, such as the ones from one row.
    """
    facts = _facts_besides_name(views, record, among)
    details = {each: _facts_besides_name(views, each, among) for each in set(details_of) - {record}}
    dated = views.ontology.with_aspect("enactment")
    dates = " or ".join(_value(views, fact) for fact in facts if fact.property in dated)
    name, kind = views.labels.own_name(record), _with_article(views.kind(record))
    if dates:
        found = [f"{name or 'This'} is {kind}, dated {dates}."]
    else:
        found = [f"{name} is {kind}." if name else f"This is {kind} with no name."]
    values: dict[str, list[str]] = {}
    for fact in facts:
        if fact.property not in dated:
            text = _value(views, fact, details.pop(fact.value, ()))
            values.setdefault(fact.label, []).append(text)
    for label, texts in values.items():
        opening = _opening(views, record, label, is_plural=len(texts) > 1)
        sentence = f"{opening} {_listed(texts)}"
        found.append(sentence if sentence.endswith((".", ".”")) else f"{sentence}.")
    return found


def _facts_besides_name(
    views: RecordViews, record: Term, among: Container[Triple] | None
) -> list[Fact]:
    """Return a record's facts, less the one that gives it its name."""
    view = views.of(record)
    return [
        fact
        for fact in view.facts
        if among is None or (record, fact.property, fact.value) in among
        if fact.remarks or not (fact.property in views.labels.naming and fact.text == view.name)
    ]


def _opening(views: RecordViews, record: Term, label: str, *, is_plural: bool) -> str:
    """Return the words before a value: "Its seller is", "Her children are", "It borders with"."""
    if is_phrase(label):
        return f"{views.name(record) if views.is_person(record) else 'It'} {label}"
    owner = "The" if _TAKES_THE.match(label) else _possessive(views, record)
    if is_plural:
        return f"{owner} {_HEAD_NOUN.sub(lambda noun: _plural(noun[0]), label, count=1)} are"
    return f"{owner} {label} is"


def _value(views: RecordViews, fact: Fact, details: Collection[Fact] = ()) -> str:
    """Return a fact's value, with a record's kind and, in brackets, what else is said of it."""
    text = fact.text
    if is_literal(fact.value) and len(text.split()) > _MOST_WORDS_UNQUOTED:
        text = f"“{text}”"
    elif fact.value in views.records:
        kind = _with_article(views.kind(fact.value))
        text = f"{text}, {kind}" if views.labels.own_name(fact.value) else f"{kind} with no name"
    notes = [f"entered as “{fact.entered}”"] if fact.entered else []
    for each in (*fact.remarks, *details):
        entered = f", entered as “{each.entered}”" if each.entered else ""
        notes.append(f"{each.label}: {each.text}{entered}")
    return f"{text} ({'; '.join(notes)})" if notes else text


def _possessive(views: RecordViews, record: Term) -> str:
    """Return "Its" for a thing, and "His", "Her" or "Their" for a person."""
    if not views.is_person(record):
        return "Its"
    gendered = views.ontology.with_aspect("gender")
    genders = [fact.text for fact in views.of(record).facts if fact.property in gendered]
    return _POSSESSIVES.get(genders[0], "Their") if len(genders) == 1 else "Their"


def _listed(texts: Sequence[str]) -> str:
    """Return "a, b and c", with semicolons if the texts have commas of their own."""
    *others, last = texts
    if any("," in text for text in others):
        return f"{'; '.join(others)}; and {last}"
    return f"{', '.join(others)} and {last}" if others else last


def _plural(noun: str) -> str:
    """Return the plural of an English noun. One that looks plural already is kept."""
    if noun.endswith("child"):
        return f"{noun}ren"
    if noun.endswith(("ss", "x", "ch", "sh")):
        return f"{noun}es"
    return re.sub("(?<=[^aeiou])y$", "ie", noun).removesuffix("s") + "s"


def _with_article(noun: str) -> str:
    """Return the noun after "a" or "an"."""
    return f"an {noun}" if noun[0] in "aeiou" else f"a {noun}"
