"""The export, judged by the official schemas and by the facts of its input."""

import json
import re
from datetime import datetime
from decimal import Decimal
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

import jsonschema
import pytest
import rdflib
import referencing

from gmn_toolkit.expansion.expander import expand
from gmn_toolkit.maintenance.samples import samples
from gmn_toolkit.model.dataset import Dataset, Origins
from gmn_toolkit.model.expansion import Expansion
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.model.publication import Publication
from gmn_toolkit.rdf.graph import Graph
from gmn_toolkit.rdf.namespaces import RDF
from gmn_toolkit.rdf.turtle import parse_turtle
from gmn_toolkit.system.resources import HOME
from gmn_toolkit.writers import formats
from gmn_toolkit.writers.linked_art.patronymics import Patronymics
from gmn_toolkit.writers.linked_art.vocabulary import LANGUAGES
from tests.support import CRM, EX, GMN, ROOT, parse, reference, report, write

AAT = "http://vocab.getty.edu/aat/"
PRIMARY = AAT + "300404670"
CLEAN = ROOT / "examples" / "clean.ttl"
THINGS = ("E1_CRM_Entity", "E71_Human-Made_Thing", "E18_Physical_Thing")
TOO_GENERAL_FOR_A_RECORD = {f"<{CRM}{name}>": "E22_Human-Made_Object" for name in THINGS}
TOO_GENERAL_FOR_A_RECORD[f"<{CRM}E39_Actor>"] = "E74_Group"
FORMATS = jsonschema.FormatChecker([])
FORMATS.checks("uri")(lambda text: re.fullmatch(r"[a-z][a-z0-9+.-]*:[!-~]+", text))
FORMATS.checks("date-time", ValueError)(lambda text: datetime.strptime(text, "%Y-%m-%dT%H:%M:%SZ"))


@cache
def validator(endpoint):
    schemas = {
        path.stem: json.loads(path.read_bytes()) for path in reference("linked-art").iterdir()
    }
    registry = referencing.Registry().with_contents(
        (each["$id"], each) for each in schemas.values()
    )
    schema = schemas[{"visual": "image"}.get(endpoint, endpoint)]
    return jsonschema.Draft202012Validator(schema, registry=registry, format_checker=FORMATS)


def load(folder, check=True):
    records = {}
    for path in Path(folder).glob("*/*.json"):
        record = json.loads(path.read_bytes())
        if check:
            validator(path.parent.name).validate(record)
        records[record["id"]] = record
    return records


def export(text, *flags, left_out=None):
    """The records by short id. Each passes its schema, and the folder reads back."""
    done = report("expand", write("data.ttl", text), "--to", "linked-art", "-o", "out", *flags)
    assert done["left_out"] == (left_out or {})
    assert faults("out") == []
    return {address.removeprefix(EX): record for address, record in load("out").items()}


def faults(folder):
    found = report("validate", "--crm", folder)["findings"]
    return [each["message"] for each in found if each["severity"] != "info"]


def ids(holder, key="classified_as"):
    return [each["id"] for each in holder.get(key, [])]


def texts(holder, key="identified_by"):
    return [each["content"] for each in holder.get(key, [])]


def having(holder, key, kind):
    return [each for each in holder.get(key, []) if kind in ids(each)]


def part(sale, kind):
    return next(each for each in sale["part"] if each["type"] == kind)


def assigned(record, word):
    assignments = [a for a in record.get("attributed_by", []) if a.get("assigned_property") == word]
    return [value for each in assignments for value in each["assigned"]]


def test_every_shortcut_passes_the_schemas_and_keeps_its_value():
    ontology = Ontology.load()
    everything = Graph()
    expected = []
    for number, shortcut in enumerate(ontology.shortcuts.values()):
        for variant, _ in enumerate(samples(shortcut, ontology)):
            base = f"{EX}{number}/{variant}/"
            sample = list(samples(shortcut, ontology, base))[variant]
            graph = expand(sample.dataset(ontology), ontology).graph
            if narrower := TOO_GENERAL_FOR_A_RECORD.get(sample.subject_class):
                graph.add(f"<{base}record>", RDF.type, f"<{CRM}{narrower}>")
            assert write_graph(graph, Path("one"), "linked-art", ontology) == {}, shortcut.term
            value = sample.triples[-1][2]
            expected.append(value.split('"')[1] if value[0] == '"' else value[1:-1])
            written = "".join(path.read_text("utf-8") for path in Path("one").glob("*/*"))
            assert expected[-1] in written, shortcut.term
            everything.update(graph)
    assert len(expected) > len(ontology.shortcuts)
    write_graph(everything, Path("all"), "linked-art", ontology)
    assert len(load("all")) > len(expected)
    assert faults("all") == []


