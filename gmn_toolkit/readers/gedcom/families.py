"""Marriages, and parents by birth. A file may link a child from either side, or from both."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.rdf.namespaces import GMN
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.readers.gedcom.lines import Node
from gmn_toolkit.readers.gedcom.persons import gender_of
from gmn_toolkit.readers.gedcom.records import Records

_PARENT_OF_ROLE = {"HUSB": "father", "WIFE": "mother"}
_PARENT_OF_GENDER = {"male": "father", "female": "mother"}
# Besides PEDI, programs have tags of their own for how a child came to each parent.
_PEDIGREES = {"HUSB": ("PEDI", "_PEDI", "_FREL"), "WIFE": ("PEDI", "_PEDI", "_MREL")}
_BY_BIRTH = ("birth", "natural", "biological", "")
_IN_DOUBT = ("challenged", "disproven")
_UNMARRIED = re.compile(
    r"\b(?:unmarried|(?:not|never)[ _]married|partner|cohabit|living together|friend|single)",
    re.IGNORECASE,
)


@dataclass
class _Family:
    partners: dict[Node, list[Node]] = field(default_factory=lambda: defaultdict(list))
    """Each person's record, with the lines that link it to the family."""
    children: dict[Node, list[Node]] = field(default_factory=lambda: defaultdict(list))


class Families:
    def __init__(self, nodes: list[Node], records: Records) -> None:
        self._records = records
        self._reading = records.reading
        self._families = {node: _Family() for node in nodes if node.tag == "FAM"}
        self._unwed: list[Node] = []
        for record, family in self._families.items():
            record.is_taken = True
            for link in record.take("HUSB", "WIFE", "CHIL"):
                if person := records.follow(link, "INDI"):
                    (family.children if link.tag == "CHIL" else family.partners)[person].append(
                        link
                    )
        for person in nodes:
            for link in person.take("FAMC", "FAMS") if person.tag == "INDI" else ():
                if found := records.follow(link, "FAM"):
                    family = self._families[found]
                    (family.children if link.tag == "FAMC" else family.partners)[person].append(
                        link
                    )

    def read(self) -> None:
        for record, family in self._families.items():
            self._add_marriage(record, family)
            for child in family.children:
                self._add_parents(record, family, child)
            self._records.add_notes(record, self._public(family.partners or family.children))
        if self._unwed:
            count = f"{len(self._unwed):,}"
            self._reading.flag("gedcom-marriage-assumed", self._unwed[0].line, count=count)

    def _public(self, members: dict[Node, list[Node]]) -> list[Term]:
        return [
            self._records.term(person)
            for person in members
            if not _any_private(members[person], person)
        ]

    def _add_marriage(self, record: Node, family: _Family) -> None:
        records, couple = self._records, list(family.partners)
        if len(couple) > 2 and not record.is_private:
            self._reading.flag("gedcom-family-unclear", record.line, reason=_TOO_MANY)
        if len(couple) != 2 or _never_married(record):
            for person in self._public(family.partners or family.children):
                records.cite(person, records.citations(record))
            return
        events, word = record.take("MARR"), records.word("spouse")
        first, second = map(records.term, couple)
        links = [link for person in couple for link in family.partners[person]]
        if _any_private([*couple, *links], record) or (events and _all_private(events)):
            self._reading.withhold_value(first, word, [second])
            self._reading.withhold_value(second, word, [first])
            return
        if not events:
            self._unwed.append(record)
        remarks, dated = records.citations(record), records.word("marriage date", GMN.Annotation)
        for event in events:
            remarks += records.citations(event)
            for node, date, notes in records.dates(event, first, dated):
                remarks += [(dated, date, node.line), *notes]
        records.state((first, word, second), family.partners[couple[1]][0], remarks)
        # A date that cannot be read is one mistake, and is to be reported once.
        sound = [
            each for each in remarks if each[0] != dated or date_readings(text_of(each[1]), None)
        ]
        records.state((second, word, first), family.partners[couple[0]][0], sound)

    def _add_parents(self, record: Node, family: _Family, child: Node) -> None:
        records, links = self._records, family.children[child]
        is_private = _any_private([*links, record], child)
        roles = {parent: _role(parent, lines) for parent, lines in family.partners.items()}
        by_birth = [parent for parent in roles if _by_birth(child, record, links, roles[parent])]
        aspects = [self._aspect(parent, roles[parent]) for parent in by_birth]
        if None in aspects or len(set(aspects)) < len(aspects):
            if not (is_private or any(parent.is_private for parent in roles)):
                self._reading.flag(
                    "gedcom-family-unclear", links[0].line, records.term(child), reason=_WHO
                )
            return
        for parent, aspect in zip(by_birth, aspects, strict=True):
            statement = records.term(child), records.word(aspect), records.term(parent)
            if child.is_private:
                self._reading.withhold_record(statement[0], [statement[2]])
            elif is_private or _any_private(family.partners[parent], parent):
                self._reading.withhold_value(*statement[:2], [statement[2]])
            else:
                records.state(
                    statement, links[-1], [c for n in links for c in records.citations(n)]
                )
        if len(by_birth) < len(roles) and not is_private:
            marks = [each for link in links for each in link.walk()] + child.find("ADOP")
            if not _any_private(marks, child):
                self._reading.flag("gedcom-not-by-birth", links[-1].line, records.term(child))

    def _aspect(self, parent: Node, role: str | None) -> str | None:
        """In version 7, HUSB and WIFE only say on which side of a chart someone stands."""
        by_gender = _PARENT_OF_GENDER.get(gender_of(parent) or "")
        by_role = _PARENT_OF_ROLE.get(role or "")
        return (by_gender or by_role) if self._records.is_version_7 else (by_role or by_gender)


