"""Nothing that a release gave its users is lost."""

import io
import json
import lzma
import re
import shutil
from pathlib import Path

import openpyxl
import pytest

from tests.release import surface
from tests.support import EX, ROOT, gmn, report, write


@pytest.fixture(params=sorted(Path(__file__).parent.glob("*.json.xz")), ids=lambda path: path.name)
def release(request):
    return json.loads(lzma.decompress(request.param.read_bytes()))


@pytest.mark.parametrize("part", surface.PARTS, ids=lambda part: part.__name__)
def test_it_is_all_still_there(release, part):
    shutil.copytree(ROOT / "examples", "examples")
    released = set(release[part.__name__])
    assert released
    assert sorted(released.difference(part())) == []


def test_its_baseline_still_excuses_its_findings(release):
    for name, text in release["files"].items():
        write(name, text.encode())
    result = report("validate", "examples/flawed.ttl", "--baseline", "baseline.json")
    known = json.loads(release["files"]["baseline.json"])["findings"]
    assert (result["fixed"], result["baseline"]["known"]) == ([], len(known))
    assert result["passed"]


def test_its_settings_and_a_project_s_own_terms_still_open(release):
    for name, text in release["files"].items():
        write(name, text.encode())
    write("gmn.toml", "[rules]\n" + "".join(f'{rule} = "off"\n' for rule in release["rule_ids"]))
    own = "examples/extension.ttl"
    assert report("validate", "examples/flawed.ttl", "--ontology", own)["passed"]


def test_a_project_s_own_shapes_in_its_rule_words_still_find_what_they_found(release):
    text = release["files"]["shapes/input/life.ttl"].replace('rule:id "', 'rule:id "own-')
    text = re.sub(r"rule:([a-z]+(?:-[a-z]+)+)", r"rule:own-\1", text)
    prefixes = "PREFIX gmn: <http://www.genoesemerchantnetworks.com/ontology#> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>"
    text = text.replace("sh:prefixes rule:prefixes ;", "").replace(
        'select """', f'select """{prefixes}'
    )
    data = ':p a cidoc:E21_Person ; gmn:P98i_1_has_birth_date "1450" ; gmn:P100i_1_has_death_date "1440" .'
    result = report("validate", write("p.ttl", data), "--shapes", write("own.ttl", text.encode()))
    assert {f["rule"] for f in result["findings"]} == {"birth-after-death", "own-birth-after-death"}


def test_its_workbook_is_still_read(release):
    workbook = openpyxl.load_workbook(io.BytesIO(bytes.fromhex(release["workbook"])))
    filled = [sheet for sheet in workbook if sheet["A1"].value == "id"]
    for number, sheet in enumerate(filled):
        sheet["A2"] = f"r{number}"
    workbook.save("filled.xlsx")
    result = report("validate", "filled.xlsx", "--base", EX)
    assert [f["message"] for f in result["findings"] if f["stage"] == "read"] == []
    assert result["stages"][0]["given"]["records"] == len(filled) > 10
    assert gmn("expand", "filled.xlsx", "--base", EX).code == 0
