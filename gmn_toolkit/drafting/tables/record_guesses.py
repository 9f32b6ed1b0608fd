"""Guesses which records a row holds, and which columns are about each."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from gmn_toolkit.drafting.tables.column_guesses import (
    NAMES,
    PERSON,
    ColumnGuess,
    guess_letter_column,
)
from gmn_toolkit.drafting.tables.column_samples import Sample
from gmn_toolkit.drafting.tables.heading_words import Lexicon
from gmn_toolkit.rdf.namespaces import CRM
from gmn_toolkit.rdf.terms import Term

_OF_THE_CONCERNED = ("age", "provenance")


@dataclass(eq=False)
class RecordGuess:
    """A record that each row seems to hold, with the columns that are about it."""

    record_class: Term
    role: Term | None = None
    """How the row's main record leads to it."""
    word: str = ""
    tag: str = ""
    clues: list[ColumnGuess] = field(default_factory=list)
    possible_roles: Sequence[Term] = ()
    """What to ask about, if the role is only that the document refers to the person."""

    def has(self, *fields: str) -> bool:
        """Return whether one of the record's columns holds any of the named fields."""
        return any(clue.field.name in fields for clue in self.clues)

    def distance(self, clue: ColumnGuess) -> int:
        """Return how far a column is from the nearest of the record's own columns."""
        return min(abs(own.sample.index - clue.sample.index) for own in self.clues)


def guess_records(
    samples: Sequence[Sample], clues: Sequence[ColumnGuess], record_class: Term, lexicon: Lexicon
) -> list[RecordGuess]:
    """Return the records of a row of this class, the main one first; nothing if no column fits."""
    clues = [replace(clue) for clue in clues]  # Each candidate class adjusts its own copies.
    if record_class == PERSON:
        return _person_and_kin(clues, lexicon)
    if lexicon.ontology.is_a([record_class], [CRM.E31_Document]):
        return _document_and_parties(samples, clues, record_class, lexicon)
    return _listed_record(clues, record_class, lexicon)


def _listed_record(
    clues: Sequence[ColumnGuess], record_class: Term, lexicon: Lexicon
) -> list[RecordGuess]:
    """Return the one record in a row of a list of places, occupations or the like."""
    label = lexicon.ontology.plain_label(record_class)
    own = [clue for clue in clues if not clue.names_party]
    names = [c for c in own if c.field.name == "name"] or [c for c in own if c.field.lists == label]
    if not names:
        return []
    about = ("any", "place") if record_class == CRM.E53_Place else ("any",)
    name = ColumnGuess(names[0].sample, lexicon.fields["name"])
    return [RecordGuess(record_class, clues=[name, *(c for c in own if c.field.of in about)])]


def _person_and_kin(clues: Sequence[ColumnGuess], lexicon: Lexicon) -> list[RecordGuess]:
    """Return the person whom a row is about, and the kin that it names."""
    main, others = RecordGuess(PERSON), list[RecordGuess]()
    counts = Counter(clue.field.name for clue in clues if not clue.names_party)
    previous = None
    for clue in clues:
        owner = None
        if clue.is_of_document or set(clue.classes) - {PERSON}:
            pass
        elif clue.field.of not in ("person", "any"):
            if clue.field.holds == "date" and not clue.names_party:
                main.clues.append(replace(clue, field=lexicon.fields["earliest"], is_doubtful=True))
        elif clue.names_party:
            owner = _owner_by_heading(clue, main, others, lexicon)
        else:
            is_repeated = counts[clue.field.name] > 1
            owner = (
                previous if is_repeated and previous and not previous.has(clue.field.name) else main
            )
        if owner:
            owner.clues.append(clue)
        previous = owner
    kin = [guess for guess in others if guess.role and guess.has(*NAMES, "id")]
    if main.has(*NAMES):
        return [main, *kin]
    # A register of marriages or baptisms has no column for "the" person, but a couple or a child.
    spouses = [guess for guess in kin if guess.role == lexicon.role("spouse", PERSON)]
    children = [guess for guess in kin if guess.role == lexicon.role("child", PERSON)]
    if len(spouses) == 2:
        spouses[0].clues += [clue for clue in main.clues if clue.field.name == "marriage"]
        return spouses
    if len(children) == 1 and len(kin) > 1:
        return [*children, *(guess for guess in kin if guess not in children + spouses)]
    return [main, *kin] if main.has("id") else []


def _document_and_parties(
    samples: Sequence[Sample], clues: Sequence[ColumnGuess], record_class: Term, lexicon: Lexicon
) -> list[RecordGuess]:
    """Return the document that a row is about, and its parties."""
    main, others = RecordGuess(record_class), list[RecordGuess]()
    clues = list(_read_for_document(samples, clues, record_class, lexicon))
    counts = Counter(clue.field.name for clue in clues if not clue.names_party)
    previous = None
    for clue in clues:
        owner: RecordGuess | None
        if clue.field.of not in ("person", "any"):
            owner = None if clue.names_party or clue.field.of == "place" else main
        elif clue.names_party:
            owner = _owner_by_heading(clue, main, others, lexicon)
        else:
            party = previous if previous is not main else None
            owner = _owner_by_position(clue, main, others, party, counts, lexicon)
        if owner:
            owner.clues.append(clue)
        previous = owner
    others = _merged(others)
    _assign_roles(main, others, lexicon)
    parties = [guess for guess in others if guess.role]
    return [main, *parties] if main.clues or parties else []


