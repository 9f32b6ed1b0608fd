"""The evidence for and against two records with the same name being one person."""

from collections.abc import Iterator, Sequence

from gmn_toolkit.history.names.grammar import Part
from gmn_toolkit.history.names.spelling import one_typo_apart
from gmn_toolkit.model.dates import span_of
from gmn_toolkit.quality.kin import Kin, Links
from gmn_toolkit.quality.namesakes import Namesakes, family_of
from gmn_toolkit.quality.person_dates import AT_THE_SAME_TIME, PersonDates
from gmn_toolkit.rdf.terms import Term

# Each weight is the factor by which a fact multiplies the odds that two records are one person.
SHARED_KIN = {
    "same father": 40.0,
    "same mother": 40.0,
    "same spouse": 100.0,
    "same child": 100.0,
    "a spouse or a child with the same person": 100.0,
    "the mother of one is the wife of the other's father": 20.0,
}
TIES = SHARED_KIN | {
    "same patronymic": 15.0,
    "one patronymic extends the other": 15.0,
    "the patronymic of one fits the father of the other": 15.0,
}
_SAME_DOCUMENT = 8.0
_SAME_DATE = {"day": 50.0, "month": 15.0}
_SAME_YEAR = 4.0
_OTHER_DATE = 0.3
_OTHER_SPOUSES = 0.5


