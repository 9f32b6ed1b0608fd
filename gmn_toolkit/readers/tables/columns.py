"""What each column holds, going by its heading."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.identifiers import legal_language
from gmn_toolkit.rdf.namespaces import prefixed
from gmn_toolkit.rdf.terms import Term
from gmn_toolkit.readers.tables.privacy_words import has_standard_mark, split_mark
from gmn_toolkit.readers.tables.vocabulary import Vocabulary, folded

Role: TypeAlias = Literal[
    "id", "omeka id", "class", "public", "private", "property", "ignored", "unknown"
]

_ROLE_HEADINGS: dict[Role, tuple[str, ...]] = {
    "id": ("id", "@id"),
    "omeka id": ("o:id", "internal id"),
    "class": ("class", "@type", "rdf:type", "o:resource_class", "resource class"),
    "public": ("o:is_public", "is public", "visibility", "public", "publish", "pubblico"),
    "ignored": ("resource template", "resource type", "resource name"),
}
_ROLES = {folded(name): role for role, names in _ROLE_HEADINGS.items() for name in names}
# Listed by name, so that a misspelt o:is_public is reported and does not publish private rows.
_BOOKKEEPING = re.compile(
    r"o:(resource_template|resource_class/|resource\b|owner|item|media|primary_media|site|asset"
    r"|thumbnail|created|modified|title|is_open|ingester|renderer|source|filename|size|sha256"
    r"|storage_id|original_url|alt_text|lang|position)|o-module-|thumbnail_display_urls",
    re.IGNORECASE,
)
_SUFFIX = re.compile(
    r"(?:@(?P<language>[\w-]+)|\^\^(?P<datatype>[^\s\[§@]+)"
    r"|(?:\[|§)(?P<visibility>private|public)\]?)\Z",
    re.IGNORECASE,
)
_SUFFIXES = re.compile(r"(?: ?(?:@[\w-]+|\^\^\S+))+\Z")
_AROUND_A_SWITCH = re.compile(
    r"(?:o\W|is|keep|row|record|resource|item|flag|y/n|yes/no|[\W_])*", re.IGNORECASE
)
# Matched against a heading's words. "Notary public" and "notaio pubblico" are no switches.
_ENDS_IN_A_SWITCH = re.compile(
    r"(?P<prefix>.*?)(?:(?P<private>\bis ?private|(?<=[:/.#]) ?private)"
    r"|\b(?P<public>(?:is ?)?(?<!notary )(?<!notaries )public|publish|visibility)"
    r"|(?<![a-z] )\bpubblico)"
    r"\W*(?:(?:flag|y/n|yes/no|1/0|0/1|true/false)\W*)?"
)
_NOTE_IN_BRACKETS = re.compile(r".*\w.*[\[(] ?\w+ ?[\])]\W*")
_BETWEEN_WORDS = re.compile(r"(?<=[a-z])(?=[A-Z])|[_-]")
_LONGEST_HEADING = 400


@dataclass(frozen=True)
class Column:
    """What a heading says about its column: its role, its property and its privacy."""

    role: Role
    name: str
    """The heading without its suffixes."""
    term: Term = ""
    language: str | None = None
    datatype: str | None = None
    private: bool = False
    public: bool = False
    """It ends in ``[public]``."""
    suggested_heading: str | None = None
    """For a heading that is unknown as written, and seems to hold a mark: how to write it."""
    is_doubtful_switch: bool = False
    """The heading ends in a switch after words that may give it another sense."""


class Headings:
    """The parser of column headings."""

    def __init__(self, vocabulary: Vocabulary, prefixes: Mapping[str, str]) -> None:
        self.vocabulary = vocabulary
        self.prefixes = prefixes

    def columns(self, cells: Sequence[str]) -> list[Column]:
        """Parse a row of headings. Beside an Omeka id, a column "url" is ignored."""
        columns = [self.column(cell) for cell in cells]
        if any(column.role == "omeka id" for column in columns):
            return [
                replace(column, role="ignored") if folded(column.name) == "url" else column
                for column in columns
            ]
        return columns

    def count(self, cells: Sequence[str]) -> int:
        """Return how many different known headings the row has.

        The address of an unknown property does not count, since it may be just a value.
        """
        columns = [self.column(cell) for cell in cells if cell]
        return len(
            {
                (column.role, column.term)
                for column in columns
                if column.role not in ("unknown", "ignored", "private")
                and not self._is_foreign(column)
            }
        )

    def column(self, heading: str) -> Column:
        """Parse one heading, with any mark of privacy in it.

        In doubt a heading is private. Only in a term's own name is a word such as "private" no
        mark.
        """
        column = self._as_written(heading)
        if column.role in ("unknown", "ignored") or self._is_foreign(column):
            column = _switch(column.name) or column
        if column.role == "private":
            return column
        name, is_marked = split_mark(heading)
        if not is_marked or (column.role == "ignored" and not heading.startswith("#")):
            return column
        if column.role == "unknown" and _AROUND_A_SWITCH.fullmatch(name):
            return Column("private", column.name, private=True, suggested_heading="is public")
        if column.role in ("property", "omeka id") and split_mark(column.name).private:
            is_marked_besides = split_mark(heading.replace(column.name, "", 1)).private
            if not (self._is_foreign(column) or is_marked_besides):
                return column
        unmarked = self._as_written(name)
        is_doubtful = column.role == "unknown" and not (
            unmarked.role == "unknown" and has_standard_mark(heading)
        )
        column = column if unmarked.role == "unknown" or column.role == "ignored" else unmarked
        suggested_heading = f"{name} [private]" if is_doubtful else None
        return replace(column, private=True, public=False, suggested_heading=suggested_heading)

    def _is_foreign(self, column: Column) -> bool:
        """Return whether the heading is the address of a property that no ontology here has."""
        return bool(column.term) and column.term not in self.vocabulary.properties

    def _as_written(self, heading: str) -> Column:
        """Parse a heading's name and suffixes, without looking for marks of privacy."""
        name = " ".join(heading[:_LONGEST_HEADING].split())
        if name.startswith("#") or _BOOKKEEPING.match(name):
            return Column("ignored", name)
        suffixes: dict[str, str] = {}
        while suffix := _SUFFIX.search(name, 1):
            suffixes |= {key: text for key, text in suffix.groupdict().items() if text}
            name = name[: suffix.start()].rstrip()
        role = _ROLES.get(folded(name))
        term = None if role else self.vocabulary.properties.find(name, self.prefixes)
        return Column(
            role or ("property" if term else "unknown"),
            name,
            term or "",
            suffixes.get("language"),
            suffixes.get("datatype"),
            public=suffixes.get("visibility", "").lower() == "public",
        )


