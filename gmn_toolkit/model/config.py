"""A project's ``gmn.toml``: what to build, and the project's own choices about the rules."""

import difflib
import glob
import math
import re
import tomllib
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from datetime import date
from pathlib import Path
from typing import Any, Literal, TypeAlias

import pyoxigraph

from gmn_toolkit.model.dataset_description import Description
from gmn_toolkit.model.findings import SEVERITIES, Severity
from gmn_toolkit.model.options import Options, PathLike
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile

Setting: TypeAlias = Severity | Literal["off"]

FILE_NAME = "gmn.toml"
DEFAULT_CIRCA = 10

_PATH_LISTS = ("inputs", "reports", "mapping", "ontology", "shapes")
_PATHS = ("output", "context", "addresses")
_TEXTS = ("base", "to", "encoding", "date_order")
_TABLES = {
    "rules": 'date-order = "off"',
    "limits": "name = 100",
    "omeka": 'site = "https://…"',
    "dataset": 'title = "…"',
}
_OTHER_NAMES = {"input": "inputs", "report": "reports", "mappings": "mapping"}


@dataclass(frozen=True)
class OmekaSite:
    """The ``[omeka]`` table of ``gmn.toml``."""

    site: str | None = None
    """The public address, under which items are published."""
    aliases: tuple[str, ...] = ()
    """Other addresses of the same site."""
    nothing_private: bool = False
    """Whether the project declares that a fetch without a key sees everything."""


@dataclass(frozen=True)
class Config:
    """The settings in a project's ``gmn.toml``.

    Paths in the file are relative to it; here they are relative to the working folder.
    """

    path: Path | None = None
    inputs: tuple[Path, ...] = ()
    output: Path | None = None
    to: str | None = None
    reports: tuple[Path, ...] = ()
    addresses: Path | None = None
    """The register of addresses."""
    base: str | None = None
    mapping: tuple[Path, ...] = ()
    ontology: tuple[Path, ...] = ()
    shapes: tuple[Path, ...] = ()
    context: Path | None = None
    date_order: str | None = None
    encoding: str | None = None
    circa: int = DEFAULT_CIRCA
    """The years by which an approximate date is widened on each side."""
    rules: Mapping[str, Setting] = field(default_factory=dict)
    limits: Mapping[str, float] = field(default_factory=dict)
    omeka: OmekaSite = OmekaSite()
    dataset: Description | None = None

    def completed(self, options: Options) -> Options:
        """Return the options, with each one that is not set taken from this file."""
        shared = {each.name for each in fields(self)} & {each.name for each in fields(options)}
        unset = {name: getattr(self, name) for name in shared if not getattr(options, name)}
        return replace(options, **{name: value for name, value in unset.items() if value})


def find_config(inputs: Iterable[Path]) -> Path | None:
    """Return the ``gmn.toml`` in the working folder, or else one beside an input, or None."""
    folders = [Path(), *(path if path.is_dir() else path.parent for path in inputs)]
    return next((folder / FILE_NAME for folder in folders if (folder / FILE_NAME).is_file()), None)


def read_config(name: PathLike | None) -> Config:
    """Return the settings in a ``gmn.toml``, or the defaults if no file is named.

    Raise ``GmnError`` for invalid TOML, an unknown key or a value of the wrong kind.
    """
    if not name:
        return Config()
    path = Path(name)
    try:
        document = tomllib.loads(InputFile(path).text())
    except tomllib.TOMLDecodeError as error:
        raise GmnError(
            f"{path} is not valid TOML: {error}. In a path, write / and not \\."
            if "escape" in str(error).lower() or "hex" in str(error)
            else f"{path} is not valid TOML: {error}."
        ) from error
    values: dict[str, Any] = {}
    for written, value in document.items():
        key = setting_name(written)
        try:
            if key in values:
                raise ValueError(f"repeats {key}")
            values[key] = _read_key(key, value, path.parent)
        except ValueError as error:
            raise GmnError(f"{path}: {written} {error}.") from error
    return Config(path, **values)


def setting_name(written: str) -> str:
    """Return the name in ``Config`` of a key as it is written in the file."""
    return _OTHER_NAMES.get(written, written.replace("-", "_"))


def check_rule_id(rule: str, known: Collection[str], where: str = "") -> None:
    """Raise ``GmnError`` for an unknown rule id, with ``where`` at the start of the message."""
    if rule not in known:
        near = difflib.get_close_matches(rule, known, n=1)
        hint = f"Did you mean {near[0]}?" if near else "“gmn rules” lists them."
        raise GmnError(f"{where}There is no rule {rule}. {hint}")


def _read_key(key: str, value: object, folder: Path) -> object:
    """Return the value of one top-level key as ``Config`` holds it, or raise ``ValueError``.

    Paths are resolved against ``folder``. The error's text continues a sentence that begins with
    the key.
    """
    if key == "date_order" and value not in ("dmy", "mdy"):
        raise ValueError(
            'must be "dmy" or "mdy". The rule of that name is set in the [rules] table'
        )
    if key in _PATH_LISTS:
        names = [Path(text).expanduser() for text in _texts(value)]
        if key == "reports":
            return tuple(folder / name for name in names)
        return tuple(path for name in names for path in _matching_files(folder, name))
    if key in _PATHS:
        return folder / Path(_text(value)).expanduser()
    if key in _TEXTS:
        return _text(value)
    if key == "circa":
        if type(value) is not int or not 0 <= value <= 1000:
            raise ValueError("must be a whole number of years, such as 10")
        return value
    if key not in _TABLES:
        known = (*_PATH_LISTS, *_PATHS, *_TEXTS, "circa", *_TABLES)
        raise ValueError(
            f"is no setting. {_did_you_mean(key, known)}A rule is set in the [rules] table"
        )
    if not isinstance(value, dict):
        raise ValueError(f"must be a [{key}] table, with lines like {_TABLES[key]}")
    readers = {
        "rules": _read_rules,
        "limits": _read_limits,
        "omeka": _read_omeka,
        "dataset": read_dataset,
    }
    return readers[key](dict(sorted(value.items())))


