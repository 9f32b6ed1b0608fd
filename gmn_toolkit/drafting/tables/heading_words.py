"""What the words of a heading may mean."""

import difflib
import re
import tomllib
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from gmn_toolkit.rdf.namespaces import CRM
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.annotation_columns import CONCERNED
from gmn_toolkit.readers.tables.vocabulary import Vocabulary

_PREFIX_AND_CODE = re.compile(r"^[\w-]+:(?=\S)(?:[EP]\d+[a-z]?_)?")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+|£")
_SHORTEST = 3


@dataclass(frozen=True)
class Field:
    """A kind of column, such as a name or an age, as ``heading_words.toml`` describes it."""

    name: str
    words: str
    keys: Sequence[str]
    holds: str
    of: str = "person"
    vague: bool = False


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
        self._field_words = {w: f for f in self.fields.values() for w in f.words.split()}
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

    def split(self, word: str) -> list[str]:
        """Split a run-together word such as ``sellername`` or ``bocc`` in two; keep any other."""
        if word in self.role_words or self.field(word):
            return [word]
        for cut in range(1, len(word) - 1):
            head, tail = word[:cut], word[cut:]
            is_short_head = cut < _SHORTEST and len(tail) > _SHORTEST
            if tail in self._field_words and (is_short_head or head in self.role_words):
                return [head, tail]
        return [word]

    def field(self, word: str) -> Field | None:
        """Return the field that a word of a heading names, shortened or misspelt too, or None."""
        if word in self.role_words or any(word in words for words in self.lists.values()):
            return None
        known = _closest_word(word, self._field_words)
        return self._field_words[known] if known else None

    def role_word(self, word: str) -> str | None:
        """Return the known word for a role, such as "seller", that the word is or resembles."""
        if word in self.role_words:
            return word
        return _closest_word(word, sorted(self.role_words)) if len(word) > _SHORTEST + 1 else None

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
            term = self.vocabulary.properties.find(key, {})
            if key == "id" or (term and self.suits(term, record_class)):
                return key
        return None


def _closest_word(word: str, known: Iterable[str]) -> str | None:
    """Return the known word that the word equals, misspells or abbreviates, or None."""
    known = list(known)
    if word in known:
        return word
    if len(word) < _SHORTEST:
        return None
    longer = [each for each in known if each.startswith(word) and len(each) > len(word) + 2]
    near = difflib.get_close_matches(word, known, 1, 0.88) if len(word) > _SHORTEST + 1 else []
    return next(iter(near + longer), None)
