"""Guesses which records a row holds, and which columns are about each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from gmn_toolkit.drafting.tables.column_guesses import ColumnGuess, guess_column
from gmn_toolkit.drafting.tables.column_samples import Sample
from gmn_toolkit.drafting.tables.heading_words import Lexicon, words_of
from gmn_toolkit.rdf.namespaces import CRM, GMN
from gmn_toolkit.rdf.terms import Term

PERSON = CRM.E21_Person
_NAMING = {"name", "given", "family", "id"}
_OF_THE_CONCERNED = {"age", "provenance"}


@dataclass(eq=False)
class RecordGuess:
    """A record that each row seems to hold, with the columns that are about it."""

    record_class: Term
    role: Term | None = None
    """How the row's main record leads to it."""
    word: str = ""
    tag: str = ""
    clues: list[ColumnGuess] = field(default_factory=list)

    def has(self, *fields: str) -> bool:
        """Return whether one of the record's columns holds any of the named fields."""
        return any(clue.field.name in fields for clue in self.clues)

    def distance(self, clue: ColumnGuess) -> int:
        """Return how far a column is from the nearest of the record's own columns."""
        return min(abs(own.sample.index - clue.sample.index) for own in self.clues)


def guess_records(samples: Sequence[Sample], name: str, lexicon: Lexicon) -> list[RecordGuess]:
    """Return the records that a row seems to hold, the main one first; nothing if none is seen.

    ``name`` is that of the file and the sheet, which may say what the rows are.
    """
    clues = [clue for sample in samples if (clue := guess_column(sample, lexicon))]
    words = words_of(name)
    record_class = _main_class(clues, words, lexicon)
    if record_class == PERSON and (pair := _relation(samples, clues, words, lexicon)):
        return pair
    main, others = RecordGuess(record_class), list[RecordGuess]()
    previous = None
    counts = Counter(clue.field.name for clue in clues if not (clue.role or clue.tag))
    for clue in clues:
        if clue.field.of == "document" or not (clue.role or clue.tag):
            owner = _owner_by_position(
                clue, main, others, previous, counts[clue.field.name] > 1, lexicon
            )
        else:
            owner = _owner_by_heading(clue, main, others, lexicon)
        if owner:
            owner.clues.append(clue)
        previous = owner
    others = _merged(others)
    _assign_roles(main, others, lexicon)
    if not main.has("id") and (ids := _unique_uuids(samples, others)):
        main.clues.insert(0, ColumnGuess(ids, lexicon.fields["id"]))
    linked = [guess for guess in others if guess.role]
    is_known = main.has(*_NAMING) if record_class == PERSON else bool(main.clues)
    return [main, *linked] if is_known or (linked and record_class != PERSON) else []


def _main_class(clues: Sequence[ColumnGuess], words: Sequence[str], lexicon: Lexicon) -> Term:
    """Guess the class of a row's main record, from the file's name and the headings' roles."""
    scores: Counter[Term] = Counter()
    for term, names in lexicon.classes.items():
        scores[term] += 3 * any(word in names or word.rstrip("s") in names for word in words)
    roles = {clue.role for clue in clues if clue.role} - lexicon.lists["concerned"]
    for role, names in lexicon.roles.items():
        for term in lexicon.ontology.domain(role) if names & roles else ():
            is_exact = lexicon.ontology.plain_label(role).split()[-1] in roles
            scores[term] += (term in lexicon.classes and term != PERSON) * (1 + is_exact)
    best, score = max(scores.items(), key=lambda pair: pair[1], default=(PERSON, 0))
    fields = {clue.field.name for clue in clues}
    if score:
        return best
    is_dated = bool(fields & {"date", "year"}) and not fields & {"birth", "death"}
    return GMN.E31_1_Contract if is_dated and (fields & {"amount", "title"} or roles) else PERSON


def _relation(
    samples: Sequence[Sample], clues: Sequence[ColumnGuess], words: Sequence[str], lexicon: Lexicon
) -> list[RecordGuess]:
    """Return two linked persons if each row just relates two ids, as in a table of fathers.

    Return nothing for any other table.
    """
    ids = [sample for sample in samples if sample.has_uuids]
    ids = ids or [clue.sample for clue in clues if clue.field.name == "id"]
    own = [clue for clue in clues if not (clue.role or clue.tag) and clue.field.of == "person"]
    is_named_so = any(lexicon.role(word, PERSON) for word in words)
    harmless = ("id", "name", "patronymic") if is_named_so else ("id",)
    if len(ids) != 2 or any(clue.field.name not in harmless for clue in own):
        return []
    said = [*words, *words_of(ids[1].heading), *words_of(ids[0].heading)]
    role = next(filter(None, (lexicon.role(word, PERSON) for word in said)), None)
    if role is None:
        return []
    hints = lexicon.roles[role] | lexicon.lists["target"]
    source, target = sorted(ids, key=lambda s: not hints.isdisjoint(words_of(s.heading)))
    word = lexicon.ontology.plain_label(role).split()[-1]
    return [
        RecordGuess(PERSON, clues=[ColumnGuess(source, lexicon.fields["id"])]),
        RecordGuess(PERSON, role, word, clues=[ColumnGuess(target, lexicon.fields["id"])]),
    ]