class Evidence:
    """Compares two persons by their kin, patronymics, documents and dates."""

    def __init__(self, kin: Kin, names: Namesakes, dates: PersonDates) -> None:
        self._kin, self._names, self._dates = kin, names, dates

    def allows(self, one: Term, other: Term) -> bool:
        """Return whether no fact rules out that the two records are one person.

        Descent through several generations is costly to rule out, and is left to the caller.
        """
        kin = self._kin
        return (
            not _have_disjoint_links(kin.fathers, one, other)
            and not _have_disjoint_links(kin.mothers, one, other)
            and (
                bool(kin.shared(kin.fathers, one, other))
                or self.forefathers_agree(
                    self._names.forefathers(one), self._names.forefathers(other)
                )
            )
            and self._dates.could_be_same(one, other)
            and self._genders_agree(one, other)
            and self._families_agree(one, other)
            and not self._are_close_kin(one, other)
            and not self._are_close_kin(other, one)
            and not kin.are_declared_different(one, other)
            and not self._have_two_roles(one, other)
        )

    def weigh(self, one: Term, other: Term) -> tuple[float, list[str]]:
        """Return the factor by which all facts but the name change the odds of a duplicate.

        The reasons that speak for it come second.
        """
        factor, reasons = 1.0, []
        for weight, reason in self._weighted_facts(one, other):
            factor *= weight
            if reason:
                reasons.append(reason)
        return factor, reasons

    def forefathers_agree(self, first: Sequence[Part], second: Sequence[Part]) -> bool:
        """Return whether two lists of forefathers' names agree for as far as both go."""
        could_be_one = self._names.grammar.could_be_one
        return all(
            could_be_one(one, other) and _agree_word_by_word(one.family, other.family)
            for one, other in zip(first, second, strict=False)
        )

    def _weighted_facts(self, one: Term, other: Term) -> Iterator[tuple[float, str | None]]:
        """Yield each fact's factor on the odds of a duplicate, and its reason if one is shown."""
        kin, dates = self._kin, self._dates
        has_spouse = kin.shared(kin.spouses, one, other)
        ties = {
            self._reason_from_fathers(one, other): True,
            "same mother": kin.shared(kin.mothers, one, other),
            "same spouse": has_spouse,
            "a spouse or a child with the same person": not has_spouse
            and kin.shared(kin.partners, one, other),
            "same child": kin.shared(kin.children, one, other),
        }
        yield from ((TIES[tie], tie) for tie, holds in ties.items() if tie and holds)
        if _have_disjoint_links(kin.partners, one, other):
            yield _OTHER_SPOUSES, None
        if kin.shared(kin.documents, one, other):
            yield _SAME_DOCUMENT, "named in the same document"
        for aspect in ("birth", "death"):
            first, second = dates.values(one, aspect), dates.values(other, aspect)
            if spans := [span for value in {*first} & {*second} if (span := span_of(value))]:
                weight = max(_SAME_DATE.get(span.precision, _SAME_YEAR) for span in spans)
                yield weight, f"same date of {aspect}"
            elif _are_open_on_same_side(first, second):
                yield _OTHER_DATE, None
        nearness = dates.nearness(one, other)
        yield nearness, "lived at the same time" if nearness >= AT_THE_SAME_TIME else None

    def _reason_from_fathers(self, one: Term, other: Term) -> str | None:
        """Return the reason, if any, that their fathers or patronymics give for a duplicate."""
        if self._kin.shared(self._kin.fathers, one, other):
            return "same father"
        if (one in self._kin.fathers) != (other in self._kin.fathers) and self._kin.shared(
            self._kin.likely_fathers, one, other
        ):
            return "the mother of one is the wife of the other's father"
        names = self._names
        lines = names.forefathers(one), names.forefathers(other)
        if not all(line and line[0].given for line in lines):
            return None
        if not (names.own_forefathers(one) and names.own_forefathers(other)):
            return "the patronymic of one fits the father of the other"
        is_same = len(lines[0]) == len(lines[1])
        return "same patronymic" if is_same else "one patronymic extends the other"

    def _genders_agree(self, one: Term, other: Term) -> bool:
        """Return whether the two share a gender, or either has none recorded."""
        first, second = map(self._kin.genders, (one, other))
        return not (first and second and first.isdisjoint(second))

    def _families_agree(self, one: Term, other: Term) -> bool:
        """Return whether the words after the first in their family names do not conflict.

        Grimaldi Cebà is not Grimaldi Oliva, though either may be a plain Grimaldi.
        """
        first, second = (
            {family[1:] for name in self._names.names(person) if (family := family_of(name))}
            for person in (one, other)
        )
        return not (first and second) or any(
            _agree_word_by_word(a, b) for a in first for b in second
        )

    def _are_close_kin(self, one: Term, other: Term) -> bool:
        """Return whether ``one`` is the other's parent or spouse, or married to their close kin.

        In the last case, as one person they would have married a parent, a child or a sibling.
        """
        kin = self._kin
        parents = set(kin.parents(other))
        return one in parents or any(
            spouse == other
            or spouse in parents
            or not {other, *parents}.isdisjoint(kin.parents(spouse))
            for spouse in kin.spouses.get(one, ())
        )

    def _have_two_roles(self, one: Term, other: Term) -> bool:
        """Return whether a document names the two in different roles, such as seller and buyer."""
        kin = self._kin
        roles = (
            (kin.roles(one, document), kin.roles(other, document))
            for document in kin.shared(kin.documents, one, other)
        )
        return any(first and second and first != second for first, second in roles)


def _have_disjoint_links(links: Links, one: Term, other: Term) -> bool:
    """Return whether both persons have links of this kind, and none in common."""
    return one in links and other in links and set(links[one]).isdisjoint(links[other])


def _agree_word_by_word(one: Sequence[str], other: Sequence[str]) -> bool:
    """Return whether the words match, but for slips of the pen, for as far as both lists go."""
    return all(a == b or one_typo_apart(a, b) for a, b in zip(one, other, strict=False))


def _are_open_on_same_side(first: Sequence[Term], second: Sequence[Term]) -> bool:
    """Return whether each has one date, and both are “before” dates or both are “after” dates.

    Two such dates never contradict each other, but those of one person tend to be the same.
    """
    spans = [span_of(values[0]) for values in (first, second) if len(values) == 1]
    sides = [span.first is None for span in spans if span and span.precision == "open"]
    return len(sides) == 2 and sides[0] == sides[1]