def _matching_files(folder: Path, name: Path) -> list[Path]:
    """Return the files in ``folder`` that a name or glob pattern stands for.

    The folder's own name is never read as a pattern. A pattern that matches nothing stays, so that
    the run names it as missing.
    """
    # In "Genoa [old]/*.csv", the brackets are more likely part of a name than a set of letters.
    patterns = (str(name).replace("[", "[[]"), str(name))
    for pattern in () if (folder / name).exists() else patterns:
        if found := glob.glob(pattern, root_dir=folder):  # noqa: PTH207
            return sorted(folder / match for match in found)
    return [folder / name]


def _read_rules(table: dict[str, Any]) -> object:
    """Return the ``[rules]`` table; raise ``ValueError`` unless each is a severity or "off"."""
    for rule, setting in table.items():
        if setting not in (*SEVERITIES, "off"):
            raise ValueError(f'has {rule}, which must be "violation", "warning", "info" or "off"')
    return table


def _read_limits(table: dict[str, Any]) -> object:
    """Return the ``[limits]`` table; raise ``ValueError`` unless each is a number, 0 or more."""
    for name, number in table.items():
        if type(number) not in (int, float) or not 0 <= number < math.inf:
            raise ValueError(f"has {name}, which must be a number, without quotes, and not below 0")
    return table


def _read_omeka(table: dict[str, Any]) -> object:
    """Return the ``[omeka]`` table as an ``OmekaSite``, or raise ``ValueError``."""
    _check_keys(table, [each.name for each in fields(OmekaSite)])
    sites, aliases = _texts(table.get("site", [])), _texts(table.get("aliases", []))
    if len(sites) > 1 or not all(s.startswith(("http://", "https://")) for s in sites + aliases):
        raise ValueError("needs one site and any aliases as addresses like https://example.org/")
    if not isinstance(nothing_private := table.get("nothing_private", False), bool):
        raise ValueError("has nothing_private, which must be true or false, without quotes")
    return OmekaSite(next(iter(sites), None), tuple(aliases), nothing_private)


def read_dataset(table: dict[str, Any]) -> object:
    """Return the ``[dataset]`` table as a ``Description``, or raise ``ValueError``.

    An empty table describes nothing, and gives None.
    """
    _check_keys(table, [each.name for each in fields(Description)])
    values: dict[str, Any] = {}
    for key, value in table.items():
        try:
            if key == "creators":
                values[key] = tuple(dict.fromkeys(map(_words, _texts(value))))
            else:
                values[key] = _issue_date(value) if key == "issued" else _words(_text(value))
        except ValueError as error:
            raise ValueError(f"has {key}, which {error}") from error
    if not values:
        return None
    if "title" not in values:
        raise ValueError('needs a line like title = "…", by which it can be cited')
    description = Description(**values)
    try:
        if description.license_address:
            pyoxigraph.NamedNode(description.license_address)
    except ValueError as error:
        raise ValueError("has license, which begins like a web address but is none") from error
    return description


def _words(text: str) -> str:
    """Return text with single spaces; raise ``ValueError`` if it is blank or cannot be printed."""
    words = " ".join(text.split())
    if not words or re.search("[\x00-\x1f\x7f\ufffe\uffff]", words):
        raise ValueError("must be some words, without control characters")
    return words


def _issue_date(value: object) -> str:
    """Return a year, month or day, quoted or not, as text; or raise ``ValueError``."""
    text = str(value)
    if re.fullmatch("[0-9]{4}(-[0-9]{2}){0,2}", text):
        with suppress(ValueError):
            date.fromisoformat(f"{text}-01-01"[:10])
            return text
    raise ValueError('must be a year, month or day, such as 2025, "2025-03" or 2025-03-31')


def _check_keys(table: dict[str, Any], known: list[str]) -> None:
    """Raise ``ValueError`` for the first key of a table that is not among the known ones."""
    for key in table:
        if key not in known:
            raise ValueError(
                f"has no setting {key}. {_did_you_mean(key, known)}It takes {', '.join(known)}"
            )


def _did_you_mean(key: str, known: Iterable[str]) -> str:
    """Return "Did you mean …? " with the known key that is closest, or "" if none is close."""
    return "".join(f"Did you mean {near}? " for near in difflib.get_close_matches(key, known, n=1))


def _text(value: object) -> str:
    """Return a setting's value if it is a non-empty string, or raise ``ValueError``."""
    if not isinstance(value, str) or not value or "\0" in value:
        raise ValueError("must be text in quotes")
    return value


def _texts(value: object) -> list[str]:
    """Return a setting that is one string or a list of them as a list, or raise ``ValueError``."""
    return [_text(each) for each in (value if isinstance(value, list) else [value])]
