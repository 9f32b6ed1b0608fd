"""The draft of a mapping's ``[[template]]`` entries, from the labels in a site's templates."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from gmn_toolkit.drafting.omeka.label_matching import LabelMatcher, words_of
from gmn_toolkit.drafting.omeka.site_templates import Property, Row, SiteTemplate, templates_to_map
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.rdf.namespaces import CRM, GMN, prefixed
from gmn_toolkit.rdf.terms import Term, iri
from gmn_toolkit.readers.mapping_files import UNCONFIRMED_LINE
from gmn_toolkit.readers.omeka.contexts import ASSUMED_PREFIXES
from gmn_toolkit.readers.omeka.template_entries import may_annotate, party_relations
from gmn_toolkit.readers.omeka.templates import is_borrowed
from gmn_toolkit.readers.tables.vocabulary import Vocabulary

_HEADING = """\
# Drafted from the labels of the site's templates: check each line against the label beside it.
# A line that begins with # is undecided. Name its property and remove the #, or put its key
# in the template's list: ignore = ["…"].
"""


def draft_templates(paths: Sequence[Path], ontology: Ontology) -> str:
    """Return TOML entries for the templates in these files, or "" if none needs a mapping."""
    templates = templates_to_map(paths)
    rows = [row for template in templates for row in template.rows.values()]
    if not any(row.is_relabelled or is_borrowed(row.namespace) for row in rows):
        return ""
    drafter = _Drafter(ontology, _mostly_private(templates))
    return _HEADING + "".join(f"\n{line}" for each in templates for line in drafter.lines(each))


def _mostly_private(templates: Sequence[SiteTemplate]) -> set[Property]:
    """Return the properties that most templates keep private: in the rest, that may be a slip."""
    votes: Counter[Property] = Counter()
    for template in templates:
        if template.name:
            votes.update({key: 1 if row.is_private else -1 for key, row in template.rows.items()})
    return {key for key, balance in votes.items() if balance > 0}


class _Drafter:
    """A writer of ``[[template]]`` entries, which guesses each field's meaning from its label."""

    def __init__(self, ontology: Ontology, mostly_private: set[Property]) -> None:
        self._ontology = ontology
        self._mostly_private = mostly_private
        self._matcher = LabelMatcher(ontology)
        self._vocabulary = Vocabulary(ontology)

    def lines(self, template: SiteTemplate) -> Iterator[str]:
        """Yield the lines of TOML for one template's entry."""
        classes = self._vocabulary.classes
        own = classes.find(template.class_name or "", {})
        item_class = self._matcher.class_for(template.name or "", own)
        yield "[[template]]"
        if template.name:
            yield f"name = {_quoted(template.name)}"
        elif template.for_class:
            yield f"for_class = {_quoted(template.for_class)}  # Its items that have no template."
        else:
            yield f"id = {_quoted(template.number or '')}  # The export does not name it."
        yield UNCONFIRMED_LINE
        yield f"class = {_quoted(classes.spelling(item_class))}" if item_class else '# class = ""'
        yield "\n[template.properties]"
        uses = Counter(name for _, name in template.rows.keys() | template.annotations.keys())
        knows_labels = bool(template.name or template.for_class)
        meanings: dict[Property, Term] = {}
        for key, row in template.rows.items():
            if row.is_gmn:
                continue
            meant, near = self._guess_meaning(row, item_class, knows_labels)
            same = [name for (_, name), term in meanings.items() if term == meant]
            remark = f"; merged with {_on_one_line(same[0])}" if same else ""
            yield self._line(row, uses[row.name] == 1, meant, near) + remark
            if meant:
                meanings[key] = meant
        if annotations := list(self._annotation_lines(template, meanings, uses)):
            yield "\n[template.annotations]"
            yield from annotations
        yield ""

    def _annotation_lines(
        self, template: SiteTemplate, meanings: dict[Property, Term], uses: Counter[str]
    ) -> Iterator[str]:
        """Yield a line for each borrowed property that the entry does not yet explain."""
        for key, row in template.annotations.items():
            meant = meanings.get(key)
            if is_borrowed(row.namespace) and not (meant and may_annotate(meant, self._ontology)):
                relation = meant and self._relation_for(meant)
                yield self._line(row, uses[row.name] == 1, relation, [])

    def _relation_for(self, shortcut: Term) -> Term | None:
        """Return the relation with the same role: a deed's procurator represents a party."""
        graph = self._ontology.graph
        role = graph.value(shortcut, GMN.hasImplicitType)
        relations = sorted(party_relations(self._ontology))
        return next(
            (t for t in relations if role and (t, GMN.hasImplicitType, role) in graph), None
        )

    def _line(self, row: Row, is_name_unique: bool, meant: Term | None, near: list[Term]) -> str:
        """Return the TOML line that maps a field to ``meant``, or a comment offering ``near``."""
        key = row.name if is_name_unique else row.namespace + row.name
        key = key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _quoted(key)
        label = _on_one_line(row.label)
        if self._is_private(row) and not row.is_private:
            label += "; private in most templates"
        if meant:
            return f"{key} = {_quoted(self._mapping_text(meant, row))}  # {label}"
        offers = " or ".join(f"“{self._mapping_text(term, row)}”" for term in near)
        mark = " [private]" if row.is_private else ""
        return f'# {key} = ""  # {label}{mark}' + (f"; perhaps {offers}" if near else "")

    def _is_private(self, row: Row) -> bool:
        """Return whether the field is private in this template, or in most templates."""
        return row.is_private or (row.namespace, row.name) in self._mostly_private

    def _guess_meaning(
        self, row: Row, item_class: Term | None, knows_labels: bool
    ) -> tuple[Term | None, list[Term]]:
        """Return the property that a field most likely means, or None and some near shortcuts.

        ``knows_labels`` is false where the export lacks the field's template, and so its labels.
        """
        ontology, own = self._ontology, iri(row.namespace + row.name)
        meant, near = self._matcher.shortcut_for(row.label, item_class, row.data_types)
        if own in CRM:
            by_property = self._matcher.shortcut_for(row.name, item_class, row.data_types).term
            names = ontology.with_aspect("name")
            # Omeka's users call any name a "title", so here the property says more than its label.
            if meant in names and by_property in names:
                meant = by_property
            elif not meant and knows_labels and not row.is_relabelled:
                meant = by_property  # The site may have the CRM's labels in another language.
        if meant:
            return meant, []
        means_itself = not row.is_relabelled or words_of(row.label) == words_of(row.name)
        if own in CRM:
            holds_links = any(name.startswith(("resource", "uri")) for name in row.data_types)
            fits = ontology.is_a([item_class or ""], ontology.domain(own))
            if means_itself and knows_labels and fits and ontology.takes_links(own) == holds_links:
                return own, []
        elif means_itself and "://" in row.namespace and not is_borrowed(row.namespace):
            return own, []
        plain = re.sub(r"^has (unique )?", "", row.label.lower())
        common = self._vocabulary.properties.find(f"dcterms:{plain}", ASSUMED_PREFIXES)
        return (common, []) if common else (None, near)

    def _mapping_text(self, term: Term, row: Row) -> str:
        """Return a property as a mapping names it, with ``[private]`` if the field needs that."""
        name = (
            self._vocabulary.properties.spelling(term)
            if term in GMN
            else prefixed(term).strip("<>")
        )
        needs_mark = self._is_private(row) and not self._ontology.is_internal(term)
        return f"{name} [private]" if needs_mark else name


def _on_one_line(text: str) -> str:
    """Return the text with single spaces and nothing unprintable, safe for a TOML comment."""
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def _quoted(text: str) -> str:
    """Return the text as a TOML string."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
