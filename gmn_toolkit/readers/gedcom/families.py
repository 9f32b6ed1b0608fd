"""Marriages, and parents by birth. A file may link a child from either side, or from both."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.rdf.namespaces import CRM, GMN
from gmn_toolkit.rdf.terms import Term, literal, text_of
from gmn_toolkit.readers.gedcom.lines import Node
from gmn_toolkit.readers.gedcom.persons import gender_of
from gmn_toolkit.readers.gedcom.statement_writer import Remark, StatementWriter
from gmn_toolkit.readers.gedcom.weddings import never_married, separate_weddings, wedding_lines

_PARENT_OF_ROLE = {"HUSB": "father", "WIFE": "mother"}
_PARENT_OF_GENDER = {"male": "father", "female": "mother"}
# Besides PEDI, programs have tags of their own for how a child came to each parent.
_PEDIGREES = {"HUSB": ("PEDI", "_PEDI", "_FREL"), "WIFE": ("PEDI", "_PEDI", "_MREL")}
_BY_BIRTH = ("birth", "natural", "biological", "")
_IN_DOUBT = ("challenged", "disproven")
_LINKS_IN_FAMILY = ("HUSB", "WIFE", "CHIL")


@dataclass
class _Family:
    """The members of one FAM record."""

    partners: dict[Node, list[Node]] = field(default_factory=lambda: defaultdict(list))
    """Each person's record, with the lines that link it to the family."""
    children: dict[Node, list[Node]] = field(default_factory=lambda: defaultdict(list))


