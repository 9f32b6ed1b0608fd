"""Settles which currency each amount is in, so that no amount gets another's currency.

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


def assign_currencies(
    statements: Statements, amounts: Mapping[int, Unit | None], dataset: Dataset, ontology: Ontology
) -> None:
    """Work out the currency of each amount, and record it in the statements and the dataset.

    ``amounts`` maps the row of each amount to the currency that its own words name, if any.
    """
    rows = defaultdict(list)
    for position in amounts:
        rows[statements[position][:2]].append(position)
    assigner = _CurrencyAssigner(statements, amounts, dataset, ontology)
    for (record, term), positions in rows.items():
        assigner.settle(record, ontology.shortcuts[term], positions)


class _CurrencyAssigner:
    """The currencies that records and annotations state, and how to match amounts with them."""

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
        """Collect the currencies stated on records, and those in annotations on amounts.

        The statements of the second kind are removed from the table.
        """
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
        """Give a currency to each of one record's amounts for a shortcut, or report a doubt.

        A currency that only an amount names is added to the record.
        """
        statements, field = self.statements, shortcut.recipe.currency_in or ""
        stated = self.stated.get((record, field), set())
        values = {statements.objects[position] for position in positions}
        own = {position: self._own_currencies(position, stated) for position in positions}
        default = self._default_currency(record, shortcut, stated, len(values))
        # A second price is reported as such, and not again as a second currency.
        is_reported = shortcut.single and len(values) > 1
        added = {currency: position for position in positions for currency in own[position]}
        for currency in sorted(added.keys() - stated)[: int(not stated) if is_reported else None]:
            statements.append((record, field, currency), added[currency])
        currencies = stated | added.keys()
        if len(values) == 1 and len(currencies) <= 1 and (added or default == stated):
            return
        for position in positions:
            assigned, amount = own[position] or default, statements[position]
            self.dataset.paired_with.setdefault(amount, set()).update(assigned)
            if words := statements.entered.get(position):
                self.dataset.paired_with.setdefault((record, shortcut.term, words), set()).update(
                    assigned
                )
            is_unclear = not assigned and currencies and (record, field) not in self.dataset.gaps
            # Text is no amount at all, which the shapes report.
            if is_unclear and not shortcut.single and not is_text(amount[2]):
                source = statements.origins.source(position)
                self.dataset.hits.append(Hit("amount-currency-unclear", *amount, {}, source))

    def _default_currency(
        self, record: Term, shortcut: Shortcut, stated: set[Term], count: int
    ) -> set[Term]:
        """Return the currency for a bare number: the record's only one, if no other may be hidden.

        ``count`` is the number of amounts. The set has one member or none.
        """
        field, dataset = shortcut.recipe.currency_in or "", self.dataset
        if count > 1:
            is_doubtful = dataset.may_hide(record, field)
        else:
            is_doubtful = not shortcut.single and (record, field) in dataset.gaps
        return stated if len(stated) == 1 and not is_doubtful else set()

    def _own_currencies(self, position: int, stated: set[Term]) -> set[Term]:
        """Return the currencies that an amount's own words or its annotations name.

        A fuller name that is stated wins: where the record has "Genoese lira", "12 l." is in that.
        """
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
        """Return whether a stated currency, as text or as a record, may be this unit."""
        units = self.ontology.units
        if is_literal(currency):
            return named_currency(text_of(currency), units.currencies) == unit
        names = self._currency_names.get(currency)
        named = {named_currency(n, units.currencies) for n in names or [local_name(currency)]}
        # A linked currency with no known name, as in an authority file, is assumed to fit.
        return unit in named or (not names and named == {None})

    @cached_property
    def _currency_names(self) -> dict[Term, list[str]]:
        """Return the names and titles of each record that is used as a currency."""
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
