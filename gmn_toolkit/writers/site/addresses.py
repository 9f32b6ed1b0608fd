"""Gives each record a folder of its own in the site, whatever its id holds."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection
from itertools import accumulate
from urllib.parse import unquote

from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.writers.file_names import hashed_name

OWN_FOLDER = "gmn-site"
"""Holds all the site's own files but the home page, so that few ids can clash with them."""
PAGE_FILE = re.compile(r"index(?:-[0-9]+)?\.html|index\.ttl", re.IGNORECASE)

_UNSAFE_NAME = re.compile(
    r"""^$ | ^[.\ ] | [.\ ]$                  # Empty, hidden, "..", or trimmed by Windows.
    | [\x00-\x1f\x7f-\x9f<>:"/\\|?*\ufffd]    # Forbidden in a name, or no UTF-8.
    | ^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[0-9¹²³])\ *(?:\.|$)  # Windows' devices.
    | ~[0-9]+(?:\.|$)                         # Windows' short name for another file.
    """,
    re.IGNORECASE | re.VERBOSE,
)
_LONGEST_PATH = 150
"""In bytes. Windows allows 260 characters, which must also hold the folders above the site."""


def record_folders(records: Collection[Term], base: str | None) -> dict[Term, str]:
    """Return the folder of each record's page, as a path within the site.

    It is the rest of the id after the base, where every system can keep that apart from the other
    records' folders. Otherwise it is a name with a hash of the id.
    """
    wanted = {record: path for record in records if (path := _path_after_base(record, base))}
    spellings = _usual_spellings(wanted.values())
    holders: dict[str, Term] = {}
    # Of ids that lead to one folder, such as "a", "a/" and "%61", the shortest gets it.
    for record in sorted(wanted, key=lambda record: (len(record), record)):
        if spellings.issuperset(_with_parents(wanted[record])):
            holders.setdefault(wanted[record], record)
    folders = {record: path for path, record in holders.items()}
    return {
        record: folders.get(record) or f"{OWN_FOLDER}/records/{hashed_name(text_of(record))}"
        for record in sorted(records)
    }


def folded(path: str) -> str:
    """Return a key that is equal for paths which Windows or macOS would take for one."""
    return unicodedata.normalize("NFD", path.upper().casefold())


def _path_after_base(record: Term, base: str | None) -> str | None:
    """Return the folder in which a web server would seek the record, if that is a safe one."""
    if not base or not record.startswith(f"<{base}"):
        return None
    rest = text_of(record).removeprefix(base).removesuffix("/")
    if "#" in rest or "?" in rest:
        return None
    names = [unquote(name) for name in rest.removeprefix("" if base[-1] == "/" else "/").split("/")]
    is_unsafe = any(_UNSAFE_NAME.search(name) or PAGE_FILE.fullmatch(name) for name in names)
    path = "/".join(names)
    if is_unsafe or folded(names[0]) == OWN_FOLDER or len(path.encode()) > _LONGEST_PATH:
        return None
    return path


def _usual_spellings(paths: Collection[str]) -> set[str]:
    """Return one spelling of each folder: that with the most records, or else the lower case."""
    uses = Counter(folder for path in paths for folder in _with_parents(path))
    least_used_first = sorted(uses, key=lambda folder: (uses[folder], folder))
    return set({folded(folder): folder for folder in least_used_first}.values())


def _with_parents(path: str) -> list[str]:
    """Return the folders on the way to a path, and the path: ``a``, ``a/b``."""
    return list(accumulate(path.split("/"), lambda parent, name: f"{parent}/{name}"))
