"""What one column seems to hold, and about whom."""

from dataclasses import dataclass

from gmn_toolkit.drafting.tables.column_samples import Sample
from gmn_toolkit.drafting.tables.heading_words import Field, Lexicon, words_of
from gmn_toolkit.history.quantities import Unit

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
    """What else tells the record from others: the ``sv`` of ``svAge``, the 2 of ``Witness 2``."""
    limit: str | None = None
    currency: Unit | None = None
    initial: str | None = None
    """The letter of a currency, as in ``pL``."""


def guess_column(sample: Sample, lexicon: Lexicon) -> ColumnGuess | None:
    """Guess what a column holds; None unless its whole heading is understood and its cells fit."""
    words = [part for word in words_of(sample.heading) for part in lexicon.split(word)]
    if len(words) == 2 and words[0] == "p" and len(words[1]) == 1:
        price = ColumnGuess(sample, lexicon.fields["amount"], initial=words[1])
        return price if sample.mostly(lambda v: v.replace(".", "").isdigit()) else None
    if len(words) == 1 and words[0] in lexicon.lists["serial"]:
        is_serial = sample.mostly(str.isdigit) and len(set(sample.values)) == len(sample.cells)
        return ColumnGuess(sample, lexicon.fields["id"]) if is_serial else None
    clue = _guess_from_words(words, sample, lexicon)
    if clue is None:
        return None
    title = words_of(sample.title)
    if title and len(title) <= _LONGEST_GROUP_TITLE and not (clue.role or clue.tag):
        clue.role = next(filter(None, map(lexicon.role_word, title)), None)
        if clue.role:
            clue.tag = "".join(filter(str.isdigit, title))
        elif clue.field.of == "person" and lexicon.lists["document"].isdisjoint(title):
            clue.tag = "_".join(title)
    return clue if sample.holds(clue.field.holds, lexicon) else None


def _guess_from_words(words: list[str], sample: Sample, lexicon: Lexicon) -> ColumnGuess | None:
    """Read a heading's words as field, role, tag, limit and currency; None if they do not fit."""
    lists, currencies = lexicon.lists, lexicon.ontology.units.currencies
    fields: list[Field] = []
    clue, tags = ColumnGuess(sample, lexicon.fields["name"]), []
    for position, word in enumerate(words):
        is_initial = position == 0 and len(word) == 1 and len(words) > 1
        if (len(word) > 2 or word == "£") and (currency := currencies.named(word)):
            clue.currency = currency
        elif word in lists["after"] | lists["before"]:
            clue.limit = "after" if word in lists["after"] else "before"
        elif field := lexicon.field(word):
            fields.append(field)
        elif (word in lists["filler"] and not is_initial) or word in lists["document"]:
            continue
        elif role := lexicon.role_word(word):
            if clue.role and {role, clue.role} - lists["concerned"]:
                return None
            clue.role = role
        elif len(word) <= _LONGEST_TAG:
            tags.append(word)
        elif not any(
            word.rstrip("s") in names or word in names for names in lexicon.classes.values()
        ):
            return None
    clue.tag = "".join(tags)
    return _with_field(clue, fields, lexicon)


def _with_field(clue: ColumnGuess, fields: list[Field], lexicon: Lexicon) -> ColumnGuess | None:
    """Return the guess with one field chosen from those in the heading, or None if none fits.

    A role by itself, such as "Seller", heads names or ids.
    """
    sample = clue.sample
    precise = {field.name: field for field in fields if not field.vague}
    if len(precise) > 1 or (clue.limit and not fields):
        return None
    if precise or fields:
        clue.field = next(iter(precise.values()), fields[0])
    elif clue.currency:
        clue.field = lexicon.fields["amount"]
    elif not clue.role:
        return None
    elif sample.has_uuids or sample.mostly(lambda v: " " not in v and v[-1].isdigit()):
        clue.field = lexicon.fields["id"]
    is_odd = (clue.limit and clue.field.holds != "date") or (
        clue.currency and clue.field.holds != "amount"
    )
    return None if is_odd else clue
