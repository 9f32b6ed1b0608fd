"""Reads and writes the record of a release, which is a folder named after its commit.

A promise is a pair: where it holds (an input, a command, a term), and a line of text. Each ``.txt``
file lists the promises of one part of ``surface.py``, leaving out those of earlier releases:

    [clean.ttl, flawed.ttl]
    ex:person/luca rdf:type crm:E21_Person
        rdfs:label "Luca"

The lines hold for each place in the brackets. An indent repeats the first word of the line above.
``inputs/`` holds the files that gave the promises, and is added to those of earlier releases.
"""

import re
import shutil
from collections import defaultdict
from pathlib import Path

RELEASES = [Path(__file__).parent / commit for commit in ("2986f43", "7675545")]
PREFIXES = {
    "aat": "http://vocab.getty.edu/aat/",
    "crm": "http://www.cidoc-crm.org/cidoc-crm/",
    "dcterms": "http://purl.org/dc/terms/",
    "ex": "https://example.org/",
    "gmn": "http://www.genoesemerchantnetworks.com/ontology#",
    "id": "http://www.genoesemerchantnetworks.com/id/",
    "omeka": "https://genoa.example.org/api/",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    "rdfs": "http://www.w3.org/2000/01/rdf-schema#",
    "rule": "http://www.genoesemerchantnetworks.com/rule#",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
INDENT = "    "


def shorten(text):
    """Return the text with each IRI in angle brackets as a prefixed name, where it has one."""
    for prefix, address in PREFIXES.items():
        text = re.sub(f"<{re.escape(address)}([^>]*)>", rf"{prefix}:\1", text)
    return text


def up_to(release):
    return RELEASES[: RELEASES.index(release) + 1]


def copy_inputs(release):
    """Fill the working folder with the inputs of a release and of those before it."""
    for each in up_to(release):
        shutil.copytree(each / "inputs", ".", dirs_exist_ok=True)


def read_promises(releases, part):
    """Return all that the releases promised in one part."""
    promises = set()
    for path in filter(Path.exists, (release / f"{part}.txt" for release in releases)):
        for section in path.read_text("utf-8").split("\n\n"):
            heading, *lines = section.strip("\n").split("\n")
            first_word = ""
            for line in lines:
                whole = re.sub(f"^{INDENT}", lambda _, word=first_word: f"{word} ", line)
                first_word = whole.split(" ")[0]
                promises |= {(place, whole) for place in heading[1:-1].split(", ")}
    return promises


def write_promises(release, part, promises):
    places = defaultdict(list)
    for place, line in sorted(promises):
        places[line].append(place)
    sections = defaultdict(list)
    for line in sorted(places):
        sections[", ".join(places[line])].append(line)
    text = "\n".join(f"[{heading}]\n{_indented(sections[heading])}" for heading in sorted(sections))
    (release / f"{part}.txt").write_text(text, "utf-8")


def _indented(lines):
    text, word_above = "", None
    for line in lines:
        word, _, rest = line.partition(" ")
        text += f"{INDENT}{rest}\n" if word == word_above and rest else f"{line}\n"
        word_above = word
    return text
