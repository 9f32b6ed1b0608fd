"""What one column seems to hold, and about whom."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from gmn_toolkit.drafting.tables.column_samples import Sample
from gmn_toolkit.drafting.tables.heading_words import Field, Lexicon, words_of
from gmn_toolkit.history.quantities import Unit
from gmn_toolkit.rdf.namespaces import CRM
from gmn_toolkit.rdf.terms import Term

PERSON = CRM.E21_Person
NAMES = ("name", "given", "family")
_LONGEST_TAG = 3
_LONGEST_GROUP_TITLE = 3


@dataclass
class ColumnGuess:
    """A guess about one column: which field it holds, and of which party."""

    sample: Sample
    field: Field
    role: str | None = None
    """A word such as ``venditore``."""
    tag: str = ""
    """What else tells the record from others: the ``h`` of ``hName``, the 2 of ``Witness 2``."""
    limit: str | None = None
    unit: Unit | None = None
    """The currency or the unit of time that the heading names."""
    initial: str | None = None
    """The letter of a currency, as in ``pL``."""
    classes: tuple[Term, ...] = ()
    """The classes that the heading names, as ``Sale date`` and ``Person ID`` do."""
    is_of_document: bool = False
    """Whether the heading says "document" or "deed"."""
    is_doubtful: bool = False

    @property
    def names_party(self) -> bool:
        """Return whether the heading says whom the column is about."""
        return bool(self.role or self.tag)


def guess_columns(samples: Sequence[Sample], lexicon: Lexicon) -> list[ColumnGuess]:
    """Return a guess for each column whose whole heading is understood and whose cells fit it."""
    return [clue for sample in samples if (clue := _guess_column(sample, lexicon))]


def guess_letter_column(sample: Sample, lexicon: Lexicon) -> ColumnGuess | None:
    """Guess at a heading such as ``From``, which in a table of letters is a place or a person."""
    words = [w for w in lexicon.words(sample.heading) if w not in lexicon.lists["filler"]]
    others = [word for word in words if lexicon.field(word) != lexicon.fields["place"]]
    end = lexicon.letter_words.get(others[0]) if len(others) == 1 else None
    if not end or not sample.holds(end.holds, lexicon):
        return None
    if sample.names_persons(lexicon):
        role = "sender" if end.name == "origin" else "recipient"
        return ColumnGuess(sample, lexicon.fields["name"], role)
    # The table of given names is far from whole, so "From" over long names may still be persons.
    may_be_persons = words in (["from"], ["to"], ["source"]) and sample.mostly(lambda v: " " in v)
    return None if may_be_persons else ColumnGuess(sample, end)


def _guess_column(sample: Sample, lexicon: Lexicon) -> ColumnGuess | None:
    """Guess what a column holds; None unless its whole heading is understood and its cells fit."""
    words = lexicon.words(sample.heading)
    if len(words) == 2 and words[0] == "p" and len(words[1]) == 1:
        price = ColumnGuess(sample, lexicon.fields["amount"], initial=words[1])
        return price if sample.mostly(lambda value: value[0].isdigit()) else None
    if len(words) == 1 and words[0] in lexicon.lists["serial"]:
        is_serial = sample.mostly(str.isdigit) and len(set(sample.values)) == len(sample.cells)
        return ColumnGuess(sample, lexicon.fields["id"]) if is_serial else None
    clue = _guess_from_words(words, sample, lexicon)
    if clue is None:
        return None
    title = words_of(sample.title)
    if title and len(title) <= _LONGEST_GROUP_TITLE and not clue.names_party:
        clue.role = next(filter(None, map(lexicon.role_word, title)), None)
        is_of_document = lexicon.has("document", title) or lexicon.has("deed", title)
        if clue.role:
            clue.tag = "".join(filter(str.isdigit, title))
        elif clue.field.of == "person" and not is_of_document:
            clue.tag = "_".join(title)
    # A list of nodes for a network often has the names as its ids.
    is_named_id = words == ["id"] and sample.is_distinct
    return clue if is_named_id or sample.holds(clue.field.holds, lexicon) else None


def _guess_from_words(words: list[str], sample: Sample, lexicon: Lexicon) -> ColumnGuess | None:
    """Read a heading's words as field, role, tag, limit and unit; None if they do not fit."""
    lists, units = lexicon.lists, lexicon.ontology.units
    fields: dict[str, Field] = {}
    clue = ColumnGuess(sample, lexicon.fields["name"])
    is_term = any(lexicon.field(word) == lexicon.fields["term"] for word in words)
    for position, word in enumerate(words):
        is_initial = position == 0 and len(word) == 1 and len(words) > 1
        unit = (units.time.words if is_term else units.currencies).named(word)
        if unit and (len(word) > 2 or word == "£" or (position and word in ("fl", "dc"))):
            clue.unit = unit
        elif word in lists["after"] | lists["before"]:
            clue.limit = "after" if word in lists["after"] else "before"
        elif known := lexicon.field(word):
            fields[word] = known
        elif word in lists["filler"] and not is_initial:
            continue
        elif word in lists["document"] | lists["deed"]:
            clue.is_of_document = True
        elif role := lexicon.role_word(word):
            if clue.role and {role, clue.role} - lists["concerned"]:
                return None
            clue.role = role
        elif classes := lexicon.classes_named([word]):
            clue.classes += tuple(classes)
        elif len(word) <= _LONGEST_TAG or word in lists["party"]:
            clue.tag += word
        else:
            return None
    return _with_field(clue, fields, lexicon)


def _with_field(
    clue: ColumnGuess, fields: dict[str, Field], lexicon: Lexicon
) -> ColumnGuess | None:
    """Return the guess with its field, given the field of each word; None if there is no one."""
    chosen = _one_field(list(fields.values()), lexicon) if fields else _implied(clue, lexicon)
    if not chosen or (clue.limit and chosen.holds != "date"):
        return None
    if clue.unit and chosen.holds not in ("amount", "term"):
        return None
    clue.field = chosen
    own = {word.removesuffix("s") for word, known in fields.items() if known == chosen}
    if own and own <= {word.removesuffix("s") for word in chosen.doubtful.split()}:
        sign = re.compile(chosen.sign or "(?!)", re.IGNORECASE)
        clue.is_doubtful = clue.sample.share(sign.search) < 0.5
    return clue


def _one_field(fields: Sequence[Field], lexicon: Lexicon) -> Field | None:
    """Return the field that a heading's fields make together, or None if they make none."""
    precise = {each.name for each in fields if not each.vague}
    if precise & {"viaf", "geonames"}:
        precise.discard("id")
    if len(precise) > 1:
        chosen = next((f for f in lexicon.fields.values() if set(f.parts) == precise), None)
    else:
        chosen = lexicon.fields[precise.pop()] if precise else fields[0]
    # "Name" goes with words and "date" with dates: "Last date" is no family name.
    is_date = bool(chosen and chosen.holds == "date")
    return chosen if all((f.holds == "date") == is_date for f in fields if f.vague) else None


def _implied(clue: ColumnGuess, lexicon: Lexicon) -> Field | None:
    """Return the field of a heading that names none: "Lire" heads sums, and "Seller" names or ids.

    Bare numbers under a role are no ids, since "Witnesses" may count them.
    """
    if clue.unit:
        return lexicon.fields["amount"]
    if not (clue.role or clue.tag in lexicon.lists["party"] or clue.classes == (PERSON,)):
        return None
    has_codes = clue.sample.mostly(re.compile(r"[^\W\d]\S*[0-9]").fullmatch)
    return lexicon.fields["id" if has_codes or clue.sample.has_uuids else "name"]