def _switch(name: str) -> Column | None:
    """Return the column for a heading that says whether rows are public, or else None.

    Such a heading is called a switch: ``Public?`` and ``o:resource/o:is_public`` are two.
    """
    words = _BETWEEN_WORDS.sub(" ", _SUFFIXES.sub("", name)).lower()
    found = _ENDS_IN_A_SWITCH.fullmatch(words)
    if not found:
        return None
    if found["private"]:
        return Column("private", name, private=True, suggested_heading="is public")
    is_plain = _AROUND_A_SWITCH.fullmatch(found["prefix"])
    # "Deed not public" is a mark, and "Title (public)" says something about its own column.
    if split_mark(name).private or (not is_plain and _NOTE_IN_BRACKETS.fullmatch(words)):
        return None
    return Column("public", name, is_doubtful_switch=not is_plain)


def is_id_or_class_heading(cell: str) -> bool:
    """Return whether the cell is the heading of a column of ids or classes."""
    return len(cell) < 20 and _ROLES.get(folded(cell)) in ("id", "omeka id", "class")


def report_column(
    column: Column, heading: str, place: Source, vocabulary: Vocabulary, reading: Reading
) -> None:
    """Report a heading that is unknown or missing, or has an invalid language tag."""
    if column.suggested_heading:
        reading.flag(
            "unknown-column",
            place,
            column=f"The column “{heading}”",
            suggestion=column.suggested_heading,
        )
    elif not column.name:
        reading.flag("unknown-column", place, column="A column with no heading")
    elif column.role == "unknown":
        texts = {"column": f"The column “{column.name}”"}
        if key := suggested_key(column.name):
            texts["suggestion"] = key
        elif term := vocabulary.properties.suggest(column.name):
            texts["suggestion"] = prefixed(term)
        reading.flag("unknown-column", place, None, None, None, **texts)
    elif column.language and not legal_language(column.language):
        reading.flag("language-invalid", place, language=column.language)


def suggested_key(name: str) -> str | None:
    """Return ``id``, ``class`` or the Omeka heading that an unknown name resembles, or None."""
    meant = {"type": "class", "kind": "class", "classe": "class", "uri": "id", "iri": "id"}
    names = ["id", "class", "o:id", "o:resource_class", "o:is_public"]
    close = difflib.get_close_matches(name.lower(), names, 1, 0.8)
    return meant.get(name.lower()) or next(iter(close), None)
