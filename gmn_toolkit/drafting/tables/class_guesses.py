"""Guesses the class of a table's rows, or the candidates where the evidence does not decide."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from gmn_toolkit.drafting.tables.column_guesses import NAMES, PERSON, ColumnGuess
from gmn_toolkit.drafting.tables.column_samples import Sample
from gmn_toolkit.drafting.tables.heading_words import Lexicon, words_of
from gmn_toolkit.rdf.namespaces import CRM, GMN
from gmn_toolkit.rdf.terms import Term

DOCUMENT, CONTRACT = CRM.E31_Document, GMN.E31_1_Contract
_OF_A_LIFE = {"birth", "death", "earliest", "latest", "birth_place", "death_place", "viaf"}
_OF_A_PERSON = {"gender", "occupation", "given", "patronymic", "albergo"}
# A table's name counts for more than one role, and for less than two.
_NAME, _ROLE, _COMMON_ROLE = 3, 2, 1


class ClassGuess(NamedTuple):
    """The class of a table's rows if the evidence decides it, and else the candidates."""

    sure: Term | None
    candidates: Sequence[Term] = ()


def guess_class(
    samples: Sequence[Sample], clues: Sequence[ColumnGuess], name: Sequence[str], lexicon: Lexicon
) -> ClassGuess:
    """Guess the class of a row's main record. ``name`` has the words of the file and the sheet."""
    own = [clue for clue in clues if not clue.names_party]
    named = lexicon.classes_named(name)
    headings = [word for sample in samples for word in lexicon.words(sample.heading)]
    if listed := _listed_class(own, named, len(samples), lexicon):
        return ClassGuess(listed)
    scores = _scores(clues, named, lexicon)
    kinds = _kinds(samples, lexicon)
    if len(kinds) == 1:
        scores[kinds[0]] += _NAME
    elif kinds and scores[PERSON] < _NAME:
        are_contracts = all(lexicon.ontology.is_a([kind], [CONTRACT]) for kind in kinds)
        return ClassGuess(CONTRACT if are_contracts else DOCUMENT)
    ranked = [term for term, score in scores.most_common() if score]
    best, second, *_ = *(scores[term] for term in ranked), 0, 0
    is_of_things = lexicon.has("things", [*name, *headings])
    if best >= _ROLE and best > second:
        return ClassGuess(ranked[0])
    if best < _ROLE:
        if general := _general_document(clues, [*name, *headings], named, lexicon):
            return ClassGuess(general)
        if _are_persons(clues, lexicon, is_of_things=is_of_things):
            return ClassGuess(PERSON)
    return ClassGuess(None, list(dict.fromkeys([*ranked[:3], PERSON, CRM.E53_Place, DOCUMENT])))


def _listed_class(
    own: Sequence[ColumnGuess], named: Sequence[Term], width: int, lexicon: Lexicon
) -> Term | None:
    """Return the class of a table that just lists places, occupations or the like, or None."""
    fields = {clue.field.name: clue for clue in own}
    name = fields.get("name")
    if (
        any(PERSON in clue.classes for clue in own)
        or fields.keys() & {*_OF_A_LIFE, "gender", "given", "family", "age", "amount"}
        or (name and name.sample.names_persons(lexicon))
    ):
        return None
    for field in lexicon.fields.values():
        term = lexicon.vocabulary.classes.find(field.lists, {}) if field.lists else None
        column = fields.get(field.name)
        if not term or (name and column and field.name != "place"):
            continue
        others = fields.keys() - {field.name, "id", "geonames", "note", "description"}
        is_alone = column and not (others or column.is_doubtful) and width <= len(own) + 1
        is_said = term in named or (field.name == "place" and "geonames" in fields)
        if (is_said and name) or (column and column.sample.is_distinct and (is_said or is_alone)):
            return term
    return None


def _scores(clues: Sequence[ColumnGuess], named: Sequence[Term], lexicon: Lexicon) -> Counter[Term]:
    """Weigh the evidence for persons and for each kind of document."""
    kinds = [term for term in lexicon.classes if term in lexicon.ontology.acts and term != CONTRACT]
    scores = Counter({term: _NAME for term in named if term in kinds or term == PERSON})
    # In "Sale date" and "Will ID" the heading names the class.
    about_all = (c for c in clues if c.field.name in ("id", "date", "amount") and not c.names_party)
    scores.update({term: _COMMON_ROLE for c in about_all for term in c.classes if term in kinds})
    words = {clue.role for clue in clues if clue.role} - lexicon.lists["concerned"]
    for role, names in lexicon.roles.items():
        if found := names & words:
            weight = _ROLE if found - lexicon.lists["common"] else _COMMON_ROLE
            scores.update({term: weight for term in kinds if lexicon.is_own(role, term)})
    for term in scores.keys() - {PERSON, *named}:
        # Common roles alone, such as an owner and a holder, never decide.
        own = {
            w for role, names in lexicon.roles.items() if lexicon.is_own(role, term) for w in names
        }
        if not (own & words) - lexicon.lists["common"]:
            scores[term] = _COMMON_ROLE
    fields = {clue.field.name for clue in clues if not clue.names_party}
    if fields & _OF_A_LIFE and fields & {*NAMES, "id"}:
        scores[PERSON] += _NAME
    return scores


def _kinds(samples: Sequence[Sample], lexicon: Lexicon) -> list[Term]:
    """Return the classes of document that a column such as "Type of deed" names.

    A value that names none counts as a contract of no special class.
    """
    passed_over = lexicon.lists["filler"] | lexicon.lists["document"] | lexicon.lists["deed"]
    for sample in samples:
        words = set(lexicon.words(sample.heading)) - passed_over
        if len(words) == 1 and lexicon.has("kind", words):
            found = [lexicon.classes_named(words_of(value)) for value in set(sample.values)]
            if any(term in lexicon.ontology.acts for terms in found for term in terms):
                return sorted({term for terms in found for term in terms or [CONTRACT]})
    return []


def _general_document(
    clues: Sequence[ColumnGuess], words: Sequence[str], named: Sequence[Term], lexicon: Lexicon
) -> Term | None:
    """Return Contract or Document if the rows are such, of no known kind; else None."""
    fields = {c.field.name for c in clues if not (c.names_party or c.is_doubtful)}
    roles = {clue.role for clue in clues if clue.role}
    if fields & {*NAMES, "gender", "occupation"}:
        return None
    has_notary = lexicon.has("notary", roles)
    is_deed = has_notary or lexicon.has("deed", words) or CONTRACT in named
    if is_deed and DOCUMENT not in named and fields & {"date", "year", "title"}:
        return CONTRACT
    has_author = any(lexicon.role(role, DOCUMENT) for role in roles)
    is_said = DOCUMENT in named or has_author or lexicon.has("document", words)
    return DOCUMENT if is_said and "title" in fields else None


def _are_persons(clues: Sequence[ColumnGuess], lexicon: Lexicon, *, is_of_things: bool) -> bool:
    """Return whether the columns show that each row is about one person."""
    own = [clue for clue in clues if not clue.names_party and clue.sample.values]
    if any(clue.role and lexicon.role(clue.role, PERSON) for clue in clues):
        return True
    if any(clue.field.name in _OF_A_PERSON or PERSON in clue.classes for clue in own):
        return True
    names = (clue.sample for clue in own if clue.field.name == "name")
    return not is_of_things and any(sample.names_persons(lexicon) for sample in names)
