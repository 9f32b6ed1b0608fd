"""``gmn ontology docs``."""

import hashlib
import shutil
from html.parser import HTMLParser
from pathlib import Path

import pytest
import rdflib
from rdflib.compare import isomorphic

from gmn_toolkit.model.rules import load_rules, shape_groups
from tests.support import EX, ROOT, expanded, gmn, turtle, write

RECIPE = rdflib.Namespace("http://www.genoesemerchantnetworks.com/recipe#")
MARKUP = "<script>alert(1)</script> & <b>"
EXTENSION = f"""@prefix recipe: <{RECIPE}> .
:P1_1_has_name a owl:ObjectProperty ; rdfs:label "godfather {MARKUP}" ; rdfs:comment "{MARKUP}" ;
    skos:example "{MARKUP}" ; rdfs:domain cidoc:E21_Person ; rdfs:range cidoc:E21_Person ;
    recipe:path ( [ recipe:property cidoc:P11i_participated_in ; recipe:mint "{{s}}/baptism" ;
        recipe:class cidoc:E5_Event ; recipe:type <mailto:a@example.org> ]
        cidoc:P11_had_participant ) .
"""


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.links, self.tags, self.text = [], [], [], ""
        self.examples, self.drawn, self._open = [], [], None
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.append(tag)
        self.ids += filter(None, [attributes.get("id")])
        self.links += [(tag, attributes[key]) for key in ("href", "src") if key in attributes]
        if tag in ("pre", "text"):
            self._open = self.examples if tag == "pre" else self.drawn
            self._open.append("")

    def handle_endtag(self, tag):
        if tag in ("pre", "text"):
            self._open = None

    def handle_data(self, data):
        self.text += data
        if self._open:
            self._open[-1] += data


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reference")
    run = gmn("ontology", "docs", "-o", folder, "--ontology", write(folder / "own.ttl", EXTENSION))
    assert run.code == 0, run.err
    return folder


def term_page(site, name):
    return Page(site / "terms" / f"{name}.html")


def test_each_shortcut_has_its_definition_a_diagram_and_an_example(site):
    ontology = rdflib.Graph().parse(ROOT / "ontology/gmn.ttl")
    owners = {*ontology.subjects(RECIPE.path), *ontology.subjects(RECIPE.cases)}
    shortcuts = [term for term in owners if isinstance(term, rdflib.URIRef)]
    assert len(shortcuts) > 50
    texts = {path.stem: Page(path) for path in (site / "terms").iterdir()}
    for term in shortcuts:
        (page,) = [page for page in texts.values() if f"IRI{term}\n" in page.text]
        assert str(ontology.value(term, rdflib.RDFS.comment)) in page.text
        assert len(page.examples) == 2 * page.tags.count("svg") > 0
        assert f"gmn:{term.fragment}" in page.examples[0]
        assert f"gmn:{term.fragment}" not in page.examples[1]


def test_links_lead_somewhere_and_nothing_is_loaded_from_outside(site):
    pages = {path.resolve(): Page(path) for path in site.rglob("*.html")}
    for path, page in pages.items():
        assert len(page.ids) == len(set(page.ids))
        for tag, link in page.links:
            if link == "data:," or (tag == "a" and link.startswith(("http://", "https://"))):
                continue
            name, _, anchor = link.partition("#")
            target = (path.parent / name).resolve() if name else path
            assert target.is_file(), (path, link)
            assert not anchor or anchor in pages[target].ids, (path, link)


def test_the_example_is_what_the_specification_and_the_command_give(site):
    before, after = term_page(site, "P1_3_has_patrilineal_name").examples
    digest = hashlib.sha256(b"Oberto Cattaneo q. Lanfrancopatrilineal").hexdigest()[-8:]
    assert f"<record/appellation/patrilineal/{digest}> a cidoc:E41_Appellation" in after
    assert isomorphic(turtle(after), expanded(write("before.ttl", before)))


def test_the_diagram_draws_a_shared_start_once(site):
    assert term_page(site, "P70_8_documents_broker").drawn == [
        *("E31.1 Contract", "the record"),
        *("P70 documents", "E7 Activity", "of type agreement", "{s}/act"),
        *("P14 carried out by", "E39 Actor", "the value"),
        *("P9 consists of", "E7 Activity", "of type broker", "{s}/activity/broker_{h}"),
        *("P14 carried out by", "E39 Actor", "the value"),
    ]


@pytest.mark.parametrize(
    ("name", "has", "lacks"),
    [
        ("P11i_2_latest_attestation_date", ["date-order", "date-invalid"], "link-expected"),
        ("P70_15_documents_witness", ["acts-after-death", "value-class"], "date-order"),
        ("P70_1_indicates_seller", ["gmn:P70_1_documents_seller"], "date-invalid"),
        ("P1_4_has_loconym", ["the value is text", "the value is a link"], "link-expected"),
        ("E31_2_Sales_Contract", ["sale-no-buyer", "P70.8"], "P70.19"),
    ],
)
def test_a_page_has_its_own_rules_cases_and_former_names(site, name, has, lacks):
    text = term_page(site, name).text
    assert [words for words in has if words not in text] == []
    assert lacks not in text


def test_each_rule_has_a_section_with_its_remedy(site):
    page = Page(site / "rules.html")
    for rule in load_rules(shape_groups()).values():
        assert rule.id in page.ids
        assert rule.remedy in page.text


def test_a_rule_shows_the_number_of_its_limit(site):
    text = Page(site / "rules.html").text
    assert ("110 years" in text, "[longest_life]" in text) == (True, False)


def test_an_extension_is_documented_beside_a_namesake_and_its_text_stays_text(site):
    pages = [Page(path) for path in (site / "terms").glob("P1_1_has_name*")]
    (own,) = [page for page in pages if f"{EX}P1_1_has_name" in page.text]
    assert len(pages) == 2
    assert "<record/baptism> a cidoc:E5_Event" in own.examples[1]
    assert not [link for _, link in own.links if link.startswith("mailto:")]
    for page in (own, Page(site / "index.html")):
        assert MARKUP in page.text
        assert (page.tags.count("script"), page.tags.count("b")) == (1, 0)


def test_a_second_run_gives_the_same_bytes_and_keeps_other_files(site):
    mine = write("again/terms/mine.html", "mine")
    assert gmn("ontology", "docs", "-o", "again", "--ontology", site / "own.ttl").code == 0
    assert mine.read_text() == "mine"
    for path in site.rglob("*.html"):
        assert Path("again", path.relative_to(site)).read_bytes() == path.read_bytes()


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")
def test_in_a_phone_s_browser_nothing_overflows_and_the_search_narrows(site):
    from playwright.sync_api import sync_playwright

    spills = """() => document.documentElement.scrollWidth > innerWidth ||
        [...document.querySelectorAll("svg text")].some((text) => {
            const box = text.getBBox();
            return box.x + box.width > text.ownerSVGElement.viewBox.baseVal.width;
        })"""
    paths = [*site.glob("terms/P70_2?_*"), *site.glob("terms/P53*"), *site.glob("*.html")]
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 360, "height": 700})
        for path in paths:
            page.goto(path.as_uri())
            assert not page.evaluate(spills), path
        page.goto((site / "index.html").as_uri())
        page.fill("#find", "p96.1 MOTHER")
        assert page.locator("li:visible a").all_inner_texts() == ["P96.1 has mother"]
