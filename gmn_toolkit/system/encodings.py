"""Decodes text as people save it. The one place that knows about character encodings."""

import codecs
import re
from itertools import islice, pairwise

from gmn_toolkit.system import gedcom_text
from gmn_toolkit.system.errors import GmnError

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# How plain letters look in a file with no mark.
_UNMARKED = (
    (re.compile(rb"(?:....){0,40}?(?:[\t-~]\0\0\0){2}", re.DOTALL), "utf-32-le"),
    (re.compile(rb"(?:....){0,40}?(?:\0\0\0[\t-~]){2}", re.DOTALL), "utf-32-be"),
    (re.compile(rb"(?:..){0,40}?(?:[\t-~]\0){4}", re.DOTALL), "utf-16-le"),
    (re.compile(rb"(?:..){0,40}?(?:\0[\t-~]){4}", re.DOTALL), "utf-16-be"),
)
_BINARY = re.compile(
    rb"PK\x03\x04|%PDF-|\xd0\xcf\x11\xe0|BZh[1-9]1AY|\xfd7zXZ|\x89PNG|\xff\xd8\xff"
)
_XML_DECLARATION = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.-]+)")
_UTF8_LETTER = re.compile(
    rb"[\xc3-\xc5][\x80-\xbf]|\xe2\x80[\x90-\xa6]|(?:[\xce-\xd1][\x80-\xbf]){3}"
)

_WESTERN = ("cp1252", "mac_roman", "cp850", "cp1250")  # The commonest first: it wins a tie.
_OTHER_SCRIPTS = ["cp1251", "cp1253"]
_SAMPLE_SIZE = 5000
_ACCENTS = re.compile(rb"[\x80-\xff](?:[\x00-\x7f]{0,3}[\x80-\xff]){0,100}")
_OTHER_SCRIPT = re.compile(rb"[\xb8-\xff]{4,}")
_LOWER, _UPPER = "a-zß-öø-ÿœšžčćđłńśźżěřőű", "A-ZÀ-ÖØ-ÞŒŠŽŸČĆĐŁŃŚŹŻĚŘŐŰ"
_LETTER = _LOWER + _UPPER
# What a wrong code page makes of Western text, and how much each counts against it.
_ODDITIES = (
    (r"[\ufffd\x80-\x9f]", 9),
    (rf"[^\x00-\x7f{_LETTER}\xa0\xad‘’“”„«»–—…•·†‡°ºª§¶£€½¼¾©®×±¿¡´]", 4),
    (rf"(?<=[{_LOWER}])(?![A-Z])[{_UPPER}]", 4),
    (rf"(?<=[{_LETTER}])[‘“„«•‡§¶£½¼¾©×±¿¡]|(?<=[{_LETTER}])[”»…†°®](?=[{_LETTER}])", 3),
    (rf"(?<![{_LETTER}])(?![A-Za-zèéàòóÈÉÀ])[{_LETTER}](?![{_LETTER}])", 3),
    (rf"(?<![{_LETTER}])[ìòù](?=[{_LETTER}0-9])|(?<=tt)…|(?<=[fit])—(?![{_LETTER} ])", 2),
    (rf"(?<=[0-9])(?![A-Za-z])[{_LETTER}]", 2),
)
# Letters that are unusual, not wrong: they choose among the other code pages only.
_RARE = rf"(?![A-Za-zàèéìòùáíóúçñäöüšžÀÈÉŠŽ])[{_LETTER}]|[áíóúçñäöü](?![{_LETTER}])"


def decode(content: bytes, name: str, named: str | None = None) -> tuple[str, str | None]:
    """Return a file's text, and the name of its encoding if that had to be guessed.

    ``name`` is the file's name, for errors. ``named`` is the encoding that the user gave, which
    serves a file that is not Unicode and does not declare one.
    """
    if is_binary(content):
        raise GmnError(
            f"{name} is not a text file. If it is a workbook, give it the extension .xlsx or "
            ".ods; if it is an archive, unpack it."
        )
    if charset := gedcom_text.declared_charset(content):
        content = gedcom_text.with_whole_letters(content, charset)
    if marked := _unicode_encoding(content):
        return _decode_as(content, marked, name).removeprefix("\ufeff"), None
    try:
        return content.decode(), None
    except UnicodeDecodeError:
        pass
    if declared := _declared_encoding(content, name):
        return _decode_as(content, declared, name), None
    if charset and (text := gedcom_text.declared_text(content, charset)):
        return text, None
    if named:
        return _decode_as(content, known_encoding(named), name), None
    if _UTF8_LETTER.search(content):  # Damaged UTF-8: any code page would garble the sound part.
        return _decode_as(content, "utf-8", name), None
    is_dos = gedcom_text.is_dos(charset)
    encoding = gedcom_text.dos_code_page(content) if is_dos else _guess_code_page(content)
    is_declared = encoding == "cp1252" and gedcom_text.is_windows(charset)
    return _decode_as(content, encoding, name), None if is_declared else encoding