class TestExample:
    @pytest.fixture(scope="class")
    @staticmethod
    def folder(tmp_path_factory):
        folder = tmp_path_factory.mktemp("linked-art")
        with pytest.MonkeyPatch.context() as patch:
            patch.chdir(folder)
            assert report("build", CLEAN, "--to", "linked-art", "-o", "out")["left_out"] == {}
        return folder / "out"

    @pytest.fixture
    def records(self, folder):
        return load(folder, check=False)

    @staticmethod
    @cache
    def given():
        return parse(CLEAN.read_text("utf-8"))

    def pairs(self, name):
        pairs = self.given().subject_objects(rdflib.URIRef(GMN + name))
        found = [(str(subject), str(value)) for subject, value in pairs]
        assert found
        return found

    def test_passes_the_schemas_and_reads_back(self, folder):
        assert len(load(folder)) > 113
        assert faults(folder) == []

    def test_has_no_editorial_note(self, records):
        for _, note in self.pairs("P3_1_has_editorial_note"):
            assert note not in json.dumps(records, ensure_ascii=False)

    def test_one_name_is_primary(self, records):
        for subject, name in self.pairs("P1_1_has_name"):
            primary = having(records[subject], "identified_by", PRIMARY)
            assert len(primary) == 1
            assert name in texts(records[subject])
            assert records[subject]["_label"] == primary[0]["content"]

    @pytest.mark.parametrize(("name", "kin"), [("P96_1", "mother"), ("P97_1", "father")])
    def test_parents(self, records, name, kin):
        for child, parent in self.pairs(f"{name}_has_{kin}"):
            (link,) = having(records[child], "attributed_by", f"{GMN}kin_{kin}")
            assert ids(link, "assigned") == [parent]

    def test_each_marriage_is_one_event(self, records):
        marriages = [r for r in records.values() if AAT + "300055475" in ids(r)]
        couples = {tuple(sorted(pair)) for pair in self.pairs("P11i_3_has_spouse")}
        assert sorted(tuple(ids(each, "participant")) for each in marriages) == sorted(couples)

    @pytest.mark.parametrize(("who", "number"), [("oberto-malagamba", 2), ("caterina-semino", 1)])
    def test_marriage_numbers(self, records, who, number):
        (given,) = having(records[f"{EX}person/{who}"], "attributed_by", GMN + "marriage_number")
        assert given["assigned"][0]["value"] == number
        assert ids(records[given["influenced_by"][0]["id"]], "participant") == [
            EX + "person/caterina-semino",
            EX + "person/oberto-malagamba",
        ]

    @pytest.mark.parametrize(
        ("name", "role"),
        [
            ("P70_4_documents_sellers_procurator", "sellers_procurator"),
            ("P70_5_documents_buyers_procurator", "buyers_procurator"),
            ("P70_15_documents_witness", "witness"),
            ("P70_19_documents_arbitrator", "arbitrator"),
        ],
    )
    def test_roles(self, records, name, role):
        for document, person in self.pairs(name):
            act = records[records[document]["about"][0]["id"]]
            parts = {"all": act.get("part") or assigned(act, CRM + "P9_consists_of")}
            roles = having(parts, "all", f"{GMN}role_{role}")
            (own,) = [each for each in roles if ids(each, "carried_out_by") == [person]]
            if side := {"sellers": "from", "buyers": "to"}.get(role.partition("_")[0]):
                (party,) = ids(own, "influenced_by")
                assert party in ids(part(act, "Acquisition"), f"transferred_title_{side}")

    def test_prices(self, records):
        for document, price in self.pairs("P70_16_documents_sale_price_amount"):
            amount = part(records[document + "/acquisition"], "Payment")["paid_amount"]
            assert Decimal(str(amount["value"])) == Decimal(price)
            assert texts(amount)[0].startswith(price + " ")

    @pytest.mark.parametrize(
        "name",
        [
            "P98i_1_has_birth_date",
            "P100i_1_has_death_date",
            "P11i_1_earliest_attestation_date",
            "P11i_2_latest_attestation_date",
            "P94i_2_has_enactment_date",
        ],
    )
    def test_dates_as_entered(self, records, name):
        key = {"P98i": "born", "P100i": "died", "P11i": "participated_in", "P94i": "created_by"}
        for subject, date in self.pairs(name):
            events = json.dumps(records[subject][key[name.partition("_")[0]]])
            assert f'"{date}"' in events or (len(date) == 10 and f'"{date}T' in events)

    def test_every_link_between_records_is_in_the_export(self, records):
        """On the record of either end, or on something that was minted under one."""
        homes = {}
        for address, record in records.items():
            home = "/".join(address.split("/")[:5])
            homes[home] = homes.get(home, "") + json.dumps(record)
        links = [(str(s), str(o)) for s, _, o in self.given() if {str(s), str(o)} <= records.keys()]
        assert len(links) > 300
        assert [(s, o) for s, o in links if o not in homes[s] and s not in homes[o]] == []


