"""An Omeka API key. It travels in the query, so every text that could echo it is scrubbed."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import quote, quote_plus

from gmn_toolkit.system.errors import GmnError

IDENTITY = "OMEKA_KEY_IDENTITY"
CREDENTIAL = "OMEKA_KEY_CREDENTIAL"
PARAMETERS = ("key_identity", "key_credential")


@dataclass(frozen=True)
class Key:
    """The two halves of an Omeka API key, which its ``repr`` never shows."""

    identity: str = field(repr=False)
    credential: str = field(repr=False)

    @classmethod
    def from_environment(cls, environment: Mapping[str, str]) -> "Key | None":
        """Return the key in the environment, or None; raise if only half of it is set."""
        identity, credential = (
            environment.get(name, "").strip() for name in (IDENTITY, CREDENTIAL)
        )
        if bool(identity) != bool(credential):
            raise GmnError(
                f"{CREDENTIAL if identity else IDENTITY} is not set, and Omeka ignores half a key. "
                f"Set both {IDENTITY} and {CREDENTIAL}, or neither."
            )
        return cls(identity, credential) if identity else None

    @property
    def query(self) -> dict[str, str]:
        """Return the query parameters that send the key."""
        return dict(zip(PARAMETERS, (self.identity, self.credential), strict=True))

    def redact_message(self, text: str) -> str:
        """Return the text with "…" for each half of the key."""
        return re.sub(self._spellings(), "…", text)

    def redact_data(self, text: str) -> str:
        """Return the text without the key wherever that is a URL's parameter.

        Elsewhere it stays, since a word of the data may happen to be the same.
        """
        return re.sub(rf"(key_identity=|key_credential=)(?:{self._spellings()})", r"\1", text)

    def _spellings(self) -> str:
        """Return a pattern that matches either half of the key, plain or URL-encoded."""
        halves = (self.identity, self.credential)
        forms = {form for half in halves for form in (half, quote(half), quote_plus(half))}
        return "|".join(map(re.escape, sorted(forms, key=len, reverse=True)))
