"""Reads a JSON file one top-level item at a time, so that a large export never sits in memory."""

import codecs
import json
import re
from collections.abc import Iterator
from typing import Any, BinaryIO, NamedTuple

import orjson

from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.size_limits import MIB, too_deep

_SPACE = re.compile(r"\s*")
_COMMA = re.compile(r",\s*+(?=\S)")
_ESCAPED_COLON = re.compile(r"\\u003[aA]")


class Decimal(str):
    """A JSON number with a fraction, kept as it was written: 450.50 is not 450.5."""

    __slots__ = ()


class Item(NamedTuple):
    """One parsed JSON value, with the line on which it starts and its source text."""

    value: Any
    line: int
    text: str


def json_items(file: InputFile) -> Iterator[Item]:
    """Yield each top-level value of a JSON file. An array is yielded member by member."""
    with file.utf8() as stream:
        scanner = _Scanner(stream, file.name)
        if not scanner.peek():
            raise scanner.syntax_error("the file is empty")
        while opening := scanner.peek():
            if opening == "[":
                yield from scanner.members()
            else:
                yield scanner.item()


def _keep_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Return a JSON object's pairs as a dict, with a repeated key's values in a list.

    JSON parsers would keep only the last value.
    """
    merged = dict(pairs)
    if len(merged) < len(pairs):
        values: dict[str, list[Any]] = {}
        for key, value in pairs:
            if value not in values.setdefault(key, []):
                values[key].append(value)
        for key, several in values.items():
            if len(several) > 1:
                merged[key] = [
                    v for each in several for v in (each if type(each) is list else [each])
                ]
    return merged


def _refuse_constant(word: str) -> None:
    """Raise ValueError for ``NaN`` or ``Infinity``, which Python accepts and JSON does not."""
    raise ValueError(f"{word} is not a number that JSON allows")


_DECODER = json.JSONDecoder(parse_float=Decimal, parse_constant=_refuse_constant)
_CAREFUL_DECODER = json.JSONDecoder(
    object_pairs_hook=_keep_repeated_keys, parse_float=Decimal, parse_constant=_refuse_constant
)


def _is_lossless(value: Any, text: str) -> bool:
    """Return whether parsing surely lost nothing: no key stood twice, and no character is cut.

    A lost key takes its colon with it. Counting is far quicker than looking at each object.
    """
    try:
        written = orjson.dumps(value)
    except orjson.JSONEncodeError:
        return False
    return written.count(b":") == text.count(":") and not (
        "\\" in text and _ESCAPED_COLON.search(text)
    )


class _Scanner:
    """Reads JSON values from a stream through a buffer, and counts the lines."""

    def __init__(self, stream: BinaryIO, name: str) -> None:
        self._stream = stream
        self._name = name
        self._decoder = codecs.getincrementaldecoder("utf-8")()
        self._text = ""
        self._at = 0
        self._line = 1

    def peek(self) -> str:
        """Skip white space and return the next character, or an empty string at the end."""
        while True:
            space = _SPACE.match(self._text, self._at)
            self._advance(space.end() if space else self._at)
            if self._at < len(self._text) or not self._read_more():
                return self._text[self._at : self._at + 1]

    def members(self) -> Iterator[Item]:
        """Yield the members of the array that starts at the current position."""
        self._at += 1
        more = self.peek() != "]"
        while more:
            yield self.item()
            if comma := _COMMA.match(self._text, self._at):  # The usual case, in one step.
                self._advance(comma.end())
                continue
            if (following := self.peek()) not in (",", "]"):
                raise self.syntax_error("a comma or a closing ] is missing")
            more = following == ","
            self._at += more
            if more:
                self.peek()
        self._at += 1

    def item(self) -> Item:
        """Parse and return the value at the current position, reading more text if needed."""
        while True:
            try:
                value, end = _DECODER.raw_decode(self._text, self._at)
                text = self._text[self._at : end]
                if not _is_lossless(value, text):
                    value = _CAREFUL_DECODER.decode(text)
                    json.dumps(value, ensure_ascii=False).encode()
            except json.JSONDecodeError as error:
                # No token spans lines, so an error with a line after it is not for want of text.
                if self._text.find("\n", error.pos + 1) >= 0 or not self._read_more():
                    self._advance(error.pos)
                    raise self.syntax_error(
                        error.msg.removesuffix(" at").removesuffix(" starting")
                    ) from error
            except RecursionError as error:
                raise too_deep(self._name, self._line) from error
            except UnicodeEncodeError as error:
                raise self.syntax_error(
                    "a \\u escape in this record is half of a character"
                ) from error
            except ValueError as error:
                raise self.syntax_error(str(error)) from error
            else:
                item = Item(value, self._line, text)
                self._advance(end)
                return item

    def syntax_error(self, cause: str) -> GmnError:
        """Return the error for invalid JSON at the current line."""
        return GmnError(f"{self._name}, line {self._line}: this is not valid JSON: {cause}.")

    def _advance(self, position: int) -> None:
        """Move to a later position in the buffer, and count the lines passed."""
        first = self._text.find("\n", self._at, position)  # Many times quicker than counting.
        self._line += self._text.count("\n", first, position) if first >= 0 else 0
        self._at = position

    def _read_more(self) -> bool:
        """Add text to the buffer, and return whether there was any left.

        It reads several times what is held, so that one huge item is not parsed over and over.
        """
        chunk = self._stream.read(max(4 * MIB, 4 * (len(self._text) - self._at)))
        if chunk:
            self._text = self._text[self._at :] + self._decoder.decode(chunk)
            self._at = 0
        return bool(chunk)
