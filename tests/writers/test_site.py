"""The static site's files: addresses, content, CRM, and replacing an earlier site."""

import html
import re
import shutil
from pathlib import Path
from urllib.parse import unquote

import pytest
import rdflib
from rdflib.compare import isomorphic

import gmn_toolkit
from gmn_toolkit.writers.site.time_chart import chart
from tests.support import EX, ROOT, gmn, parse, write

OUT = Path("site")
FAMILY = """
:anna a cidoc:E21_Person ; gmn:P1_1_has_name "Anna" ; gmn:P97_1_has_father :luca ;
    gmn:P98i_1_has_birth_date "1410" .
:luca a cidoc:E21_Person ; gmn:P1_1_has_name "Luca" .
:pietro a cidoc:E21_Person ; gmn:P1_1_has_name "Pietro" ; gmn:P97_1_has_father :luca .
:ugo a cidoc:E21_Person ; gmn:P1_1_has_name "Ugo" ; gmn:P11i_3_has_spouse :anna .
:zita a cidoc:E21_Person ; gmn:P1_1_has_name "Zita" ; gmn:P96_1_has_mother :anna .
:s1 a gmn:E31_2_Sales_Contract ; gmn:P102_1_has_title "A mule" ;
    gmn:P94i_2_has_enactment_date "1441-09-18" ; gmn:P46i_1_is_contained_in :filza ;
    gmn:P70_1_indicates_seller :anna ; gmn:P70_2_documents_buyer :ugo ;
    gmn:P70_16_documents_sale_price_amount "87 lire" .
:s2 a gmn:E31_2_Sales_Contract ; gmn:P102_1_has_title "Wool" ;
    gmn:P94i_2_has_enactment_date "1432" ; gmn:P70_2_documents_buyer :anna .
:filza a cidoc:E78_Curated_Holding ; gmn:P1_1_has_name "Filza 1" .
"""


def build(text, *flags):
    data = write("data.ttl", text)
    return gmn("expand", data, "--base", EX, "--force", "--to", "html", "-o", OUT, *flags)


def persons(*ids):
    return "".join(
        f'<{each if ":/" in each else EX + each}> a cidoc:E21_Person ; gmn:P1_1_has_name "N{n}" .\n'
        for n, each in enumerate(ids)
    )


def source(folder="", name="index.html"):
    return (OUT / folder / name).read_text("utf-8")


def section(folder, heading):
    """Return the words under one heading of a page."""
    part = re.search(f"<h2>{heading}</h2>(.*?)</section>", source(folder), re.DOTALL)[1]
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", part)).split())


def files():
    return {path.as_posix(): path.read_bytes() for path in OUT.rglob("*") if path.is_file()}


def broken_links():
    return [
        (page, link)
        for page in OUT.rglob("*.html")
        for link in re.findall('(?:href|src|action)="([^"#]+)', page.read_text("utf-8"))
        if not link.startswith(("http", "data:,")) and not (page.parent / unquote(link)).is_file()
    ]


def test_a_person_has_kin_from_both_ends_and_documents_in_order_of_time():
    build(FAMILY)
    assert section("anna", "Family") == "father Luca Anna spouse Ugo child Zita same father Pietro"
    assert section("anna", "Documents") == (
        "Date Document Role 1432 Wool sale buyer 18 September 1441 A mule sale seller"
    )
    assert f"“Anna”, person, {EX}anna" in section("anna", "How to cite")
    assert broken_links() == []


def test_a_document_has_its_parties_sums_and_source():
    build(FAMILY)
    assert section("s1", "Parties") == "seller Anna buyer Ugo"
    assert section("s1", "Sums").startswith("sale price amount 87 lire")
    assert section("s1", "Source") == "is contained in Filza 1"


def test_a_person_who_is_only_linked_to_has_a_page():
    build(":anna a cidoc:E21_Person ; gmn:P97_1_has_father :luca .")
    assert "child" in section("luca", "Family")


def test_every_id_gets_one_page_that_is_safe_on_any_system():
    usual = ["a", "a/b", "P1", "Nicol%C3%B2", "a%20b", "50%25", "名", "search", "data.ttl", "q.r"]
    awkward = [
        *("A", "A/c", "a/", "%61", "a.", "a%20", "CON", "x/nul.txt", "a/index.html", "index.html"),
        *("a/INDEX.TTL", "a/index-2.html", "a#b", "a?b", "%2E%2E/up", "a%2Fb", "a%5Cb", "a//b"),
        *("z" * 400, "", "gmn-site/site.css", ".git/x", "Nicolo%CC%80", "%FF", "a%00", "c:d"),
        "https://elsewhere.example/a",
    ]
    build(persons(*usual, *awkward))
    pages = [page for page in OUT.rglob("index.html") if page.with_suffix(".ttl").exists()]
    names = [re.search("<h1>(.*)</h1>", page.read_text("utf-8"))[1] for page in pages]
    assert sorted(names) == sorted(f"N{n}" for n in range(len(usual) + len(awkward)))
    for n, each in enumerate(usual):
        assert f"<h1>N{n}</h1>" in source(unquote(each))
    paths = [path.as_posix() for path in OUT.rglob("*")]
    assert len({path.casefold() for path in paths}) == len(paths)
    assert not [p for p in paths if re.search(r'(?i)[<>:"\\|?*]|[. ]$|/(con\b|nul\b|\.)', p)]
    assert sorted(path.name for path in Path().iterdir()) == ["data.ttl", "site"]
    assert broken_links() == []