PERSON = ":p a cidoc:E21_Person ; "
PATRILINEAL = PERSON + 'gmn:P1_3_has_patrilineal_name "Luca Doria q. Oberto f. Simone"@it .'


def test_patrilineal_name():
    (name,) = export(PATRILINEAL)["p"]["identified_by"]
    assert ids(name) == [PRIMARY, GMN + "name_patrilineal"]
    assert [(each["content"], *ids(each), *ids(each, "language")) for each in name["part"]] == [
        ("Luca Doria", GMN + "name_own", AAT + "300388474"),
        ("Oberto", GMN + "name_father", AAT + "300388474"),
        ("Simone", GMN + "name_forefather", AAT + "300388474"),
    ]


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("Violans filia quondam Lanfranci", ["Violans", "Lanfranci"]),
        ("Luca, q.Oberto", ["Luca", "Oberto"]),
        ("Luca Pinasco olim Verrina q. Ansaldo", ["Luca Pinasco olim Verrina", "Ansaldo"]),
        ("Luca Pinasco olim Verrina", []),
        ("Luca Doria", []),
        ("q. Oberto", []),
        ("Luca q.", []),
        ("Luca F. Doria", []),
        ("Catarina uxor q. Oberti", []),
    ],
)
def test_generations(name, parts):
    assert Patronymics(Ontology.load()).generations(name) == parts


@pytest.mark.parametrize("kind", [GMN + "name_patrilineal", EX + "kind", AAT + "300404650"])
def test_follows_an_edit_of_the_patrilineal_type(kind):
    for path in (HOME / "ontology").glob("*.ttl"):
        edited = path.read_bytes().replace(b"Type aat:300404651", f"Type <{kind}>".encode())
        write(Path("ontology") / path.name, edited)
    ontology = Ontology.load(home=Path())
    shortcut = ontology.shortcuts[f"<{GMN}P1_3_has_patrilineal_name>"]
    graph = expand(next(samples(shortcut, ontology)).dataset(ontology), ontology).graph
    graph.update(
        parse_turtle(
            f"""<{EX}record> <{CRM}P1_is_identified_by> [ a <{CRM}E41_Appellation> ;
            <{CRM}P190_has_symbolic_content> "X q. Y" ;
            <{CRM}P2_has_type> <{AAT}300404650>, <{AAT}300404651> ] .""",
            "another name",
        )
    )
    write_graph(graph, Path("out"), "linked-art", ontology)
    names = {name["content"]: name for name in load("out")[EX + "record"]["identified_by"]}
    other = names.pop("X q. Y")
    (name,) = names.values()
    assert set(ids(name)) - {PRIMARY} == {GMN + "name_patrilineal", kind}
    assert len(name["part"]) == 2
    assert "part" not in other
    assert AAT + "300404651" in ids(other)


def test_languages_are_those_of_cromulent():
    path = distribution("cromulent").locate_file("cromulent/data/vocab_instances.json")
    known = {(each["id"], each["label"]) for each in json.loads(path.read_text("utf-8")).values()}
    assert set(LANGUAGES.values()) <= known


def test_a_tag_with_no_aat_language_is_kept():
    names = export(PERSON + 'gmn:P1_1_has_name "A"@lij, "B"@la-x-med, "C" .')["p"]["identified_by"]
    assert [ids(name, "language") for name in names] == [
        [GMN + "language-lij"],
        [AAT + "300388693", GMN + "language-la-x-med"],
        [],
    ]
    assert [PRIMARY in ids(name) for name in names] == [True, False, False]


