"""A project's ``gmn.toml``: the rules that it turns off or gives another severity."""

import difflib
import tomllib
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Literal, TypeAlias, cast

from gmn_toolkit.model.findings import SEVERITIES, Severity
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.system.input_file import InputFile

Setting: TypeAlias = Severity | Literal["off"]

FILE_NAME = "gmn.toml"


def find_config(inputs: Iterable[Path]) -> Path | None:
    """The file in the working folder, or else the one beside an input."""
    folders = [Path(), *(path if path.is_dir() else path.parent for path in inputs)]
    return next((folder / FILE_NAME for folder in folders if (folder / FILE_NAME).is_file()), None)


def read_settings(path: Path | None) -> dict[str, Setting]:
    if path is None:
        return {}
    try:
        document = tomllib.loads(InputFile(path).text())
    except tomllib.TOMLDecodeError as error:
        raise GmnError(f"{path} is not valid TOML: {error}.") from error
    rules = document.pop("rules", {})
    if document or not isinstance(rules, dict):
        raise GmnError(f'{path} can only have a [rules] table, with lines like date-order = "off".')
    for rule, setting in rules.items():
        if setting not in (*SEVERITIES, "off"):
            raise GmnError(f'{path}: {rule} must be "violation", "warning", "info" or "off".')
    return cast(dict[str, Setting], dict(sorted(rules.items())))


def check_rule_id(rule: str, known: Collection[str], where: str = "") -> None:
    if rule not in known:
        near = difflib.get_close_matches(rule, known, n=1)
        hint = f"Did you mean {near[0]}?" if near else "“gmn rules” lists them."
        raise GmnError(f"{where}There is no rule {rule}. {hint}")
