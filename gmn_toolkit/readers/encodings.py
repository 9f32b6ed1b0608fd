"""Decodes text as people save it. The one place that knows about character encodings."""

import codecs
import re

from gmn_toolkit.errors import GmnError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_XML_DECLARATION = re.compile(rb"\s*<\?xml[^>]*encoding=[\"']([\w.-]+)")
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|\xe2\x80[\x90-\xa6]")
# Signs that no one types in a Western text, and runs of accents that no Western word has.
_UNLIKELY_IN_WESTERN = re.compile(r"[‚ƒ†‡ˆ‰Š‹Ž˜™š›žŸ¤¦¨¬¯¸³¹\x80-\x9f]|[À-ÿ]{4}|[a-z][•…][a-z ,;]")
_LEGACY = ["cp1252", "mac_roman", "cp850", "cp1250", "cp1251", "cp1253", "cp1254"]


def decode(content: bytes, name: str) -> tuple[str, str | None]:
    """The text, and the name of its encoding if that had to be inferred."""
    if marked := _marked_encoding(content):
        return _decode_as(content, marked, name), None
    try:
        return content.decode(), None
    except UnicodeDecodeError:
        pass
    if declared := _XML_DECLARATION.match(content):
        return _decode_as(content, declared[1].decode(), name), None
    if _UTF8_LETTER.search(content):  # Damaged UTF-8: any code page would garble the sound part.
        return _decode_as(content, "utf-8", name), None
    encoding = _legacy_encoding(content)
    return _decode_as(content, encoding, name), encoding


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    if len(start) >= 2 and start.count(0) * 3 > len(start):
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return None


def _legacy_encoding(content: bytes) -> str:
    """Detection is unsure on a few accents, so it comes after the Western code pages."""
    western = content.decode("cp1252", errors="replace")
    if "\ufffd" not in western and not _UNLIKELY_IN_WESTERN.search(western):
        return "cp1252"
    for encoding in ("mac_roman", "cp850"):
        if not re.search(r"[^\x00-\x7fàèéìòùÀÈÉÌÒÙçüöäñ’“”–]", content.decode(encoding)):
            return encoding
    import charset_normalizer

    best = charset_normalizer.from_bytes(content, cp_isolation=_LEGACY).best()
    return best.encoding if best else "cp1252"


def _decode_as(content: bytes, encoding: str, name: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError as error:
        raise GmnError(f"{name}, line 1: the encoding {encoding} is not known.") from error
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise GmnError(
            f"{name}, line {line}: these bytes are not {encoding.removesuffix('-sig')} text like "
            "the rest of the file. Retype the character there, and save the file as UTF-8."
        ) from error