def test_sources_from_annotations():
    person = export(
        PERSON
        + """gmn:P1_1_has_name "Luca" ; gmn:P98i_1_has_birth_date "1400" ; gmn:P97_1_has_father :f .
        :d a cidoc:E31_Document ; gmn:P102_1_has_title "Will" .
        [] rdf:subject :p ; rdf:predicate gmn:P1_1_has_name ; rdf:object "Luca" ;
            dcterms:source "f. 14r" ; cidoc:P70i_is_documented_in :d .
        [] rdf:subject :p ; rdf:predicate gmn:P98i_1_has_birth_date ; rdf:object "1400" ;
            dcterms:source "f. 15r" .
        [] rdf:subject :p ; rdf:predicate gmn:P97_1_has_father ; rdf:object :f ;
            dcterms:source "f. 16r" ."""
    )["p"]
    sources = having(person["identified_by"][0], "referred_to_by", AAT + "300404764")
    assert [each["content"] for each in sources] == ["f. 14r", f"Will <{EX}d>"]
    assert re.findall("f. 1.r", json.dumps(person["born"])) in (
        ["f. 15r", "f. 16r"],
        ["f. 16r", "f. 15r"],
    )


def test_loconym_takes_the_name_of_its_place():
    person = export(
        PERSON
        + 'gmn:P1_4_has_loconym :r, :unknown . :r a cidoc:E53_Place ; gmn:P1_1_has_name "Rapallo" .'
    )["p"]
    assert texts(person) == ["Rapallo"]
    places = [place for each in person["attributed_by"] for place in ids(each, "assigned")]
    assert sorted(places) == [EX + "r", EX + "unknown"]


def test_julian_leap_day():
    span = export(PERSON + 'gmn:P98i_1_has_birth_date "1500-02-29" .')["p"]["born"]["timespan"]
    assert span["begin_of_the_begin"] == "1500-02-28T00:00:00Z"
    assert span["end_of_the_end"] == "1500-03-01T23:59:59Z"
    assert texts(span) == ["1500-02-29"]


SALE = """:c a gmn:E31_2_Sales_Contract ; gmn:P70_1_indicates_seller :s ;
    gmn:P70_2_documents_buyer :b ; gmn:P70_17_documents_sale_price_currency "lira" . """
PRICED = SALE + ":c gmn:P70_16_documents_sale_price_amount 12.50 . "
PAYER = ":c gmn:P70_9_documents_payment_provider_for_buyer :x . "


@pytest.mark.parametrize(
    ("more", "payers", "payees"),
    [
        ("", "b", "s"),
        (PAYER, "x", "s"),
        (PAYER + ":c gmn:P70_2_documents_buyer :a .", "x", "s"),
        (":c gmn:P70_10_documents_payment_recipient_for_seller :y .", "b", "y"),
        (":b a cidoc:E21_Person ; gmn:has_payment_provided_by :x .", "", "s"),
    ],
)
def test_who_paid_whom(more, payers, payees):
    payment = part(export(PRICED + more)["c/acquisition"], "Payment")
    assert ids(payment, "paid_from") == [EX + each for each in payers]
    assert ids(payment, "paid_to") == [EX + each for each in payees]


def test_price_that_json_would_round_is_text():
    price = "12.33333333333333333333"
    sale = export(f"{SALE} :c gmn:P70_16_documents_sale_price_amount {price} .")["c/acquisition"]
    assert "paid_amount" not in part(sale, "Payment")
    assert price in texts(part(sale, "Payment"), "referred_to_by")


def test_gift_has_no_payment():
    gift = export(":c a gmn:E31_7_Donation_Contract ; gmn:P70_32_indicates_donor :d .")
    assert [each["type"] for each in gift["c/acquisition"]["part"]] == ["Acquisition"]
    assert assigned(gift["c/acquisition"], "transferred_title_from") == [
        {"id": EX + "d", "type": "Actor"}
    ]


def test_what_is_sold_is_an_object_only_if_known_to_be():
    records = export(PRICED + ":c gmn:P70_3_documents_transfer_of :p, :unknown ." + PATRILINEAL)
    sale = records["c/acquisition"]
    assert part(sale, "Acquisition")["transferred_title_of"] == []
    assert [each["type"] for each in assigned(sale, "transferred_title_of")] == [
        "Person",
        "PhysicalThing",
    ]
    assert records.keys().isdisjoint(["unknown", "b", "s"])


