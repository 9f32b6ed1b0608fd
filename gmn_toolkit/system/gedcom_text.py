"""The encodings that a GEDCOM file may declare, ANSEL among them."""

import codecs
import re
import unicodedata

_HEAD = re.compile(rb"(?:\xef\xbb\xbf)?\s*0 +HEAD\b")
_DECLARATION = re.compile(rb"[\r\n][ \t]*1 +CHAR +([\w -]*\w)(?:\s+2 +VERS +\D{0,20}(\d{3})\b)?")
_CODE_PAGES = {"MACINTOSH": "mac_roman"}
_DOS = re.compile(r"IBM|IBM[ _-]?(?:PC|DOS)|(?:MS[ _-]?)?DOS|OEM")
_WINDOWS = ("ANSI", "WINDOWS", "IBM WINDOWS", "ISO-8859-1", "ISO8859-1", "LATIN1")
_CONTINUATION = rb"((?:\r\n?|\n)[ \t]*[0-9]+ CONC )"
_SPLIT_UTF8 = re.compile(_CONTINUATION + rb"([\x80-\xbf]{1,3})")
_SPLIT_ACCENT = re.compile(rb"([\xe0-\xfe]{1,4})" + _CONTINUATION)
_ACCENTED = re.compile(rb"[\x80-\xff]+[ -~]?")
# ANSEL puts an accent before its letter. Files that merely claim to be ANSEL have "Nicol\xf2 ".
_ACCENT_ON_NOTHING = re.compile(rb"[\xe0-\xfe](?![A-Za-z\xa1-\xfe])")


def declared_charset(content: bytes) -> str | None:
    """Return the character set in a GEDCOM header, or None if there is no such declaration."""
    declared = _HEAD.match(content) and _DECLARATION.search(content, 0, 1 << 16)
    if not declared:
        return None
    charset = declared[1].decode().upper()
    return f"CP{declared[2].decode()}" if declared[2] and _DOS.fullmatch(charset) else charset


def with_whole_letters(content: bytes, charset: str) -> bytes:
    """Return the content with letters rejoined that a ``CONC`` line break cut in two.

    Programs break long lines after so many bytes, even in the middle of a letter.
    """
    if charset == "ANSEL":
        return _SPLIT_ACCENT.sub(rb"\2\1", content)
    return _SPLIT_UTF8.sub(rb"\2\1", content) if charset.startswith("UTF") else content


def declared_text(content: bytes, charset: str) -> str | None:
    """Return the content decoded as declared, or None if the charset is vague or does not fit."""
    try:
        if charset == "ANSEL":
            return None if _ACCENT_ON_NOTHING.search(content) else _from_ansel(content)
        if charset in _WINDOWS or is_dos(charset) or charset.startswith(("UTF", "ASCII")):
            return None
        return content.decode(_CODE_PAGES.get(charset, charset))
    except (LookupError, ValueError):
        return None


def is_dos(charset: str | None) -> bool:
    """Return whether the charset says only “DOS”, which had many code pages."""
    return _DOS.fullmatch(charset or "") is not None


def dos_code_page(content: bytes) -> str:
    """Return the American or the Western European code page, whichever gives more letters."""
    unusual = content.translate(None, bytes(range(128)))
    return max(("cp437", "cp850"), key=lambda page: len(re.findall("[À-ÿ]", unusual.decode(page))))


def is_windows(charset: str | None) -> bool:
    """Return whether the charset is one of GEDCOM's names for Windows-1252 or Latin-1."""
    return charset in _WINDOWS


def _from_ansel(content: bytes) -> str:
    """Decode ANSEL text. The codec is slow, so it is given only the accented letters."""
    import ansel

    ansel.register()

    def as_utf8(letters: re.Match[bytes]) -> bytes:
        return unicodedata.normalize("NFC", codecs.decode(letters[0], "gedcom")).encode()

    return _ACCENTED.sub(as_utf8, content).decode()