def test_one_misspelt_id_does_not_displace_a_whole_folder():
    build(persons("Person/a", "Person/b", "person/c"))
    assert sorted(path.name for path in OUT.glob("[Pp]erson/*")) == ["a", "b"]


def test_only_web_addresses_become_links():
    build(":a a cidoc:E21_Person ; rdfs:seeAlso <javascript:alert(1)>, <https://example.com/x> .")
    assert 'href="https://example.com/x"' in source("a")
    assert "javascript:alert(1)" in section("a", "Details")
    assert 'href="javascript' not in source("a")


def test_the_records_turtle_files_add_up_to_the_download():
    options = gmn_toolkit.Options(base=EX)
    gmn_toolkit.build(ROOT / "examples" / "clean.ttl", OUT, to="html", options=options)
    pieces = rdflib.Graph()
    for path in OUT.rglob("index.ttl"):
        pieces += parse(path.read_text("utf-8"))
    assert set(pieces) == set(parse(source("gmn-site", "data.ttl")))
    assert isomorphic(pieces, parse(source("gmn-site", "data.jsonld"), "json-ld"))


def test_a_records_turtle_has_its_own_nodes_and_not_other_records():
    build(FAMILY)
    subjects = set(map(str, parse(source("anna", "index.ttl")).subjects()))
    assert {f"{EX}anna", f"{EX}anna/birth/timespan"} <= subjects
    assert f"{EX}luca" not in subjects


def test_the_home_pages_queries_answer_on_the_download():
    build(FAMILY)
    graph = parse(source("gmn-site", "data.ttl"))
    sales, parties, fathers, classes = (
        [[str(value).removeprefix(EX) for value in row] for row in graph.query(html.unescape(text))]
        for text in re.findall("<pre[^>]*>(.*?)</pre>", source(), re.DOTALL)
    )
    assert [(row[0], *row[2:]) for row in sales] == [
        ("s2", "1432-01-01", "1432-12-31"),
        ("s1", "1441-09-18", "1441-09-18"),
    ]
    assert [row[:4] for row in parties] == [["s1", "anna", "ugo", "87"]]
    assert sorted(row[::2] for row in fathers) == [["anna", "luca"], ["pietro", "luca"]]
    assert ["http://www.cidoc-crm.org/cidoc-crm/E21_Person", "5"] in classes


def test_long_lists_continue_on_further_pages_and_lose_nobody():
    children = "".join(f":c{n} a cidoc:E21_Person ; gmn:P97_1_has_father :a ." for n in range(450))
    build(persons("a") + children)
    for folder in (OUT / "a", next(OUT.glob("gmn-site/lists/*"))):
        pages = [re.findall(r"/c(\d+)/", p.read_text("utf-8")) for p in folder.glob("*.html")]
        assert sorted(int(n) for page in pages for n in page) == list(range(450))
        assert max(map(len, pages)) <= 240
    assert broken_links() == []


def test_the_chart_keeps_empty_periods_and_counts_what_it_leaves_out():
    drawn = chart([(1401, 1401), (1409, 1409), (1400, 1499), None, (1490, 1499)])
    assert (list(drawn.bars.values()), drawn.too_vague) == ([2, *[0] * 8, 1], 2)
    assert next(iter(drawn.bars)) == "1400–1409"
    assert chart([(1450, 1450)] * 200 + [(145, 145)]).bars == {"before 1450": 1, "1450": 200}


def test_withdrawn_pages_go_and_the_users_files_stay():
    build(persons("a", "b", "b/c", "gone/d"))
    names = ("CNAME", ".git/index.html", "about/index.html", "b/scan.jpg", "gmn-site/logo.svg")
    own = [write(OUT / name, "mine") for name in names]
    own.append(Path(shutil.copy(OUT / "a" / "index.html", OUT / "b" / "index-9.html")))
    assert build(persons("a")).code == 0
    rebuilt = files()
    assert not (OUT / "gone").exists()
    shutil.rmtree(OUT)
    build(persons("a"))
    assert rebuilt.keys() == files().keys() | {path.as_posix() for path in own}
    assert files().items() <= rebuilt.items()


@pytest.mark.parametrize("name", ["index.html", "a", "a/index.html", "gmn-site/data.ttl"])
def test_a_users_file_in_the_way_is_never_replaced(name):
    write(OUT / name, "mine")
    before, run = files(), build(persons("a"))
    assert (run.code, files()) == (2, before)
    assert "in the way" in run.err


def test_a_linked_folder_is_not_written_through():
    OUT.mkdir()
    (OUT / "a").symlink_to(write("elsewhere/x.txt", "mine").parent.resolve())
    assert build(persons("a")).code == 2
    assert [path.name for path in Path("elsewhere").iterdir()] == ["x.txt"]


def test_a_site_among_the_inputs_is_not_read_and_says_if_it_is_internal():
    write("p.csv", "id,class,has name,has name from source [private]\na,Person,Anna,SECRET\n")
    command = ("build", ".", "--base", EX, "--to", "html", "-o", OUT)
    assert gmn(*command, "--include-internal").code == 0
    assert "SECRET" in source("a")
    assert "Do not publish it" in source("a")
    assert all(b"INTERNAL" in content for content in files().values())
    assert gmn(*command).code == 0
    assert not [name for name, text in files().items() if re.search(b"SECRET|INTERNAL", text)]
