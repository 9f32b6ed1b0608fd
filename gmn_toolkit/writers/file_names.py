"""File names for records, whatever their ids hold."""

import hashlib
import re
import unicodedata
from urllib.parse import unquote

_SCHEME_AND_HOST = re.compile(r"[^:]*:(//[^/]*)?")
_WORDS = re.compile(r"[a-z0-9]+")
_LONGEST_SLUG = 60


def hashed_name(address: str) -> str:
    """Return a safe file name for a record's id: a readable end of it, and a hash of it all.

    The hash keeps names apart even on a file system that ignores case.
    """
    opening = _SCHEME_AND_HOST.match(address)
    path = address[opening.end() :] if opening else address
    if "%" in path or not path.isascii():
        path = unicodedata.normalize("NFKD", unquote(path)).encode("ascii", "ignore").decode()
    slug = "-".join(_WORDS.findall(path.lower()))
    digest = hashlib.sha256(address.encode()).hexdigest()[:20]
    return f"{slug[-_LONGEST_SLUG:].lstrip('-')}_{digest}"
