"""Changes a TOML key that holds one value or a list of them, and keeps the comments around it."""

from typing import Any

import tomlkit

from gmn_toolkit.drafting.tables.table_toml import as_toml


def inline(value: Any) -> Any:
    """Return a value as a tomlkit item that is written on one line."""
    return tomlkit.value(as_toml(value))


def add_value(table: Any, key: str, value: Any) -> None:
    """Add a value under the key, beside any that it has."""
    if key not in table:
        table[key] = inline(value)
    elif isinstance(table[key], list):
        table[key].append(inline(value))
    else:
        table[key] = inline([table.item(key).unwrap(), value])


def set_value(table: Any, key: str, position: int, value: Any) -> None:
    """Replace one of the key's values."""
    if isinstance(table[key], list):
        table[key][position] = inline(value)
    else:
        table[key] = inline(value)


def remove_value(table: Any, key: str, position: int) -> None:
    """Remove one of the key's values, and the key with its last. A user's comment stays."""
    if isinstance(table[key], list) and len(table[key]) > 1:
        del table[key][position]
        return
    comment = table.item(key).trivia.comment
    del table[key]
    if comment and not comment.startswith("# Guess"):
        table.add(tomlkit.comment(comment.lstrip("# ")))
