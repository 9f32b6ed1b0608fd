"""Edits some settings in gmn.toml, and leaves the rest of the file as it is."""

import hashlib
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import tomlkit

from gmn_toolkit.model.config import read_dataset, setting_name
from gmn_toolkit.rdf.identifiers import legal_iri
from gmn_toolkit.rdf.terms import iri
from gmn_toolkit.system.atomic_files import write_text
from gmn_toolkit.system.errors import GmnError

_SAVING = threading.Lock()


def fingerprint(path: Path) -> str:
    """Return a text that changes whenever the file does."""
    return hashlib.sha256(path.read_bytes()).hexdigest()


def save_description(path: Path, form: Mapping[str, str]) -> None:
    """Write the form into gmn.toml, unless the file has changed since the form was shown."""
    typed: dict[str, str | list[str]] = {
        key: form.get(key, "").strip().replace("\r\n", "\n")
        for key in ("title", "description", "license", "version", "issued")
    }
    typed["creators"] = list(filter(None, map(str.strip, form.get("creators", "").splitlines())))
    with _editing(path, form.get("fingerprint")) as settings:
        table = settings.setdefault("dataset", tomlkit.table())
        for key, value in typed.items():
            if not value:
                table.pop(key, None)
            elif table.get(key) != value:
                table[key] = value
        try:
            read_dataset(table.unwrap())
        except ValueError as error:
            raise GmnError(f"The description was not saved. It {error}.") from error


def save_base_and_date_order(path: Path, form: Mapping[str, str]) -> None:
    """Write these two settings, unless the file has changed since the form was shown."""
    base, order = form.get("base", "").strip(), form.get("date_order")
    if not base or legal_iri(base) != iri(base):
        raise GmnError(f"“{base}” is not a full address like https://example.org/data/.")
    with _editing(path, form.get("fingerprint")) as settings:
        settings["base"] = base
        if order in ("dmy", "mdy"):
            settings[_as_written("date_order", settings)] = order
        else:
            settings.pop(_as_written("date_order", settings), None)


def list_files(path: Path, seen: str, **added: Sequence[Path]) -> None:
    """Append files to settings such as ``inputs``, if the file still has the fingerprint."""
    with _editing(path, seen) as settings:
        for name, files in added.items():
            key = _as_written(name, settings)
            for file in files:
                if isinstance(listed := settings.setdefault(key, []), str):
                    settings[key] = [listed, file.as_posix()]
                else:
                    listed.append(file.as_posix())


def _as_written(key: str, settings: tomlkit.TOMLDocument) -> str:
    """Return a setting's key as the file spells it, which may be ``input`` for ``inputs``."""
    return next((each for each in settings if setting_name(each) == key), key)


@contextmanager
def _editing(path: Path, seen: str | None) -> Iterator[tomlkit.TOMLDocument]:
    """Yield the settings and then save them. Refuse if the file has lost the fingerprint."""
    with _SAVING:
        if seen != fingerprint(path):
            raise GmnError(
                f"{path.name} was edited elsewhere. Nothing was saved: open Files again."
            )
        settings = tomlkit.parse(path.read_bytes().decode("utf-8-sig"))
        yield settings
        write_text(path, tomlkit.dumps(settings))
