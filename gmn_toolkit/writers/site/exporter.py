"""Lists the files of a site, stamps each, and puts them in the folder."""

import hashlib
import io
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from gmn_toolkit.model.publication import Publication
from gmn_toolkit.system.atomic_folders import drafting_folder
from gmn_toolkit.system.file_stamps import Mark
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.own_files import own_mark
from gmn_toolkit.system.resources import BASE_STYLE
from gmn_toolkit.writers.site.addresses import OWN_FOLDER, PAGE_FILE, folded
from gmn_toolkit.writers.site.contents import Contents
from gmn_toolkit.writers.site.overview_pages import OverviewPages
from gmn_toolkit.writers.site.record_pages import RecordPages
from gmn_toolkit.writers.site.record_turtle import RecordTurtle

_HERE = Path(__file__).parent
_DOWNLOAD = f"{OWN_FOLDER}/data"
_BYTES_OF_STAMP = 400


class Download(NamedTuple):
    """A file with the whole dataset: what the home page calls it, and what writes it."""

    description: str
    write: Callable[[Publication, BinaryIO], object]


@contextmanager
def drafted_site(
    publication: Publication, folder: Path, downloads: Mapping[str, Download]
) -> Iterator[Callable[[], dict[str, int]]]:
    """Write the site to a draft folder, and yield a function that publishes it.

    ``downloads`` are keyed by their extensions.
    """
    with drafting_folder(folder, _files(publication, downloads), _is_site_file) as replace:

        def publish() -> dict[str, int]:
            """Put the site in place. Its downloads leave no statement out."""
            replace()
            return {}

        yield publish


def _files(
    publication: Publication, downloads: Mapping[str, Download]
) -> Iterator[tuple[str, bytes]]:
    """Yield the path and content of every file of the site."""
    descriptions = {}
    for extension, download in downloads.items():
        path, stream = f"{_DOWNLOAD}.{extension}", io.BytesIO()
        download.write(publication, stream)
        descriptions[path] = download.description
        yield path, stream.getvalue()
    for path, text in _texts(publication, descriptions):
        yield path, _stamped(path, text, publication.mark).encode(errors="backslashreplace")


def _texts(publication: Publication, downloads: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Yield the path and text of every file but the downloads."""
    contents = Contents(publication)
    overview = OverviewPages(contents)
    yield "index.html", overview.home(downloads)
    yield from overview.lists()
    yield f"{OWN_FOLDER}/names.js", overview.search_index()
    yield f"{OWN_FOLDER}/search.js", (_HERE / "search.js").read_text("utf-8")
    styles = (path.read_text("utf-8") for path in (BASE_STYLE, _HERE / "site.css"))
    yield f"{OWN_FOLDER}/site.css", "".join(styles)
    pages, turtle = RecordPages(contents), RecordTurtle(publication.expansion, contents.all_folders)
    for record in contents.folders:
        addresses = [record, *contents.other_addresses.get(record, ())]
        statements = turtle.of(*addresses)
        for folder in map(contents.all_folders.__getitem__, addresses):
            for name, page in pages.render(record, folder):
                yield f"{folder}/{name}", page
            yield f"{folder}/index.ttl", statements


def _stamped(path: str, text: str, mark: Mark) -> str:
    """Return a file's text with the toolkit's mark and the tag of its place, as a comment."""
    words = f"{mark} {_place_tag(path)}"
    if path.endswith(".html"):
        return text.replace("\n", f"\n<!-- {words} -->\n", 1)
    return f"# {words}\n{text}" if path.endswith(".ttl") else f"/* {words} */\n{text}"


def _place_tag(path: str) -> str:
    """Return words that tie a file to its path, so that a user's copy elsewhere stays theirs."""
    digest = hashlib.sha256(folded(path).encode(errors="backslashreplace")).hexdigest()
    return f"[site file {digest[:12]}]"


def _is_site_file(folder: str, path: str) -> bool:
    """Return whether an earlier build of the site wrote the file at this path."""
    if path.rpartition(".")[0] == _DOWNLOAD:
        return own_mark(InputFile(Path(folder, path))) is not None
    if not (path.startswith(f"{OWN_FOLDER}/") or PAGE_FILE.fullmatch(path.rpartition("/")[2])):
        return False
    with Path(folder, path).open("rb", buffering=0) as stream:
        return _place_tag(path).encode() in stream.read(_BYTES_OF_STAMP)