def known_encoding(label: str, where: str = "") -> str:
    """Return Python's name for an encoding, or raise a GmnError that starts with ``where``."""
    try:
        b"<".decode(label, errors="ignore")
    except (LookupError, ValueError) as error:
        raise GmnError(
            f"{where}The encoding {label} is not known. Usual ones are utf-8, windows-1252, "
            "macintosh and cp850."
        ) from error
    encoding = codecs.lookup(label).name
    # As in browsers: what is called Latin-1 has Windows' quotation marks and dashes.
    return "cp1252" if encoding == "iso8859-1" else encoding


def is_binary(start: bytes) -> bool:
    """Return whether the bytes start like an archive, a workbook, a PDF file or a picture."""
    return _BINARY.match(start) is not None


def _unicode_encoding(content: bytes) -> str | None:
    """Return the Unicode encoding that a byte-order mark or the zero bytes show, or None."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # Text in either byte order also looks like the other, from its second byte on.
    found = [(match.end(), name) for form, name in _UNMARKED if (match := form.match(content))]
    return min(found)[1] if found else None


def _declared_encoding(content: bytes, name: str) -> str | None:
    """Return the encoding in an XML declaration, or None if there is none or it is Unicode.

    ASCII is ignored too. Editors save a file in a code page and leave its old declaration standing.
    """
    if not (declared := _XML_DECLARATION.match(content)):
        return None
    encoding = known_encoding(declared[1].decode(), f"{name}, line 1: ")
    return None if encoding.startswith(("utf", "ascii")) else encoding


def _guess_code_page(content: bytes) -> str:
    """Guess the code page of text that is not Unicode.

    Detection libraries are unsure when there are only a few accents, so they decide only for Greek
    and Cyrillic. Otherwise the code page that gives the least odd text wins.
    """
    around_accents = islice(_ACCENTS.finditer(content), _SAMPLE_SIZE)
    sample = b"\n".join(content[max(0, run.start() - 2) : run.end() + 2] for run in around_accents)
    in_runs = sum(map(len, _OTHER_SCRIPT.findall(sample)))
    if 2 * in_runs > sum(byte > 0x7F for byte in sample):
        import charset_normalizer

        if matches := charset_normalizer.from_bytes(sample, cp_isolation=_OTHER_SCRIPTS):
            return min(matches, key=lambda match: _capitals_inside_words(str(match))).encoding

    def oddity(encoding: str) -> int:
        """Return a score for how unlikely the sample looks in this encoding."""
        text = sample.decode(encoding, errors="replace")
        rare = 0 if encoding == _WESTERN[0] else len(re.findall(_RARE, text))
        return rare + sum(weight * len(re.findall(form, text)) for form, weight in _ODDITIES)

    return min(_WESTERN, key=oddity)


def _capitals_inside_words(text: str) -> int:
    """Count the capitals that directly follow a small letter.

    Greek that is read as Cyrillic has many, and the detection library does not notice.
    """
    return sum(first.islower() and second.isupper() for first, second in pairwise(text))


def _decode_as(content: bytes, encoding: str, name: str) -> str:
    """Return the decoded text, or raise GmnError with the line of the first bad byte."""
    try:
        return content.decode(encoding)
    except UnicodeDecodeError as error:
        before = content[: error.start].decode(encoding, errors="replace")
        line = len(re.findall(r"\r\n?|\n", before)) + 1
        raise GmnError(
            f"{name}, line {line}: these bytes are not {encoding} text like the rest of the "
            "file. Retype the character there and save the file as UTF-8, or name the file's "
            "encoding with --encoding."
        ) from error
