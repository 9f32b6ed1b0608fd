"""``gmn network``, and the report's section on the same ties. All data here is invented."""

import csv
import io
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import networkx
import pytest

import gmn_toolkit
from gmn_toolkit import Options
from gmn_toolkit.networks.timeline import parse_years
from gmn_toolkit.pipeline.run import Pipeline
from gmn_toolkit.quality.cohesion import cohesion
from tests.support import EX, ROOT, archive, gmn, reference, write


def persons(*names):
    return "".join(f':{n} a cidoc:E21_Person ; gmn:P1_1_has_name "{n.title()}" . ' for n in names)


DATA = (
    persons("luca", "maria", "nicola", "oberto", "marta", "notary", "agent", "loner")
    + """
:luca gmn:P11i_3_has_spouse :maria ; gmn:has_child :nicola ; gmn:P2_1_gender "male" ;
    gmn:P107i_3_has_occupation :bankers ; gmn:P107i_2_has_social_category "nobiles" ;
    gmn:P98i_1_has_birth_date "a. 1395" ; gmn:P100i_1_has_death_date "p. 1456" .
:maria gmn:P11i_3_has_spouse :luca ; gmn:P98i_1_has_birth_date "c. 1410" .
[] a rdf:Statement ; rdf:subject :maria ; rdf:predicate gmn:P11i_3_has_spouse ; rdf:object :luca ;
    gmn:marriage_date "1428" .
:nicola gmn:P97_1_has_father :luca ; gmn:P96_1_has_mother :maria .
:bankers a gmn:E74_3_Occupational_Group ; gmn:P1_1_has_name "bankers" .
:bank a cidoc:E74_Group ; gmn:P1_1_has_name "San Giorgio" .
:sale a gmn:E31_2_Sales_Contract ; gmn:P70_1_indicates_seller :luca ; gmn:P70_2_documents_buyer :oberto ;
    gmn:P70_3_documents_transfer_of :marta, :ship ; gmn:P94i_1_was_created_by :notary ;
    gmn:P70_4_documents_sellers_procurator :agent ; gmn:P94i_2_has_enactment_date "1430-05-02" ;
    gmn:P70_16_documents_sale_price_amount "12 lire 10 soldi" .
:ship a gmn:E22_2_Moveable_Property .
:debt a gmn:Debt_Acknowledgement ; gmn:indicates_debtor :oberto ; gmn:indicates_creditor :bank ;
    gmn:P94i_2_has_enactment_date "after 1460" ; gmn:documents_amount "10 lire", "5 ducats" .
"""
)
KIN = ["luca kinship nicola", "luca marriage maria", "maria kinship nicola"]
SALE = ["luca sale oberto", "marta person sold luca", "marta person sold oberto"]
DEBT = ["oberto debt bank"]


def network(data=DATA, **choices):
    return gmn_toolkit.network(write("in.ttl", data), **choices).network()


def edges(graph):
    return sorted(f"{a} {kind} {b}".replace(EX, "") for a, b, kind in graph.edges(data="kind"))