class Families:
    """The families of one file, and the reader of their marriages and parents."""

    def __init__(self, nodes: list[Node], writer: StatementWriter) -> None:
        """Index each family's members, and withhold the details of one with a private partner."""
        self._writer = writer
        self._reading = writer.reading
        self._families = {node: _Family() for node in nodes if node.tag == "FAM"}
        self._of_person: dict[Node, list[Node]] = defaultdict(list)
        for record in nodes:
            if record.tag == "FAM":
                record.is_read = True
                for link in _take_links(record, *_LINKS_IN_FAMILY):
                    if person := writer.follow(link, "INDI"):
                        self._add_member(record, person, link)
        for person in nodes:
            for link in _take_links(person, "FAMC", "FAMS") if person.tag == "INDI" else ():
                if found := writer.follow(link, "FAM"):
                    self._add_member(found, person, link)
        for record, family in self._families.items():
            _drop_rejected(family.partners)
            _drop_rejected(family.children)
            for person in (*family.partners, *family.children):
                self._of_person[person].append(record)
            members = family.partners or family.children
            if any(_any_private(links, person) for person, links in members.items()):
                _withhold_details(record, family)

    def _add_member(self, record: Node, person: Node, link: Node) -> None:
        """Add a person to a family as a child or a partner, by the link's tag."""
        family = self._families[record]
        (family.children if link.tag in ("CHIL", "FAMC") else family.partners)[person].append(link)

    def of_person(self, person: Node) -> Iterator[tuple[Node, Collection[Node], Collection[Node]]]:
        """Yield each public family that the person belongs to, with its partners and children."""
        for record in self._of_person[person]:
            if not record.is_private:
                yield record, self._families[record].partners, self._families[record].children

    def read(self) -> None:
        """State the marriages, the parents, and what each family cites and notes."""
        writer = self._writer
        couples: dict[frozenset[Node], list[Node]] = defaultdict(list)
        for record, family in self._families.items():
            members = self._public_members(family.partners or family.children)
            if len(family.partners) > 2 and not record.is_private:
                self._reading.flag("gedcom-family-unclear", record.line, reason=_TOO_MANY_PARTNERS)
            if len(family.partners) != 2 or never_married(record, family.partners):
                for person in members:
                    writer.add_remarks(person, writer.citations(record))
            elif len(members) < 2 or record.is_private or _all_private(wedding_lines(record)):
                self._withhold_marriage(family)
            else:
                couples[frozenset(family.partners)].append(record)
            for child in family.children:
                self._add_parents(record, family, child)
            writer.add_notes(record, members)
        for families in couples.values():
            self._add_marriages(families)
        unwed = [each.line for group in couples.values() for each in group if not each.find("MARR")]
        if unwed:
            self._reading.flag("gedcom-marriage-assumed", min(unwed), count=f"{len(unwed):,}")

    def _public_members(self, members: dict[Node, list[Node]]) -> list[Term]:
        """Return the terms of the members who are public and whose links are public too."""
        return [
            self._writer.term(person)
            for person in members
            if not _any_private(members[person], person)
        ]

    def _withhold_marriage(self, family: _Family) -> None:
        """Record the spouse link as withheld, on both partners."""
        first, second = map(self._writer.term, family.partners)
        self._reading.withhold_value(first, self._writer.property_for("spouse"), [second])
        self._reading.withhold_value(second, self._writer.property_for("spouse"), [first])

    def _add_marriages(self, families: list[Node]) -> None:
        """State each wedding of one couple, who may have several family records."""
        writer, word = self._writer, self._writer.property_for("spouse")
        links = self._families[families[0]].partners
        one, other = links
        first, second = writer.term(one), writer.term(other)
        dated = writer.property_for("marriage date", GMN.Annotation)
        of_families = [each for family in families for each in writer.citations(family)]
        weddings = separate_weddings(families)
        lines = [event for family in families for event in wedding_lines(family)]
        if any(event.is_private and event.find("DATE") for event in lines):
            self._reading.withhold_value(first, dated)
        # A project's copy of an earlier ontology has no term that tells weddings apart.
        is_numbered = len(weddings) > 1 and writer.ontology.with_aspect("wedding number")
        for number, events in enumerate(weddings or [[]], 1):
            remarks: list[Remark] = list(of_families)
            for event in events:
                event.is_read = True
                remarks += writer.citations(event)
                for node, date, notes in writer.dates(event, first, dated):
                    remarks += [(dated, date, node.line), *notes]
            if is_numbered:
                numbering = writer.property_for("wedding number", GMN.Annotation)
                remarks.append((numbering, literal(str(number)), events[0].line))
            writer.add_statement((first, word, second), links[other][0], remarks)
            # A date that cannot be read is one mistake, and is to be reported once.
            sound = [r for r in remarks if r[0] != dated or date_readings(text_of(r[1]), None)]
            writer.add_statement((second, word, first), links[one][0], sound)

    def _add_parents(self, record: Node, family: _Family, child: Node) -> None:
        """State a child's parents by birth in this family, or withhold them if private.

        Parents who are unclear, or not by birth, are reported.
        """
        writer, links = self._writer, family.children[child]
        is_private = _any_private([*links, record], child)
        roles = {parent: _role(parent, lines) for parent, lines in family.partners.items()}
        by_birth = [parent for parent in roles if _by_birth(child, record, links, roles[parent])]
        if len(by_birth) > 2:
            if not (is_private or any(parent.is_private for parent in roles)):
                self._reading.flag(
                    "gedcom-family-unclear",
                    links[0].line,
                    writer.term(child),
                    reason=_PARENTS_UNCLEAR,
                )
            return
        aspects = {parent: self._father_or_mother(parent, roles) for parent in by_birth}
        public = [aspects[p] for p in by_birth if not _any_private(family.partners[p], p)]
        for parent, aspect in aspects.items():
            # Of two mothers or two fathers, the file does not tell which is the one by birth.
            is_clear = aspect and public.count(aspect) < 2
            word = writer.property_for(aspect) if is_clear else CRM.P152_has_parent
            statement = writer.term(child), word, writer.term(parent)
            if child.is_private:
                self._reading.withhold_record(statement[0], [statement[2]])
            elif is_private or _any_private(family.partners[parent], parent):
                self._reading.withhold_value(*statement[:2], [statement[2]])
            else:
                writer.add_statement(
                    statement, links[-1], [c for n in links for c in writer.citations(n)]
                )
        if len(by_birth) < len(roles) and not is_private:
            marks = [each for link in links for each in link.walk()] + child.find("ADOP")
            if not _any_private(marks, child):
                self._reading.flag("gedcom-not-by-birth", links[-1].line, writer.term(child))

    def _father_or_mother(self, parent: Node, roles: dict[Node, str | None]) -> str | None:
        """Return "father" or "mother", or None if the file does not tell.

        HUSB and WIFE imply no gender in version 7, nor for a couple who may be of one sex.
        """
        gender = gender_of(parent)
        by_gender = _PARENT_OF_GENDER.get(gender or "")
        by_role = _PARENT_OF_ROLE.get(roles[parent] or "")
        may_be_one_sex = any(gender_of(p) in (gender, None) for p in roles if p is not parent)
        if self._writer.is_version_7 or may_be_one_sex:
            return by_gender or by_role
        return by_role or by_gender


