"""Invents a seeded population: families over several generations, their contracts, some faults."""

import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

Shape: TypeAlias = Literal["ordinary", "kin", "one notary", "one name", "one line", "no sources"]

_MEN = {
    "Antonio": "Anthonius",
    "Giovanni": "Iohannes",
    "Giacomo": "Iacobus",
    "Nicolò": "Nicolaus",
    "Luca": "Luchas",
    "Oberto": "Obertus",
    "Battista": "Baptista",
    "Pietro": "Petrus",
    "Andrea": "Andreas",
    "Tommaso": "Thomas",
    "Francesco": "Franciscus",
    "Bartolomeo": "Bartholomeus",
}
_WOMEN = {"Caterina": "Catarina", "Bianca": "Blancha", "Maria": "Maria", "Ginevra": "Zinevra"}
_STEMS = ("Mala", "Rocca", "Pina", "Sangui", "Verna", "Barga", "Costa", "Fossa", "Carbo", "Penda")
_MIDDLES = ("", "ri", "lo", "na", "ti", "ve", "gli", "sco", "ra", "mo", "de", "cchi")
_ENDINGS = ("gamba", "sco", "neto", "zza", "guta", "tello", "nara", "rdo", "lupo", "vari")
_TRADES = ("merchant", "notary", "banker", "draper", "cooper", "broker", "shipmaster", "judge")
_FIRST_YEAR, _YEARS = 1300, 160


class Value(NamedTuple):
    term: str
    kind: Literal["text", "date", "number", "link"]
    text: str


@dataclass(slots=True)
class Record:
    id: str
    class_name: str
    values: list[Value] = field(default_factory=list)

    def add(self, term: str, kind: Literal["text", "date", "number", "link"], text: str) -> None:
        self.values.append(Value(term if ":" in term else f"gmn:{term}", kind, text))


@dataclass(slots=True)
class _Person:
    id: str
    born: int
    male: bool
    given: str
    family: str
    father: "_Person | None" = None
    mother: "_Person | None" = None
    spouse: "_Person | None" = None


def population(
    persons: int, fault_rate: float = 0.01, shape: Shape = "ordinary", seed: int = 1
) -> Iterator[Record]:
    """The persons, a contract for every five of them, and the buildings and places of those."""
    return _Inventor(persons, fault_rate, shape, seed).records()