def table(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def test_kin_once_each_dealings_and_the_person_who_is_sold():
    graph = network()
    assert edges(graph) == sorted(KIN + SALE + DEBT)
    assert graph.nodes[f"{EX}luca"] == {
        "label": "Luca",
        "class": "person",
        "gender": "male",
        "occupation": "bankers",
        "social_category": "nobiles",
        "categories": "nobiles | bankers",
        "first_date": "../1395",
        "last_date": "1456/..",
        "start": "1395-12-31",
        "end": "1456-01-01",
    }
    assert graph.nodes[f"{EX}maria"]["start"] == "1400-01-01"
    assert graph.nodes[f"{EX}bank"]["class"] == "group"
    assert {f"{EX}{name}" for name in ("bankers", "ship", "sale")}.isdisjoint(graph)
    assert graph.degree(f"{EX}loner") == 0
    by_kind = {each["kind"]: each for _, _, each in graph.edges(data=True)}
    sale, debt = by_kind["sale"], by_kind["debt"]
    assert (sale["document"], sale["date"], sale["year"]) == (f"{EX}sale", "1430-05-02", 1430)
    assert (sale["amount"], sale["amount_as_entered"]) == (12.5, "12 lire 10 soldi")
    assert (sale["source_role"], sale["target_role"]) == ("seller", "buyer")
    assert debt["amount_as_entered"] == "10 lire | 5 ducats"
    assert debt.keys().isdisjoint({"amount", "year"})
    assert (by_kind["marriage"]["start"], by_kind["marriage"].get("end")) == ("1428-01-01", None)


def test_agents_are_tied_to_the_parties_or_to_the_one_for_whom_they_act():
    added = ["agent seller's procurator luca", "notary notary luca", "notary notary oberto"]
    assert edges(network(agents=True)) == sorted(KIN + SALE + DEBT + added)


def test_two_modes():
    graph = network(two_mode=True)
    assert edges(graph) == [
        *("bank creditor debt", "luca seller sale", "marta person sold sale"),
        *("oberto buyer sale", "oberto debtor debt"),
    ]
    assert graph.nodes[f"{EX}sale"]["class"] == "document"


@pytest.mark.parametrize(
    ("years", "expected"),
    [
        ("1430", sorted([*SALE, "luca marriage maria"])),
        ("1425-1429", ["luca marriage maria"]),
        ("-1427", []),
        ("1506-", DEBT),
    ],
)
def test_a_span_of_years(years, expected):
    assert edges(network(years=parse_years(years))) == expected


def life(name, born=None, died=None, seen=None):
    terms = ("P98i_1_has_birth_date", "P100i_1_has_death_date", "P11i_1_earliest_attestation_date")
    dates = zip(terms, (born, died, seen), strict=True)
    return persons(name) + "".join(f':{name} gmn:{t} "{date}" . ' for t, date in dates if date)


@pytest.mark.parametrize(
    ("dates", "first", "last"),
    [
        ({"born": "1400", "died": "1450"}, 1400, 1450),
        ({"born": "1400"}, 1400, 1510),
        ({"died": "1450"}, 1340, 1450),
        ({"born": "../1400", "died": "1415/.."}, 1305, 1510),
        ({"seen": "1430"}, 1320, 1540),
        ({"born": "c. 1400", "died": "../1450", "seen": "1430"}, 1390, 1450),
    ],
)
def test_whoever_may_be_alive_in_the_years_is_kept(dates, first, last):
    years = (first - 1, first, last, last + 1)
    assert [len(network(life("odo", **dates), years=(y, y))) for y in years] == [0, 1, 1, 0]


def test_the_project_says_how_long_a_life_may_last():
    write("in.ttl", life("odo", born="1400"))
    write("gmn.toml", "[limits]\nlongest_life = 70\n")
    for year, count in (("1470", 1), ("1471", 0)):
        gmn("network", "in.ttl", "-o", "net", "--years", year)
        assert len(table("net/nodes.csv")) == count


@pytest.mark.parametrize(
    ("father", "son", "meeting"),
    [
        ({"born": "1400"}, {"born": "1430-05-02"}, "1430-05-02"),
        ({"died": "1440-03-01"}, {"seen": "1480"}, "1440-03-01"),
        ({"died": "1430-01-15"}, {"born": "1430-05-02"}, "1430-05-02"),
        ({"seen": "1410-06-01"}, {"seen": "1450-06-01"}, "1430-06-01"),
    ],
)
def test_kin_meet_on_the_timeline_where_their_dates_allow(father, son, meeting):
    data = life("odo", **father) + life("ugo", **son)
    apart, tied = network(data).nodes, network(data + ":ugo gmn:P97_1_has_father :odo .").nodes
    assert tied[f"{EX}odo"] == apart[f"{EX}odo"] | {"end": meeting}
    assert tied[f"{EX}ugo"] == apart[f"{EX}ugo"] | {"start": meeting}


def test_each_edge_of_a_real_genealogy_shares_a_day_with_both_its_ends():
    graph = gmn_toolkit.network(reference("royal92.ged")).network()
    assert graph.number_of_edges() > 4000
    for one, other, edge in graph.edges(data=True):
        spans = (graph.nodes[one], graph.nodes[other], edge)
        assert max(s.get("start", "0") for s in spans) <= min(s.get("end", "9999") for s in spans)


def test_gexf_has_only_what_its_schema_allows_and_mutual_ties_are_undirected():
    allowed = {
        "gexf": {"version"},
        "graph": {"defaultedgetype", "mode", "timeformat"},
        "attributes": {"class", "mode"},
        "attribute": {"id", "title", "type"},
        "node": {"id", "label", "start", "end"},
        "edge": {"id", "source", "target", "type", "label", "start", "end"},
        "attvalue": {"for", "value"},
        **dict.fromkeys(("nodes", "edges", "attvalues"), frozenset()),
    }
    gmn("network", write("in.ttl", DATA), "-o", "n.gexf")
    root = ElementTree.parse("n.gexf").getroot()
    for element in root.iter():
        tag = element.tag.removeprefix("{http://www.gexf.net/1.2draft}")
        assert element.attrib.keys() <= allowed[tag]
    types = {each.get("title"): each.get("type") for each in root.iterfind(".//{*}attribute")}
    assert "networkx_key" not in types
    assert [types[name] for name in ("year", "amount", "mutual")] == ["long", "double", "boolean"]
    assert [e.get("label") for e in root.iterfind(".//{*}edge[@type='undirected']")] == ["marriage"]


def test_the_tables_end_with_the_columns_that_gephi_reads():
    gmn("network", write("in.ttl", DATA), "-o", "net")
    rows, nodes = table("net/edges.csv"), table("net/nodes.csv")
    assert list(rows[0])[-4:] == ["start", "end", "timeset", "tie_kind"]
    timesets = {row["tie_kind"]: row["timeset"] for row in rows}
    assert [timesets[kind] for kind in ("sale", "marriage", "kinship")] == [
        *("<[1430-05-02, 1430-05-02]>", "<[1428-01-01, Infinity]>", ""),
    ]
    assert {row["Label"]: row["timeset"] for row in nodes}["Luca"] == "<[1395-12-31, 1456-01-01]>"


def test_the_output_grows_no_faster_than_the_data():
    sales = "".join(
        f":s{n} a gmn:E31_2_Sales_Contract ; gmn:P70_1_indicates_seller :a{n} ; "
        f"gmn:P70_2_documents_buyer :b{n} ; gmn:P94i_1_was_created_by :notary . "
        f":crowd gmn:indicates_partner :a{n} ; gmn:P70_15_documents_witness :b{n} . "
        for n in range(200)
    )
    assert network(sales, agents=True).number_of_edges() == 200 * 3 + 200 * 2


def test_a_projects_own_shortcuts_join_in():
    own = write(
        "own.ttl",
        """@prefix recipe: <http://www.genoesemerchantnetworks.com/recipe#> .
        :has_godfather a owl:ObjectProperty ; rdfs:label "has godfather" ; gmn:tie "from" ;
            rdfs:domain cidoc:E21_Person ; rdfs:range cidoc:E21_Person ;
            recipe:path ( cidoc:P152_has_parent ) .""",
    )
    graph = network(":a :has_godfather :b .", options=Options(ontology=[own]))
    assert edges(graph) == ["b godfather a"]


def test_each_format_holds_the_same_network_and_text_stays_text():
    name = '=A1 <b>&"\x0b'
    write("in.ttl", DATA + ':odd a cidoc:E21_Person ; gmn:P1_1_has_name "=A1 <b>&\\"\\u000B" .')
    for output in ("n.gexf", "n.graphml", "tables") * 2:
        assert gmn("network", "in.ttl", "-o", output, "--force").err.startswith("10 nodes, 7 edges")
    # NetworkX reads no file with both directed and undirected edges.
    directed = io.BytesIO(Path("n.gexf").read_bytes().replace(b'"undirected"', b'"directed"'))
    for graph in (networkx.read_gexf(directed), networkx.read_graphml("n.graphml")):
        assert edges(graph) == sorted(KIN + SALE + DEBT)
        assert graph.nodes[f"{EX}odd"]["label"] == name.replace("\x0b", "\\x0b")
    root = ElementTree.parse("n.gexf").find("{*}graph")
    assert (root.get("mode"), root.get("timeformat")) == ("dynamic", "date")
    assert root.find(".//{*}edge[@label='sale']").get("start") == "1430-05-02"
    assert "lastmodifieddate" not in Path("n.gexf").read_text()
    assert {row["Id"]: row["Label"] for row in table("tables/nodes.csv")}[f"{EX}odd"] == f"'{name}"
    rows = table("tables/edges.csv")
    assert len(rows) == 7
    assert [row["Label"] for row in rows if row["Type"] == "Undirected"] == ["marriage"]


def test_what_is_private_is_withheld_and_the_output_is_not_read_back():
    write(
        "data/people.csv",
        "id,class,has name,has father [private]\na,Person,Luca,b\nb,Person,Nicola,\n",
    )
    assert gmn("network", "data", "-o", "data/net", "--include-internal").code == 0
    assert [(row["Source"], row["Target"]) for row in table("data/net/edges.csv")] == [("b", "a")]
    assert "INTERNAL" in Path("data/net/edges.csv").read_text()
    assert gmn("network", "data", "-o", "data/net").code == 0
    assert table("data/net/edges.csv") == []


def test_a_table_of_the_users_own_is_not_replaced():
    write("net/edges.csv", "From,To\na,b\n")
    assert gmn("network", write("in.ttl", DATA), "-o", "net").code == 2
    assert [path.name for path in Path("net").iterdir()] == ["edges.csv"]


def test_a_misspelt_shortcut_is_no_silent_loss():
    run = gmn("network", write("in.ttl", DATA + ":a gmn:P97_1_has_fater :b ."), "-o", "n.gexf")
    assert (run.code, Path("n.gexf").exists()) == (1, False)
    assert "gmn:P97_1_has_father" in run.err


def test_the_survey_counts_what_networkx_counts():
    data = DATA + persons("x", "y") + ":x gmn:P97_1_has_father :lonner ; gmn:P11i_3_has_spouse :y ."
    data += ' :loner gmn:P3_1_has_editorial_note "Withheld, and no link." .'
    graph = networkx.Graph(network(data))
    pipeline = Pipeline(Options())
    found = cohesion(pipeline.read([Path("in.ttl")]), pipeline.ontology)
    sizes = sorted(map(len, networkx.connected_components(graph)), reverse=True)
    assert found.parts == [size for size in sizes if size > 1] == [6, 3]
    assert [hub.others for hub in found.hubs] == [graph.degree(h.record[1:-1]) for h in found.hubs]
    assert found.hubs[0] == (f"<{EX}luca>", 4, 2)
    assert (found.untied, found.loose, found.undescribed) == (
        3,
        [f"<{EX}loner>"],
        [f"<{EX}lonner>"],
    )


def test_the_report_draws_it_without_networkx():
    write("in.ttl", DATA.replace('"Luca"', '"<i>Luca"'))
    script = (
        "import gmn_toolkit, sys; gmn_toolkit.expand('in.ttl').write_report('r.html');"
        "assert 'networkx' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], env={"PYTHONPATH": str(ROOT)}, check=True)
    section = re.search(r'<section id="ties">.*?</section>', Path("r.html").read_text(), re.S)[0]
    assert section.count("<circle") == 6
    assert "<title>&lt;i&gt;Luca</title>" in section
    assert "1 person to whom nothing links" in section


def test_the_authors_leases_give_the_edges_of_his_own_table():
    """His table has an edge for each row; ours has one for each lessor and lessee of a deed."""
    leases = archive("tables/leases-master.csv")
    options = Options(mapping=[ROOT / "examples/archive/contracts.toml"])
    graph = gmn_toolkit.network(leases, options=options).network()
    ours = Counter((a, b) for a, b, kind in graph.edges(data="kind") if kind == "lease")
    his = Counter(tuple(row.values()) for row in table(archive("tables/leases-omeka-edges.csv")))
    rows = dict(enumerate(table(leases), 2))

    def pair(lessors_row, lessees_row):
        return rows[lessors_row]["hID"], rows[lessees_row]["bID"]

    # Rows 4 and 5 are one deed for a father and his son. Row 255 has no deed at all.
    assert (rows[4]["actID"], rows[255]["actID"], rows[255]["actTitle"]) == (
        rows[5]["actID"],
        "",
        "",
    )
    assert his - ours == {pair(5, 5): 1, pair(255, 255): 1}
    # Rows 135 and 148 give one deed's id to a lease and to its sequel, with two ids for one lessee.
    assert (rows[135]["actID"], rows[135]["bName"]) == (rows[148]["actID"], rows[148]["bName"])
    assert ours - his == {pair(135, 148): 1, pair(148, 135): 1}
    assert (ours & his).total() == 255