def _read_for_document(
    samples: Sequence[Sample], clues: Sequence[ColumnGuess], record_class: Term, lexicon: Lexicon
) -> Iterator[ColumnGuess]:
    """Yield the guesses about the columns, as they stand once the document's class is known."""
    by_index = {clue.sample.index: clue for clue in clues}
    is_letter = lexicon.key(lexicon.fields["origin"], record_class)
    for sample in samples:
        clue = (is_letter and guess_letter_column(sample, lexicon)) or by_index.get(sample.index)
        if not clue:
            continue
        if PERSON in clue.classes:
            clue.tag = clue.tag or ("" if clue.role else "person")
        elif not all(lexicon.ontology.is_a([record_class], [term]) for term in clue.classes):
            continue  # "Dowry date" in a table of wills is about another document.
        elif (clue.classes or clue.is_of_document) and clue.field.of == "person":
            continue
        # A source's place may be where it was printed, or where it is kept.
        clue.is_doubtful |= clue.field.name == "place" and record_class == CRM.E31_Document
        yield clue


def _owner_by_position(
    clue: ColumnGuess,
    main: RecordGuess,
    others: list[RecordGuess],
    previous: RecordGuess | None,
    counts: Counter[str],
    lexicon: Lexicon,
) -> RecordGuess | None:
    """Return the record that a column belongs to when its heading names no party, or None.

    ``previous`` is the party of the column before it, and ``counts`` says how often each field
    comes. A new person may be added to ``others``.
    """
    name = clue.field.name
    is_repeated = counts[name] > 1
    if previous and (previous.has(name) or (name in ("name", "given") and previous.has("name"))):
        previous = None
    if previous and is_repeated:
        return previous
    if clue.field.of == "any":
        return main
    if name in (*_OF_THE_CONCERNED, "gender") and not is_repeated:
        concerned = next((guess for guess in others if guess.role in lexicon.concerned), None)
        if concerned := concerned or next((g for g in others if not (g.role or g.tag)), None):
            return concerned
    has_concerned = any(lexicon.is_own(term, main.record_class) for term in lexicon.concerned)
    if previous and not previous.role:
        return previous
    if name in NAMES or (
        has_concerned and counts["age"] and name in (*_OF_THE_CONCERNED, "gender")
    ):
        others.append(RecordGuess(PERSON))
        return others[-1]
    # After "Seller" and "Buyer", a lone "Occupation" may be about either.
    parties = [g for g in others if not lexicon.suits(g.role or "", CRM.E31_Document)]
    clue.is_doubtful |= parties != [previous] or (has_concerned and name != "occupation")
    return previous


def _owner_by_heading(
    clue: ColumnGuess, main: RecordGuess, others: list[RecordGuess], lexicon: Lexicon
) -> RecordGuess:
    """Return the party that a heading names by role or tag, adding it to ``others`` if new."""
    word = clue.role or ""
    role = lexicon.role(word, main.record_class)
    for guess in reversed(others):
        # "Vendor" and "Seller" are one party, but "Husband" and "Wife" are two.
        is_same = guess.word == word or (
            role and guess.role == role and main.record_class != PERSON
        )
        if guess.tag == clue.tag and (
            is_same or (clue.tag.isalpha() and not (word and guess.word))
        ):
            if clue.field.name == "name" and guess.has("name"):
                break
            guess.role, guess.word = guess.role or role, guess.word or word
            return guess
    others.append(RecordGuess(PERSON, role, word, clue.tag))
    return others[-1]


def _merged(guesses: list[RecordGuess]) -> list[RecordGuess]:
    """Return the parties, with those known only by an initial merged into the ones it fits.

    ``sGender`` goes with the nearest of ``sellerName`` and ``svName``.
    """
    kept = [guess for guess in guesses if guess.has(*NAMES) or guess.word]
    for guess in guesses:
        if guess in kept:
            continue
        whole = [k for k in kept if guess.tag and (k.word or k.tag).startswith(guess.tag)]
        for clue in guess.clues if whole else ():
            min(whole, key=lambda k: k.distance(clue)).clues.append(clue)
        if not whole and guess.has("age") and not guess.tag:
            kept.append(guess)
    return kept


def _assign_roles(main: RecordGuess, others: list[RecordGuess], lexicon: Lexicon) -> None:
    """Give each party with no role the one unused role that fits it.

    If none or several do, the document just refers to the person, and the role is a question.
    """
    free = [
        term
        for term in lexicon.roles
        if lexicon.is_own(term, main.record_class) and all(g.role != term for g in others)
    ]
    for guess in [guess for guess in others if not guess.role]:
        words = {w for w in lexicon.lists["shortened"] if guess.tag and w.startswith(guess.tag)}
        fitting = [term for term in free if words & lexicon.roles[term]]
        if not guess.word and not fitting and guess.has("age"):
            fitting = [term for term in free if term in lexicon.concerned]
        names = [clue.sample for clue in guess.clues if clue.field.name in NAMES]
        # "insName" may be the insured, unless another column has that party.
        is_open = "insured" in words and len(free) > 1
        if len(fitting) == 1 and not is_open:
            guess.role = fitting[0]
            free.remove(guess.role)
        elif (
            guess.word
            or fitting
            or guess.has("gender", "occupation", "given")
            or any(sample.names_persons(lexicon) for sample in names)
        ):
            guess.role = lexicon.vocabulary.properties.find("documents referenced person", {})
            guess.possible_roles = free  # Later parties take their roles out of this list.