class _Inventor:
    def __init__(self, persons: int, fault_rate: float, shape: Shape, seed: int) -> None:
        self.random = random.Random(seed)
        self.fault_rate = fault_rate
        self.shape = shape
        self.cohorts: dict[int, list[_Person]] = defaultdict(list)
        self.people = [self.person(number, persons) for number in range(persons)]
        self.documents = max(1, persons // 5)
        self.buildings = max(1, persons // 20)

    def person(self, number: int, persons: int) -> _Person:
        pick = self.random.choice
        born, male = _FIRST_YEAR + number * _YEARS // persons, self.random.random() < 0.6
        family = pick(_STEMS) + pick(_MIDDLES) + pick(_ENDINGS)
        person = _Person(
            f"person/{number}", born, male, pick([*(_MEN if male else _WOMEN)]), family
        )
        elder = self.someone(born - self.random.randint(24, 36))
        if elder and (elder.male or elder.spouse):
            couple = (elder, elder.spouse) if elder.male else (elder.spouse, elder)
            person.father, person.mother = couple
            person.family = person.father.family if person.father else family
        partner = self.someone(born - self.random.randint(0, 4))
        if partner and partner.male != male and not partner.spouse:
            person.spouse, partner.spouse = partner, person
        if self.shape == "one name" and number % max(1, persons // 5000) == 0:
            person.given, person.family = "Antonio", "Malagamba"
        self.cohorts[born].append(person)
        return person

    def someone(self, born: int) -> _Person | None:
        cohort = self.cohorts.get(born)
        return self.random.choice(cohort) if cohort else None

    def records(self) -> Iterator[Record]:
        for person in self.people:
            yield self.with_fault(self.describe(person))
        if self.shape == "kin":
            return
        for number in range(self.documents):
            yield self.with_fault(self.contract(number))
        for number in range(self.buildings):
            yield _named(f"building/{number}", "gmn:E22_1_Building", f"House {number} in the Ripa")
        yield _named("place/genoa", "cidoc:E53_Place", "Genoa")
        yield _named("person/notary", "cidoc:E21_Person", "Tommaso Bargagli")
        if self.shape == "one line":
            for number in range(len(self.people) // 5):
                forefather = _named(f"forefather/{number}", "cidoc:E21_Person", "Oberto Pinasco")
                if number:
                    forefather.add("P97_1_has_father", "link", f"forefather/{number - 1}")
                yield forefather

    def date(self, year: int) -> str:
        text = f"{year}-{self.random.randint(1, 12):02}-{self.random.randint(1, 28):02}"
        return text[: self.random.choice((4, 7, 10, 10, 10))]

    def describe(self, person: _Person) -> Record:
        """Everyone is attested from before their 25th year until after their 45th."""
        chance, name = self.random.random, f"{person.given} {person.family}"
        record = _named(person.id, "cidoc:E21_Person", name)
        record.add("P2_1_gender", "text", "male" if person.male else "female")
        if chance() < 0.5:
            latin = (_MEN | _WOMEN)[person.given]
            record.add("P1_2_has_name_from_source", "text", f"{latin} de {person.family}")
        if person.father:
            record.add("P1_3_has_patrilineal_name", "text", f"{name} q. {person.father.given}")
        links = (
            ("P97_1_has_father", person.father),
            ("P96_1_has_mother", person.mother),
            ("P11i_3_has_spouse", person.spouse),
        )
        for term, other in links:
            if other:
                record.add(term, "link", other.id)
        dates = (
            ("P11i_1_earliest_attestation_date", 1, self.random.randint(16, 24)),
            ("P11i_2_latest_attestation_date", 1, self.random.randint(46, 60)),
            ("P98i_1_has_birth_date", 0.2, 0),
            ("P100i_1_has_death_date", 0.3, self.random.randint(61, 75)),
        )
        for term, share, age in dates:
            if chance() < share:
                record.add(term, "date", self.date(person.born + age))
        if self.shape == "kin":  # Only names, dates and kin.
            return record
        if person.male and chance() < 0.6:
            record.add("P107i_3_has_occupation", "text", self.random.choice(_TRADES))
        if chance() < 0.03:
            record.add("P3_1_has_editorial_note", "text", "Check against the original.")
        source = (person.born - _FIRST_YEAR) * self.documents // _YEARS
        if self.shape != "no sources":
            record.add("cidoc:P70i_is_documented_in", "link", f"document/{source}")
        return record

    def contract(self, number: int) -> Record:
        cohort = _FIRST_YEAR + number * _YEARS // self.documents
        nearby = [self.someone(cohort + self.random.randint(-8, 8)) for _ in range(12)]
        parties = list(dict.fromkeys(person.id for person in nearby if person))
        is_sale = number % 4 > 0
        kind = "gmn:E31_2_Sales_Contract" if is_sale else "gmn:E31_7_Donation_Contract"
        record = Record(f"document/{number}", kind)
        record.add("P102_1_has_title", "text", f"{'Sale' if is_sale else 'Gift'} no. {number}")
        record.add("P94i_2_has_enactment_date", "date", self.date(cohort + 35))
        record.add("P94i_3_has_place_of_enactment", "link", "place/genoa")
        if self.shape == "one notary":
            parties.insert(2, "person/notary")
        roles = ["P70_1_indicates_seller", "P70_2_documents_buyer"]
        if not is_sale:
            roles = ["P70_32_indicates_donor", "P70_22_indicates_receiving_party"]
        roles += ["P94i_1_was_created_by", "P70_15_documents_witness", "P70_15_documents_witness"]
        if number % 8 == 1:
            roles.append("P70_4_documents_sellers_procurator")
        for term, party in zip(roles, parties, strict=False):
            record.add(term, "link", party)
        thing = "P70_3_documents_transfer_of" if is_sale else "P70_33_indicates_object_of_donation"
        record.add(thing, "link", f"building/{self.random.randrange(self.buildings)}")
        if is_sale:
            price = f"{self.random.randint(5, 3000)}.{self.random.choice(('00', '25', '50'))}"
            record.add("P70_16_documents_sale_price_amount", "number", price)
            record.add("P70_17_documents_sale_price_currency", "text", "Genoese lira")
        return record

    def with_fault(self, record: Record) -> Record:
        if self.random.random() < self.fault_rate:
            row = self.random.randrange(1, len(record.values))
            term, kind, text = record.values[row]
            slips = {
                "date": self.random.choice((f"{text[:4]}-02-30", f"{text[:1]}7{text[2:]}", "1201")),
                "link": self.random.choice((f"{text}x", record.id)),
                "number": f"-{text}",
                "text": text.replace("q. ", "q.") if "q. " in text else " ",
            }
            record.values[row] = Value(term, kind, slips[kind])
        return record


def _named(identifier: str, class_name: str, name: str) -> Record:
    record = Record(identifier, class_name)
    record.add("P1_1_has_name", "text", name)
    return record
