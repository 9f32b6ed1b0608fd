"""Settles which currency each amount is in, so that two amounts are never crossed.

Where a record has anything but one amount and at most one currency, ``Dataset.paired_with`` has the
currencies of each amount, and of the words in which it was entered.
"""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property

from gmn_toolkit.history.money import named_currency
from gmn_toolkit.history.quantities import Unit
from gmn_toolkit.model.dataset import Dataset
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.ontology import Ontology, Shortcut
from gmn_toolkit.normalisation.statement_table import Statements
from gmn_toolkit.rdf.namespaces import RDFS
from gmn_toolkit.rdf.terms import Term, Triple, is_literal, is_text, literal, local_name, text_of


def tie_currencies(
    statements: Statements, amounts: Mapping[int, Unit | None], dataset: Dataset, ontology: Ontology
) -> None:
    """``amounts`` has the row of each amount, and the currency that its own words name."""
    rows = defaultdict(list)
    for position in amounts:
        rows[statements[position][:2]].append(position)
    tying = _Tying(statements, amounts, dataset, ontology)
    for (record, term), positions in rows.items():
        tying.settle(record, ontology.shortcuts[term], positions)


class _Tying:
    def __init__(
        self,
        statements: Statements,
        named: Mapping[int, Unit | None],
        dataset: Dataset,
        ontology: Ontology,
    ) -> None:
        self.statements = statements
        self.named = named
        self.dataset = dataset
        self.ontology = ontology
        self.stated: dict[tuple[Term, Term], set[Term]] = defaultdict(set)
        self.annotated: dict[Triple, set[Term]] = defaultdict(set)
        self._find_currencies()

    def _find_currencies(self) -> None:
        """A currency stands on the record, or in an annotation on one of its amounts."""
        statements = self.statements
        fields = {term: each.recipe.currency_in for term, each in self.ontology.shortcuts.items()}
        positions = statements.positions(statements.predicates, set(filter(None, fields.values())))
        reifications = statements.reifications() if positions else {}
        for position in positions:
            node, field, currency = statements[position]
            about = statements.reified(reifications[node]) if node in reifications else None
            if about and fields.get(about[1]) == field:
                self.annotated[about].add(currency)
                statements.remove([position])
            else:
                self.stated[node, field].add(currency)

    def settle(self, record: Term, shortcut: Shortcut, positions: list[int]) -> None:
        statements, field = self.statements, shortcut.recipe.currency_in or ""
        stated = self.stated.get((record, field), set())
        values = {statements.objects[position] for position in positions}
        own = {position: self._own_currencies(position, stated) for position in positions}
        default = self._default(record, shortcut, stated, len(values))
        # A second price is reported as such, and not again as a second currency.
        is_reported = shortcut.single and len(values) > 1
        added = {currency: position for position in positions for currency in own[position]}
        for currency in sorted(added.keys() - stated)[: int(not stated) if is_reported else None]:
            statements.append((record, field, currency), added[currency])
        currencies = stated | added.keys()
        if len(values) == 1 and len(currencies) <= 1 and (added or default == stated):
            return
        for position in positions:
            tied, amount = own[position] or default, statements[position]
            self.dataset.paired_with.setdefault(amount, set()).update(tied)
            if words := statements.entered.get(position):
                self.dataset.paired_with.setdefault((record, shortcut.term, words), set()).update(
                    tied
                )
            is_open = not tied and currencies and (record, field) not in self.dataset.gaps
            # Text is no amount at all, which the shapes report.
            if is_open and not shortcut.single and not is_text(amount[2]):
                source = statements.origins.source(position)
                self.dataset.hits.append(Hit("amount-currency-unclear", *amount, {}, source))

    def _default(
        self, record: Term, shortcut: Shortcut, stated: set[Term], count: int
    ) -> set[Term]:
        """The currency of a bare number: the record's only one, if no other can be hidden."""
        field, dataset = shortcut.recipe.currency_in or "", self.dataset
        if count > 1:
            is_doubtful = dataset.may_hide(record, field)
        else:
            is_doubtful = not shortcut.single and (record, field) in dataset.gaps
        return stated if len(stated) == 1 and not is_doubtful else set()

    def _own_currencies(self, position: int, stated: set[Term]) -> set[Term]:
        """Where the record has "Genoese lira", that is what "12 l." is in."""
        annotated = self.annotated.get(self.statements[position], set())
        unit = self.named[position]
        if not unit:
            return annotated
        for candidates in (annotated, stated):
            same = {each for each in candidates if self._could_be(each, unit)}
            if len(same) == 1:
                return same
        return annotated | {literal(unit.name)}

    def _could_be(self, currency: Term, unit: Unit) -> bool:
        units = self.ontology.units
        if is_literal(currency):
            return named_currency(text_of(currency), units.currencies) == unit
        names = self._names.get(currency)
        named = {named_currency(n, units.currencies) for n in names or [local_name(currency)]}
        # A record that nothing names, as in an authority file, is taken at the editor's word.
        return unit in named or (not names and named == {None})

    @cached_property
    def _names(self) -> dict[Term, list[str]]:
        statements, names = self.statements, defaultdict(list)
        linked = set[Term]().union(*self.stated.values(), *self.annotated.values())
        naming = {RDFS.label, *self.ontology.with_aspect("name")}
        for position in statements.positions(statements.subjects, linked):
            record, path, name = statements[position]
            if path in naming:
                names[record].append(text_of(name))
        for record in linked & self.dataset.titles.keys():
            names[record].append(self.dataset.titles[record])
        return names
