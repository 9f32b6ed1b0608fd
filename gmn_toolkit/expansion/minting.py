"""The ``{h}`` of minted IRIs. Published addresses depend on it, so it must never change."""

import hashlib
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from gmn_toolkit.rdf.terms import Term, language_of, text_of


def short_hash(value: Term, tag: str) -> str:
    """Return the eight hex digits that stand for a value in a minted IRI.

    They are the end of the SHA-256 of the text or IRI, any ``@language``, and the tag.
    """
    if value[0] == "<" or (value[-1] == '"' and "\\" not in value):
        text = value[1:-1]
    else:
        language = language_of(value)
        text = f"{text_of(value)}@{language}" if language else text_of(value)
    return hashlib.sha256((text + tag).encode()).hexdigest()[-8:]


def long_hash(value: Term, tag: str) -> str:
    """Return a longer hash, for values whose short hashes collide.

    It also tells a link from text that is spelt the same.
    """
    return f"{short_hash(value, tag)}-{hashlib.sha256(f'{value} {tag}'.encode()).hexdigest()[:32]}"


def children(parents: Iterable[Term], suffixes: Iterable[str]) -> list[Term]:
    """Return each parent's IRI with its suffix appended; a blank parent gives a blank node."""
    return [
        f"{parent[:-1]}{suffix}>"
        if parent[0] != "_"
        else f"_:m{hashlib.sha256(f'{parent}{suffix}'.encode()).hexdigest()[:24]}"
        for parent, suffix in zip(parents, suffixes, strict=False)
    ]


def child(parent: Term, suffix: str) -> Term:
    """Return the parent's IRI with the suffix appended; a blank parent gives a blank node."""
    return children([parent], [suffix])[0]


def variant_child(parent: Term, suffix: str, value: Term, tag: str, variant: str) -> Term:
    """Return the node under a parent for one variant of a statement.

    A hash replaces the suffix's ``{h}``. If there is none, a hash of the variant alone is appended,
    so that two shortcuts, such as an amount and its currency, reach the same node.
    """
    meaning = f"{value} {tag} {variant}" if "{h}" in suffix else variant
    digest = hashlib.sha256(meaning.encode()).hexdigest()[:16]
    return child(parent, suffix.replace("{h}", digest) if "{h}" in suffix else f"{suffix}/{digest}")


def hashed_children(
    parents: Sequence[Term],
    values: Sequence[Term],
    suffix: str,
    tag: str,
    is_taken: Callable[[Term, Term], bool] | None = None,
) -> list[Term]:
    """Return a node under each parent, with the hash of its value for the suffix's ``{h}``.

    The long hash is used where two values collide, or where ``is_taken`` says that a node already
    stands for another value.
    """
    before, _, after = suffix.partition("{h}")
    suffixes = {value: f"{before}{short_hash(value, tag)}{after}" for value in set(values)}
    nodes = children(parents, map(suffixes.__getitem__, values))
    clashes = set()
    if len(set(nodes)) < len(nodes):
        meanings = defaultdict(set)
        for node, value in zip(nodes, values, strict=True):
            meanings[node].add(value)
        clashes = {node for node, meant in meanings.items() if len(meant) > 1}
    if clashes or is_taken:
        for row, (node, value) in enumerate(zip(nodes, values, strict=True)):
            if node in clashes or (is_taken and is_taken(node, value)):
                nodes[row] = child(parents[row], f"{before}{long_hash(value, tag)}{after}")
    return nodes
