"""Edits the ``[dataset]`` table of gmn.toml, and leaves the rest of the file as it is."""

import hashlib
import threading
from collections.abc import Mapping
from pathlib import Path

import tomlkit

from gmn_toolkit.model.config import read_dataset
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
    with _SAVING:
        if form.get("fingerprint") != fingerprint(path):
            raise GmnError(
                f"{path.name} was edited elsewhere. Nothing was saved: open Files again."
            )
        settings = tomlkit.parse(path.read_bytes().decode("utf-8-sig"))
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
        write_text(path, tomlkit.dumps(settings))