_TOO_MANY = "The family has more than two partners, so no marriage was read from it."
_WHO = "The family does not tell who is the father and who the mother, so neither was read."


def _role(parent: Node, links: list[Node]) -> str | None:
    by_gender = {"male": "HUSB", "female": "WIFE"}.get(gender_of(parent) or "")
    return next((link.tag for link in links if link.tag in _PARENT_OF_ROLE), by_gender)


def _by_birth(child: Node, family: Node, links: list[Node], role: str | None) -> bool:
    """True where nothing says otherwise, as GEDCOM has it."""
    tags = _PEDIGREES.get(role or "", (*_PEDIGREES["HUSB"], *_PEDIGREES["WIFE"]))
    said = [each.text.lower() for link in links for each in link.take(*tags)]
    doubts = [each.text.lower() in _IN_DOUBT for link in links for each in link.take("STAT")]
    if any(doubts) or any(word not in _BY_BIRTH for word in said):
        return False
    if any(link.take("ADOP", "_STEP", "_FOST") for link in links):
        return False
    born_into = [each.pointer for birth in child.find("BIRT") for each in birth.take("FAMC")]
    if born_into or any(said):
        return not born_into or family.xref in born_into
    for adoption in child.find("ADOP"):
        if not adoption.find("FAMC"):
            return False  # Any of the child's families may be the adoptive one.
        for link in adoption.find("FAMC"):
            who = [each.text.upper() for each in link.find("ADOP")]
            is_the_other = role is not None and who == ["WIFE" if role == "HUSB" else "HUSB"]
            if link.pointer == family.xref and not is_the_other:
                return False
    return True


def _never_married(family: Node) -> bool:
    events = family.find("MARR")
    words = [*family.find("_STAT", "_MSTAT"), *(n for each in events for n in each.find("TYPE"))]
    words += [kind for each in family.find("EVEN") for kind in each.find("TYPE") if not events]
    # With a date, NO says only that there was no marriage at that time.
    denials = [each for each in family.find("NO") if each.text == "MARR" and not each.find("DATE")]
    return bool(
        denials
        or family.find("_NMR")
        or any(
            each.text.upper() in ("N", "NO") for each in family.find("MARR", "_MARR", "_MARRIED")
        )
        or any(_UNMARRIED.search(each.text) for each in words)
    )


def _any_private(nodes: list[Node], record: Node) -> bool:
    return record.is_private or any(node.is_private for node in nodes)


def _all_private(nodes: list[Node]) -> bool:
    return all(node.is_private for node in nodes)
