"""The files of a Linked Art folder: their names, their text, and how they are known again."""

import json
import re
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path

import orjson

from gmn_toolkit.system.atomic_folders import drafting_folder
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.writers.file_names import hashed_name
from gmn_toolkit.writers.linked_art.record_json import ENDPOINTS
from gmn_toolkit.writers.linked_art.vocabulary import Json

_RECORD_FILE = re.compile(rf"(?:{'|'.join(ENDPOINTS)})/([a-z0-9-]*_[0-9a-f]{{20}})\.json")
_ID_LINE = re.compile(rb'\n  "id": "([^"\\]*)"')


def drafting_records(
    folder: Path, records: Iterable[tuple[str, Json]]
) -> AbstractContextManager[Callable[[], None]]:
    """Return a draft of the folder, with each record in the subfolder for its endpoint."""
    for endpoint in ENDPOINTS:
        if (path := folder / endpoint).is_symlink() or path.is_file():
            raise GmnError(
                f"{path} is in the way: Linked Art needs a plain folder of that name. "
                "Move it, or choose another folder."
            )
    files = (
        (f"{endpoint}/{hashed_name(record['id'])}.json", _text(record))
        for endpoint, record in records
    )
    return drafting_folder(folder, files, _is_record)


def _text(record: Json) -> bytes:
    """Return a record as the UTF-8 JSON text of its file."""
    try:
        return _one_value_per_line(record, orjson.dumps)
    except orjson.JSONEncodeError:  # A number beyond 64 bits, or half a surrogate pair.
        dump = partial(json.dumps, ensure_ascii=False, separators=(",", ":"))
        return _one_value_per_line(
            record, lambda value: dump(value).encode(errors="backslashreplace")
        )


def _one_value_per_line(record: Json, dump: Callable[[object], bytes]) -> bytes:
    """Return a record as JSON with one line for each value. Full indenting would double it."""
    lines = [
        b"  %b: [\n    %b\n  ]" % (dump(key), b",\n    ".join(map(dump, value)))
        if isinstance(value, list)
        else b"  %b: %b" % (dump(key), dump(value))
        for key, value in record.items()
    ]
    return b"{\n%b\n}\n" % b",\n".join(lines)


def _is_record(folder: str, path: str) -> bool:
    """Return whether an export wrote the file: it has the name that the id in it calls for."""
    if not (named := _RECORD_FILE.fullmatch(path)):
        return False
    try:
        return hashed_name(_id_in(Path(folder, path).read_bytes())) == named[1]
    except (ValueError, LookupError, TypeError):
        return False


def _id_in(text: bytes) -> str:
    """Return the ``id`` in a record's JSON text, even if a formatter has changed its layout."""
    line = _ID_LINE.search(text)
    return line[1].decode() if line else str(json.loads(text)["id"])
