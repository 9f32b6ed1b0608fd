"""Makes legal IRIs and language tags of what people type."""

import re
from collections.abc import Mapping
from functools import lru_cache
from urllib.parse import quote, urljoin

import pyoxigraph

from gmn_toolkit.rdf.namespaces import CRM, PREFIXES
from gmn_toolkit.rdf.terms import Term, iri

DEFAULT_PREFIXES = PREFIXES | {"crm": CRM.address}

_ABSOLUTE = re.compile(r"[A-Za-z][A-Za-z0-9+.-]*:\S")
_ILLEGAL = re.compile(r"[\x00-\x20<>\"{}|^`\\\x7f-\xa0]|%(?![0-9A-Fa-f]{2})")
# Words such as "medieval latin" have the form of a tag, but no language has such a code.
_LANGUAGE_CODE = re.compile(
    r"(?:[a-z]{2,3}|[ix](?=-))(?:[_-]\w+)*(?:\s+(?:[a-z]{2}|[0-9]{3}))?", re.ASCII | re.IGNORECASE
)
PRIVATE_TAGS = ("private", "x-private", "privato", "internal", "x-internal", "confidential")
"""Marks of privacy that people type in place of a language. They are kept, to be obeyed."""
_BRACKETS = re.compile(r"[\[\]]|(?<=#)(.*)")


def is_absolute(text: str) -> bool:
    """Return whether the text is one word that starts with a scheme or prefix, as ``person:x``."""
    return _ABSOLUTE.match(text) is not None and len(text.split()) == 1


def resolve_id(text: str, base: str, prefixes: Mapping[str, str] = DEFAULT_PREFIXES) -> Term | None:
    """Return the IRI for an absolute, prefixed or relative id, or None if it cannot be one."""
    text = text.strip()
    prefix, colon, name = text.partition(":")
    if colon and prefix in prefixes and not name.startswith("//"):
        text = prefixes[prefix] + name
    elif not _ABSOLUTE.match(text):
        plain = base.endswith(("/", "#", ":")) and not text.startswith(("/", ".", "#"))
        try:
            text = base + text if plain else urljoin(base, text)
        except ValueError:
            return None
    return legal_iri(text)


def legal_iri(address: str) -> Term | None:
    """Return the address as an IRI, with spaces and the like percent-encoded.

    Return None if that is not enough to make it legal.
    """
    encoded = _ILLEGAL.sub(lambda match: quote(match[0]), address.strip())
    for attempt in (encoded, _BRACKETS.sub(lambda match: quote(match[0], safe="/?%=&"), encoded)):
        try:
            pyoxigraph.NamedNode(attempt)
        except ValueError:
            continue
        return iri(attempt)
    return None


@lru_cache(maxsize=1024)
def legal_language(tag: str) -> str | None:
    """Return the language tag in its standard spelling, or None if it cannot be mended.

    ``en_US`` and ``en US`` become ``en-us``. A mark of privacy, such as ``private``, is kept.
    """
    if tag.strip().lower() in PRIVATE_TAGS:
        return tag.strip().lower()
    if not _LANGUAGE_CODE.fullmatch(tag.strip()):
        return None
    try:
        return pyoxigraph.Literal("", language=re.sub(r"[_\s]+", "-", tag.strip())).language
    except ValueError:
        return None
