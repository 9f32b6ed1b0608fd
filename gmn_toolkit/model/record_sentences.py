"""A record's view as sentences, by which a historian checks how a row was read."""

import re
from collections.abc import Iterable
from itertools import groupby

from gmn_toolkit.model.record_view import Fact, RecordView, RecordViews
from gmn_toolkit.rdf.terms import Term

_PHRASE = re.compile(r"(?:is|was|refers|borders) ")
_POSSESSIVES = {"male": "His", "female": "Her"}


def sentences(views: RecordViews, record: Term, details_of: Iterable[Term] = ()) -> list[str]:
    """Return sentences such as "Nr. 57 is a sale, dated 1441." and "Its seller is Luca, a person."

    A linked record that is among ``details_of`` is described too, in brackets after its name.
    """
    view, detailed = views.of(record), set(details_of) - {record}
    dated = views.ontology.with_aspect("enactment")
    dates = " or ".join(_value(views, fact) for fact in view.facts if fact.property in dated)
    subject = views.labels.own_name(record) or "This"
    unnamed = "" if views.labels.own_name(record) else " with no name"
    found = [f"{subject} is {_with_article(view.kind)}{unnamed}{dates and f', dated {dates}'}."]
    facts = (fact for fact in _besides_name(views, view) if fact.property not in dated)
    for label, group in groupby(facts, key=lambda fact: fact.label):
        values = [_value(views, fact, detailed) for fact in group]
        if _PHRASE.match(label):
            opening = f"{view.name if views.is_person(record) else 'It'} {label}"
        elif len(values) > 1:
            opening = f"As {_possessive(views, view).lower()} {label}, there are"
        else:
            opening = f"{_possessive(views, view)} {label} is"
        found.append(f"{opening} {'; '.join(values)}".removesuffix(".") + ".")
    return found


def _besides_name(views: RecordViews, view: RecordView) -> list[Fact]:
    """Return the facts less the one that gives the record its name."""
    names = views.ontology.with_aspect("name")
    return [f for f in view.facts if f.remarks or not (f.property in names and f.text == view.name)]


def _value(views: RecordViews, fact: Fact, detailed: Iterable[Term] = ()) -> str:
    """Return a fact's value, with a record's kind and, in brackets, what else is said of it."""
    text, details = fact.text, list(fact.remarks)
    if fact.value in views.records:
        kind = views.kind(fact.value)
        is_named = views.labels.own_name(fact.value)
        text = (
            f"{text}, {_with_article(kind)}" if is_named else f"{_with_article(kind)} with no name"
        )
    if fact.value in detailed:
        details += _besides_name(views, views.of(fact.value))
    notes = [f"entered as “{fact.entered}”"] if fact.entered else []
    notes += [f"{each.label}: {each.text}" for each in details]
    return f"{text} ({'; '.join(notes)})" if notes else text


def _possessive(views: RecordViews, view: RecordView) -> str:
    if not views.is_person(view.term):
        return "Its"
    genders = [f.text for f in view.facts if f.property in views.ontology.with_aspect("gender")]
    return _POSSESSIVES.get(genders[0], "Their") if len(genders) == 1 else "Their"


def _with_article(noun: str) -> str:
    return f"an {noun}" if noun[0] in "aeiou" else f"a {noun}"
