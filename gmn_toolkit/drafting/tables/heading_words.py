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
    name: str
    words: str
    keys: Sequence[str]
    holds: str
    of: str = "person"
    vague: bool = False


def words_of(text: str) -> list[str]:
    """``sv``, ``eth`` and ``id`` for ``svEthID``."""
    letters = unicodedata.normalize("NFKD", _PREFIX_AND_CODE.sub("", text))
    plain = re.sub(r"['’]s\b", "", "".join(c for c in letters if not unicodedata.combining(c)))
    return [word.lower() for word in _WORD.findall(plain)]


class Lexicon:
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
        """``sellername`` and ``bocc`` are two words each."""
        if word in self.role_words or self.field(word):
            return [word]
        for cut in range(1, len(word) - 1):
            head, tail = word[:cut], word[cut:]
            is_short_head = cut < _SHORTEST and len(tail) > _SHORTEST
            if tail in self._field_words and (is_short_head or head in self.role_words):
                return [head, tail]
        return [word]

    def field(self, word: str) -> Field | None:
        if word in self.role_words or any(word in words for words in self.lists.values()):
            return None
        known = _like(word, self._field_words)
        return self._field_words[known] if known else None

    def role_word(self, word: str) -> str | None:
        if word in self.role_words:
            return word
        return _like(word, sorted(self.role_words)) if len(word) > _SHORTEST + 1 else None

    def suits(self, term: Term, record_class: Term) -> bool:
        shortcut = self.ontology.shortcuts.get(term)
        return not shortcut or self.ontology.is_a([record_class], shortcut.domain)

    def role(self, word: str, record_class: Term) -> Term | None:
        """Of the roles that go by the word, the one that is most the class's own."""
        found = [t for t, words in self.roles.items() if word in words]
        found = [term for term in found if self.suits(term, record_class)]
        return min(found, key=lambda term: not self.is_own(term, record_class), default=None)

    def is_own(self, term: Term, record_class: Term) -> bool:
        return record_class in self.ontology.domain(term)

    def key(self, field: Field, record_class: Term) -> str | None:
        for key in field.keys:
            term = self.vocabulary.properties.find(key, {})
            if key == "id" or (term and self.suits(term, record_class)):
                return key
        return None


def _like(word: str, known: Iterable[str]) -> str | None:
    """The known word itself, the one that it shortens, or one with a letter's difference."""
    known = list(known)
    if word in known:
        return word
    if len(word) < _SHORTEST:
        return None
    longer = [each for each in known if each.startswith(word) and len(each) > len(word) + 2]
    near = difflib.get_close_matches(word, known, 1, 0.88) if len(word) > _SHORTEST + 1 else []
    return next(iter(near + longer), None)