_TOO_MANY_PARTNERS = "The family has more than two partners, so no marriage was read from it."
_PARENTS_UNCLEAR = (
    "The family does not tell who is the father and who the mother, so neither was read."
)


def _take_links(record: Node, *tags: str) -> list[Node]:
    """Mark the lines with these tags as read, and return them.

    Rejected ones are returned too, since they cancel the link back.
    """
    record.take(*tags)
    return [link for link in record.children if link.tag in tags]


def _drop_rejected(members: dict[Node, list[Node]]) -> None:
    """Remove each member who has a rejected link to the family."""
    for person, links in list(members.items()):
        if any(link.is_rejected for link in links):
            del members[person]


def _withhold_details(record: Node, family: _Family) -> None:
    """Make the family's events, citations and notes private: they tell of its private member."""
    details = [line for line in record.children if line.tag not in _LINKS_IN_FAMILY]
    for child, links in family.children.items():
        details += [citation for link in links for citation in link.find("SOUR")]
        for adoption in child.find("ADOP"):
            if any(link.pointer == record.xref for link in adoption.find("FAMC")):
                details += adoption.find("SOUR")
    for line in details:
        line.make_private()


def _role(parent: Node, links: list[Node]) -> str | None:
    """Return "HUSB" or "WIFE" for a partner, by the link's tag or else by gender, or None."""
    by_gender = {"male": "HUSB", "female": "WIFE"}.get(gender_of(parent) or "")
    return next((link.tag for link in links if link.tag in _PARENT_OF_ROLE), by_gender)


def _by_birth(child: Node, family: Node, links: list[Node], role: str | None) -> bool:
    """Return whether the family's partner in this role is the child's parent by birth.

    That is so where nothing says otherwise, as GEDCOM has it.
    """
    tags = _PEDIGREES.get(role or "", (*_PEDIGREES["HUSB"], *_PEDIGREES["WIFE"]))
    pedigrees = [each.text.lower() for link in links for each in link.take(*tags)]
    challenges = [each.text.lower() in _IN_DOUBT for link in links for each in link.take("STAT")]
    if any(challenges) or any(word not in _BY_BIRTH for word in pedigrees):
        return False
    if any(link.take("ADOP", "_STEP", "_FOST") for link in links):
        return False
    born_into = [each.pointer for birth in child.find("BIRT") for each in birth.take("FAMC")]
    if born_into or any(pedigrees):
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


def _any_private(nodes: list[Node], record: Node) -> bool:
    """Return whether the record or any of the lines is private."""
    return record.is_private or any(node.is_private for node in nodes)


def _all_private(nodes: list[Node]) -> bool:
    """Return whether there are lines and all of them are private."""
    return bool(nodes) and all(node.is_private for node in nodes)
