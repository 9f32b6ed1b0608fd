"""How programs mark a line as private or rejected, and which unknown tags may do the same."""

import re
from collections.abc import Mapping

from gmn_toolkit.readers.gedcom.lines import PRIVACY_TAG, Node, words_of
from gmn_toolkit.readers.gedcom.weddings import denies_marriage

# "Locked" only forbids changes. Any other word withholds, one that is not known too.
_NOT_PRIVATE = frozenset(("locked", "none", "n", "no", "0", "false", "public"))
_FLAG_LISTS = ("_FLGS", "_FLAGS")
# These say in their value what other tags say by their name: "_PROOF disproven".
_STATUS_TAGS = ("_FLAG", "_PROOF", "_STAT", "_MSTAT", "STAT")
_PRIVATE = ("private", "confidential")
_REJECTED = ("rejected", "disproven", "disproved", "proven false")
# In these programs, [[text in double brackets]] is private. Elsewhere it is a wiki's link.
_BRACKETING_PROGRAMS = re.compile(r"legacy|family.historian", re.IGNORECASE)
_BRACKETED = re.compile(r"\[\[.*?(?:\]\]|\Z)", re.DOTALL)

_SUSPECT_WORDS = {
    "private": re.compile(
        r"priv(?!il)|confid(?!ence)|secret(?!ar)|sensitiv|hidden|\bhide|restrict|suppress|exclude"
        r"|\bconf\b|invisible|vertraul|geheim|riservat|\b(?:no[nt]?|un) ?(?:publi|export|shar)"
        r"|\b(?:is ?)?(?:public|publish|export|visible|show) (?:n|no|false|0)$"
    ),
    "rejected": re.compile(
        r"reject|dispro[ov]|disput|refut|invalid|incorrect|wrong|erroneous|deleted|discard"
        r"|^false|(?:proven|proof|status) false"
    ),
}
_MARRIED_TAG = re.compile(r"marr|wed")
_UNMARRIED_TAG = re.compile(r"(?:no[nt]?|never|un) ?(?:marr|wed)|partner|cohab|common ?law")
_MILITARY_TAGS = ("_MIL", "_RANK")  # Here "Private" is a rank.
_LONGEST_MARK = 4  # In words. More is prose.


def apply_marks(records: list[Node], private: list[Node], *, include_internal: bool) -> None:
    """Set ``is_private`` and ``is_rejected`` by the file's marks. ``private`` are known already."""
    private = list(private)
    for record in records:
        _read_marks(record, record, private)
    if include_internal:
        return
    for node in records if any(each.tag == "HEAD" for each in private) else private:
        node.make_private()
    if any(_BRACKETING_PROGRAMS.match(program.text) for program in records[0].find("SOUR")):
        for node in (each for record in records for each in record.walk() if "[[" in each.value):
            node.value = _BRACKETED.sub("", node.value)


def _read_marks(node: Node, record: Node, private: list[Node]) -> None:
    """Add to ``private`` each line, from this one down, that is marked so; flag rejected ones."""
    marks = [flag for each in node.find(*_FLAG_LISTS) for flag in each.children]
    for mark in (*node.children, *marks) if node.tag not in _FLAG_LISTS else ():
        if mark.tag[0] != "_" and "RESN" not in mark.tag and mark.tag != "STAT":
            continue
        value = mark.text.lower()
        word = value if mark.tag in _STATUS_TAGS else mark.tag.strip("_").lower()
        if PRIVACY_TAG.fullmatch(mark.tag) or word in _PRIVATE:
            mark.is_read = True
            if not _NOT_PRIVATE.issuperset(re.split(r"\W+", value)):
                private.append(node)
        # A whole record is not dropped unasked: its mark stays unread, and so gets a warning.
        elif word in _REJECTED and not mark.says_no and node is not record:
            # A child's link in doubt has a hint of its own.
            node.is_rejected = node.is_rejected or mark.tag != "STAT" or node.tag != "FAMC"
    for child in node.children:
        if child.children:
            child.is_read = child.is_read or child.tag in _FLAG_LISTS
            _read_marks(child, record, private)


def tag_definitions(head: Node) -> dict[str, str]:
    """Return the last part of the address by which a version 7 header defines each extension."""
    lines = (tag.text.partition(" ") for schema in head.find("SCHMA") for tag in schema.find("TAG"))
    return {tag.upper(): re.split("[/#]", address.rstrip("/"))[-1] for tag, _, address in lines}


def suspected_meaning(node: Node, path: str, definitions: Mapping[str, str]) -> str | None:
    """Return what an unread extension may mean, if its words suggest that of a mark.

    ``path`` is its tag after those above it, as in ``FAM.MARR._KIND``.
    """
    if node.tag[0] != "_" or node.tag.startswith(_MILITARY_TAGS):
        return None
    details = [each for each in node.children if each.tag[0] == "_" or each.tag == "TYPE"]
    for line in (each for each in (node, *details) if not each.is_private):
        name = words_of(f"{line.tag} {definitions.get(line.tag, '')}")
        value = line.words if len(line.text.split()) <= _LONGEST_MARK else ""
        for meaning, words in _SUSPECT_WORDS.items():
            is_switched_off = line.says_no and words.search(name)
            if words.search(f"{name} {value}".strip()) and not is_switched_off:
                return meaning
        if path.startswith(("FAM.", "INDI.FAMS.")) and _may_deny_marriage(line, name, value):
            return "not married"
    return None


def _may_deny_marriage(line: Node, name: str, value: str) -> bool:
    """Return whether the words of a line's tag (``name``) or value suggest "not married"."""
    if _UNMARRIED_TAG.search(name) or denies_marriage(name):
        return not line.says_no
    return denies_marriage(value) or (line.says_no and _MARRIED_TAG.search(name) is not None)
