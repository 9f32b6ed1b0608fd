"""The timelines and family trees beside findings."""

import re
from pathlib import Path
from xml.etree import ElementTree

from tests.support import gmn, write

BORN, DIED = "gmn:P98i_1_has_birth_date", "gmn:P100i_1_has_death_date"
FATHER, SPOUSE = "gmn:P97_1_has_father", "gmn:P11i_3_has_spouse"


def person(name, said=""):
    return f':{name} a cidoc:E21_Person ; gmn:P1_1_has_name "{name.title()}" ; {said} .\n'


def drawn(kind, data):
    gmn("validate", write("data.ttl", data), "--report", "report.html")
    page = Path("report.html").read_text("utf-8")
    (drawing,) = re.findall(f'<svg class="{kind}".*?</svg>', page)
    return ElementTree.fromstring(drawing)


def ends(path):
    return [float(x) for x in re.fullmatch(r"M(\S+) \S+H(\S+)", path.get("d")).groups()]


def test_an_open_end_runs_off_the_scale_and_an_approximate_date_has_a_margin():
    timeline = drawn("timeline", person("luca", f'{BORN} "c. 1480" ; {DIED} "before 1450"'))
    died, born = timeline.findall("g")
    assert [text.text for text in died.findall("text")] == ["died", "≤ 1450"]
    assert [text.text for text in born.findall("text")] == ["born", "c. 1480"]
    assert ends(died.find("path[@class='open']"))[1] < ends(died.find("path[@class='track']"))[0]
    assert born.find("path[@class='open']") is None
    year, margin = (ends(born.find(f"path[@class='{kind}']")) for kind in ("mark", "mark about"))
    assert margin[0] < year[0] < year[1] < margin[1]
    assert "died 1450 or earlier, born about 1480" in timeline.get("aria-label")


def test_a_chain_is_drawn_with_a_row_for_each_generation_and_its_dates():
    data = person("ugo", f'{BORN} "1400"') + person("luca", f"{FATHER} :ugo")
    tree = drawn("family-tree", data + person("alda", f'{FATHER} :luca ; {DIED} "a. 1410"'))
    texts = sorted(tree.findall("text"), key=lambda text: float(text.get("y")))
    assert [text.text for text in texts] == ["Ugo", "born 1400", "Luca", "Alda", "died ≤ 1410"]
    assert len(tree.findall("path[@class='parent']")) == 2


def test_the_parent_between_two_spouses_is_drawn_and_no_one_else():
    data = person("ugo", f"{SPOUSE} :alda") + person("alda", f"{SPOUSE} :ugo ; {FATHER} :luca")
    data += person("luca", f"{FATHER} :ugo") + person("nicola", f"{FATHER} :ugo")
    tree = drawn("family-tree", data.replace('"Luca"', '"Luca <b>"'))
    assert [text.text for text in tree.findall("text")] == ["Ugo", "Luca <b>", "Alda"]
    assert len(tree.findall("path[@class='spouse fault']")) == 1


def test_a_circle_of_ancestors_can_be_drawn():
    data = person("ugo", f"{FATHER} :luca") + person("luca", f"{FATHER} :ugo")
    gmn("validate", write("data.ttl", data), "--report", "report.html")
    assert Path("report.html").read_text("utf-8").count('<svg class="family-tree"') == 2
