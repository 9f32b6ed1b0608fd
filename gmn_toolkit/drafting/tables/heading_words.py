"""What the words of a heading may mean."""

import difflib
import re
import tomllib
import unicodedata
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from gmn_toolkit.model.names import grammar_of
from gmn_toolkit.rdf.namespaces import CRM, PREFIXES
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.annotation_columns import CONCERNED
from gmn_toolkit.readers.tables.vocabulary import Vocabulary

_PREFIX_AND_CODE = re.compile(r"^[\w-]+:(?=\S)(?:[EP]\d+[a-z]?_)?")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+|£")
_SHORTEST = 3
_ONE_SLIP = 0.93  # Allows one letter too many or too few, in a word of seven or more.


@dataclass(frozen=True)
class Field:
    """A kind of column, such as a name or an age, as ``heading_words.toml`` describes it."""

    name: str
    keys: Sequence[str]
    holds: str
    words: str = ""
    doubtful: str = ""
    sign: str = ""
    rivals: Sequence[str] = ()
    parts: Sequence[str] = ()
    of: str = "person"
    vague: bool = False
    form: str = "{}"
    lists: str = ""


@dataclass(frozen=True)
class Relation:
    """A kind of relation between two records, as ``heading_words.toml`` describes it."""

    name: str
    key: str
    words: str = ""
    reversed: str = ""
    doubtful: str = ""


def words_of(text: str) -> list[str]:
    """Split a heading into lower-case words: ``sv``, ``eth`` and ``id`` for ``svEthID``."""
    letters = unicodedata.normalize("NFKD", _PREFIX_AND_CODE.sub("", text))
    plain = re.sub(r"['’]s\b", "", "".join(c for c in letters if not unicodedata.combining(c)))
    return [word.lower() for word in _WORD.findall(plain)]


class Lexicon:
    """The words that headings use for fields, roles and classes, in several languages."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        self.ontology = ontology = vocabulary.ontology
        data = tomllib.loads(Path(__file__).with_name("heading_words.toml").read_text("utf-8"))
        self.lists = {name: set(v.split()) for name, v in data.items() if isinstance(v, str)}
        self.fields = {name: Field(name, **about) for name, about in data["fields"].items()}
        self.genders = {
            word: gender for gender, v in data["genders"].items() for word in (gender, *v.split())
        }
        self.relations = [Relation(name, **about) for name, about in data["relations"].items()]
        self._field_words, self.letter_words = dict[str, Field](), dict[str, Field]()
        for field in self.fields.values():
            index = self.letter_words if field.of == "letter" else self._field_words
            index.update(dict.fromkeys(f"{field.words} {field.doubtful}".split(), field))
        self._given_names = grammar_of(ontology).given
        self.concerned = ontology.with_aspect(*CONCERNED)
        self.roles: dict[Term, set[str]] = {}
        for label, words in data["roles"].items():
            if term := vocabulary.properties.find(label, {}):
                self.roles[term] = {*words.split(), label.split()[-1]}
        for term, shortcut in ontology.shortcuts.items():
            if ontology.is_a(shortcut.range, [CRM.E39_Actor]) and not shortcut.accepts_text:
                own = words_of(ontology.plain_label(term))[1:]
                self.roles.setdefault(term, set(own if len(own) == 1 else ()))
        for term in self.concerned:
            self.roles[term] = self.lists["concerned"]
        self.role_words = {word for words in self.roles.values() for word in words} - {"by"}
        self.classes = {
            term: set(words_of(ontology.plain_label(term))[:1])
            for term in sorted(ontology.acts)
            if vocabulary.classes.find(ontology.plain_label(term), {})
        }
        for label, words in data["classes"].items():
            if term := vocabulary.classes.find(label, {}):
                self.classes.setdefault(term, set()).update(words.split(), [label.lower()])

        # As first words of a label, these two say too little.
        for names in self.classes.values():
            names -= {"power", "service"}

    def words(self, heading: str) -> list[str]:
        """Return a heading's words, with run-together ones such as ``sellername`` split in two."""
        return [part for word in words_of(heading) for part in self._split(word)]

    def _split(self, word: str) -> list[str]:
        """Split a word such as ``sellername``, ``svage`` or ``geburtsort``; keep any other."""
        if self.role_word(word) or self.field(word):
            return [word]
        for cut in range(1, len(word) - 1):
            head, tail = word[:cut], word[cut:]
            is_initial = cut == 1 and len(tail) > _SHORTEST
            if tail in self._field_words and (
                is_initial or self.role_word(head) or self.field(head)
            ):
                return [head, tail]
        return [word]

    def field(self, word: str) -> Field | None:
        """Return the field that a word of a heading names, or None."""
        known = _closest_word(word, self._field_words)
        return self._field_words[known] if known and word not in self.role_words else None

    def role_word(self, word: str) -> str | None:
        """Return the known word for a role, such as "seller", that the word is a form of."""
        return _closest_word(word, self.role_words)

    def has(self, list_name: str, words: Iterable[str]) -> bool:
        """Return whether one of the words, or its singular, is in the named list."""
        return any({word, word.removesuffix("s")} & self.lists[list_name] for word in words)

    def classes_named(self, words: Iterable[str]) -> list[Term]:
        """Return the classes that any of the words names, in the singular or the plural."""
        forms = {form for word in words for form in (word, word.removesuffix("s"))}
        return [term for term, names in self.classes.items() if names & forms]

    def has_given_name(self, text: str) -> bool:
        """Return whether a text begins with a known given name, as is or after a comma."""
        parts = (part.split() for part in text.split(",")[:2])
        return any(self._given_names.is_listed(words[0]) for words in parts if words)

    def unnamed_opening(self, text: str) -> str:
        """Return the first words of a text that describes a person and names nobody, or "".

        They are an article, a word such as "unnamed", or both, and so give nothing else away.
        """
        first, second, *_ = *text.split(" "), ""
        if first.lower() in self.lists["unnamed"]:
            return first
        if first.lower() not in self.lists["articles"]:
            return ""
        if second.lower() in self.lists["unnamed"]:
            return f"{first} {second}"
        return f"{first} " if second.islower() or (second and first.islower()) else ""

    def suits(self, term: Term, record_class: Term) -> bool:
        """Return whether a record of the class may have the property."""
        shortcut = self.ontology.shortcuts.get(term)
        return not shortcut or self.ontology.is_a([record_class], shortcut.domain)

    def role(self, word: str, record_class: Term) -> Term | None:
        """Return the property that a role's word means, preferring one of the class's own."""
        found = [t for t, words in self.roles.items() if word in words]
        found = [term for term in found if self.suits(term, record_class)]
        return min(found, key=lambda term: not self.is_own(term, record_class), default=None)

    def is_own(self, term: Term, record_class: Term) -> bool:
        """Return whether the property's domain names this very class."""
        return record_class in self.ontology.domain(term)

    def key(self, field: Field, record_class: Term) -> str | None:
        """Return the first of the field's mapping keys that suits the class, or None."""
        for key in field.keys:
            term = self.vocabulary.properties.find(key, PREFIXES)
            if key == "id" or (term and self.suits(term, record_class)):
                return key
        return None


def _closest_word(word: str, known: Collection[str]) -> str | None:
    """Return the known word of which this is a copy, a plural or a misspelling, or None."""
    for form in (word, word.removesuffix("s")):
        if form in known:
            return form
    return next(iter(difflib.get_close_matches(word, known, 1, _ONE_SLIP)), None)