def test_records_with_no_id_can_be_linked():
    records = export(
        """[] a cidoc:E21_Person ; gmn:P1_1_has_name "Son" ;
        gmn:P97_1_has_father [ a cidoc:E21_Person ; gmn:P1_1_has_name "Father" ] ."""
    )
    (son,) = [each for each in records.values() if each["_label"] == "Son"]
    assert records[assigned(son, "parent")[0]["id"]]["_label"] == "Father"


def test_crm_entered_by_hand():
    records = export(
        """:p a cidoc:E21_Person ; rdfs:label "Luca" ; owl:sameAs <https://example.com/1> ;
            dcterms:description "A merchant"@en ; :extra [ :size 3 ] .
        :g a cidoc:E74_Group ; rdfs:label "Guild" ; cidoc:P107_has_current_or_former_member :p .
        :n a cidoc:E41_Appellation ; cidoc:P1i_identifies :g ; cidoc:P1_is_identified_by :n ;
            cidoc:P190_has_symbolic_content "Ars" ; cidoc:P106_is_composed_of :n .
        :b a cidoc:E67_Birth ; cidoc:P98_brought_into_life :p ; cidoc:P7_took_place_at :genoa .
        :genoa a cidoc:E53_Place ."""
    )
    assert records.keys() == {"p", "g"}
    person = records["p"]
    assert (texts(person), texts(records["g"])) == (["Luca"], ["Ars"])
    assert ids(person, "member_of") == [EX + "g"]
    assert ids(person, "equivalent") == ["https://example.com/1"]
    assert ids(person["born"], "took_place_at") == [EX + "genoa"]
    notes = person["referred_to_by"]
    assert (notes[0]["content"], texts(notes[1], "referred_to_by")) == ("A merchant", ["3"])


def test_what_has_no_place_is_counted():
    land = ':land a cidoc:E27_Site ; gmn:P1_1_has_name "Vineyard", "Vinea" .'
    counts = {"class": 5, "has symbolic content": 2, "has type": 2, "is identified by": 2}
    # The site, its two names, their type, and that the occupation is more than just a group.
    records = export(land + PERSON + "gmn:P107i_3_has_occupation :job .", left_out=counts)
    assert EX + "job" in ids(records["p"], "member_of")


def test_new_shortcut_needs_no_code():
    write(
        "more.ttl",
        """@prefix recipe: <http://www.genoesemerchantnetworks.com/recipe#> .
        @prefix step: <http://www.genoesemerchantnetworks.com/step#> .
        :nickname rdfs:domain cidoc:E21_Person ; rdfs:range rdfs:Literal ;
            gmn:hasImplicitType :nick ; recipe:path ( step:name cidoc:P190_has_symbolic_content ) .
        :birthplace rdfs:domain cidoc:E21_Person ; rdfs:range cidoc:E53_Place ;
            recipe:path ( step:birth cidoc:P7_took_place_at ) .""",
    )
    text = PERSON + 'gmn:P1_1_has_name "Luca" ; :nickname "Grasso" ; :birthplace :recco .'
    person = export(text, "--ontology", "more.ttl")["p"]
    assert [each["content"] for each in having(person, "identified_by", EX + "nick")] == ["Grasso"]
    assert ids(person["born"], "took_place_at") == [EX + "recco"]


def test_statement_order_does_not_matter():
    ontology = Ontology.load()
    report("expand", CLEAN, "-o", "crm.nt")
    triples = parse_turtle(Path("crm.nt").read_bytes(), "crm.nt")
    for name, order in (("a", triples), ("b", triples[::-1])):
        write_graph(Graph(order), Path(name), "linked-art", ontology)
    first, second = ({p.name: p.read_bytes() for p in Path(n).glob("*/*")} for n in "ab")
    assert first
    assert first == second


@pytest.mark.parametrize("name", ["flawed.ttl", "omeka-export.json", "tables"])
def test_other_examples_pass_the_schemas(name):
    report("build", ROOT / "examples" / name, "--force", "--to", "linked-art", "-o", "out")
    assert load("out")


def write_graph(graph, path, name, ontology):
    dataset = Dataset(Graph(), Origins([], [], [], [], [], []))
    publication = Publication(dataset, Expansion(graph, [], {}, []), ontology, Options())
    with formats.FORMATS[name].draft(publication, path) as publish:
        return publish()