def _owner_by_position(
    clue: ColumnGuess,
    main: RecordGuess,
    others: list[RecordGuess],
    previous: RecordGuess | None,
    is_repeated: bool,
    lexicon: Lexicon,
) -> RecordGuess | None:
    """Return the record that a column belongs to when its heading names no party, or None.

    The guess goes by the column before it, and may add a new person to ``others``.
    """
    name = clue.field.name
    if clue.field.of == "document":
        is_of_another = clue.role or (clue.tag and name != "amount")
        return None if main.record_class == PERSON or is_of_another else main
    if main.record_class == PERSON or clue.field.of == "any" or name == "id":
        return previous if is_repeated and previous and not previous.has(name) else main
    concerned = next((guess for guess in others if guess.role in lexicon.concerned), None)
    if name in _OF_THE_CONCERNED and not is_repeated:
        follows = previous if previous and previous is not main and not previous.role else None
        if owner := concerned or follows:
            return owner
    elif previous and previous is not main and not previous.has(name):
        is_second_name = name in _NAMING and previous.has("name") and name != "family"
        if not is_second_name:
            return previous
    others.append(RecordGuess(PERSON))
    return others[-1]


def _owner_by_heading(
    clue: ColumnGuess, main: RecordGuess, others: list[RecordGuess], lexicon: Lexicon
) -> RecordGuess | None:
    """Return the party that a heading names by role or tag, adding it to ``others`` if new.

    Return None if the main record's class has no such role.
    """
    role = lexicon.role(clue.role, main.record_class) if clue.role else None
    if clue.role and not role:
        return None
    for guess in reversed(others):
        same_tag = guess.tag == clue.tag
        if same_tag and (guess.role == role or (clue.tag.isalpha() and not (role and guess.role))):
            if clue.field.name == "name" and guess.has("name"):
                break
            guess.role, guess.word = guess.role or role, guess.word or clue.role or ""
            return guess
    others.append(RecordGuess(PERSON, role, clue.role or "", clue.tag))
    return others[-1]


def _merged(guesses: list[RecordGuess]) -> list[RecordGuess]:
    """Return the parties, with those known only by an initial merged into the ones it fits.

    ``sGender`` goes with the nearest of ``sellerName`` and ``svName``.
    """
    kept = [guess for guess in guesses if guess.has("name", "given", "family") or guess.role]
    for guess in guesses:
        if guess in kept:
            continue
        whole = [k for k in kept if guess.tag and (k.word or k.tag).startswith(guess.tag)]
        for clue in guess.clues if whole else ():
            min(whole, key=lambda k: k.distance(clue)).clues.append(clue)
        if not whole and guess.has(*_OF_THE_CONCERNED) and (len(guess.clues) > 1 or not guess.tag):
            kept.append(guess)
    return kept


def _assign_roles(main: RecordGuess, others: list[RecordGuess], lexicon: Lexicon) -> None:
    """Give each party that has no role yet a fitting one of the main record's unused roles."""
    free = [
        term
        for term in lexicon.roles
        if lexicon.is_own(term, main.record_class) and all(g.role != term for g in others)
    ]
    if main.record_class == PERSON:
        return
    for guess in sorted(others, key=lambda guess: not guess.has(*_OF_THE_CONCERNED)):
        if guess.role:
            continue
        fitting = [
            term
            for term in free
            if (term in lexicon.concerned and (guess.has(*_OF_THE_CONCERNED) or not guess.tag))
            or (guess.tag and any(word.startswith(guess.tag) for word in lexicon.roles[term]))
        ]
        is_concerned = guess.has(*_OF_THE_CONCERNED)
        fitting.sort(key=lambda term: (term in lexicon.concerned) != is_concerned)
        if fitting:
            guess.role = fitting[0]
            free.remove(guess.role)
        elif guess.has("gender", "occupation", "age") or not guess.tag:
            guess.role = lexicon.vocabulary.properties.find("documents referenced person", {})


def _unique_uuids(samples: Sequence[Sample], others: Sequence[RecordGuess]) -> Sample | None:
    """Return the only column with a different UUID in each row that no party uses, or None."""
    taken = {clue.sample.index for guess in others for clue in guess.clues}
    found = [
        sample
        for sample in samples
        if sample.has_uuids and sample.index not in taken
        if len(set(sample.values)) == len(sample.cells)
    ]
    return found[0] if len(found) == 1 else None
