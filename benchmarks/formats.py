"""Writes invented records in each format that the toolkit reads."""

import csv
import json
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import pyoxigraph
import xlsxwriter

from benchmarks.population import Record, Value
from gmn_toolkit.rdf.namespaces import PREFIXES

BASE = "https://example.org/"
_API = f"{BASE}api"
_TIMESTAMP = {"@value": "2025-01-02T10:00:00+00:00", "@type": f"{PREFIXES['xsd']}dateTime"}
_DATE_TYPES = {4: "gYear", 7: "gYearMonth", 10: "date"}


def turtle(records: Iterable[Record]) -> Iterator[str]:
    yield "".join(f"@prefix {name}: <{PREFIXES[name]}> .\n" for name in ("cidoc", "gmn", "xsd"))
    for record in records:
        rows = "".join(f" ;\n    {value.term} {_turtle_value(value)}" for value in record.values)
        yield f"\n<{BASE}{record.id}> a {record.class_name}{rows} .\n"


def _turtle_value(value: Value) -> str:
    if value.kind == "date":
        return f'"{value.text}"^^xsd:{_DATE_TYPES[len(value.text)]}'
    forms = {"link": f"<{BASE}{value.text}>", "number": value.text, "text": f'"{value.text}"'}
    return forms[value.kind]


def _write_turtle(records: Iterable[Record], path: Path) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(turtle(records))


def _write_other_rdf(records: Iterable[Record], path: Path) -> None:
    statements = pyoxigraph.parse("".join(turtle(records)), pyoxigraph.RdfFormat.TURTLE)
    pyoxigraph.serialize(statements, path)


def _write_array(items: Iterable[dict[str, Any]], path: Path) -> None:
    with path.open("w", encoding="utf-8") as file:
        for number, item in enumerate(items):
            file.write(f"{',' if number else '['}\n{json.dumps(item)}")
        file.write("\n]\n")


def _grouped(record: Record, form: Callable[[Value], Any]) -> dict[str, list[Any]]:
    values: dict[str, list[Any]] = {}
    for value in record.values:
        values.setdefault(value.term, []).append(form(value))
    return values


def _write_json_ld(records: Iterable[Record], path: Path) -> None:
    def form(value: Value) -> str:
        return BASE + value.text if value.kind == "link" else value.text

    items = ({"@id": BASE + r.id, "@type": r.class_name, **_grouped(r, form)} for r in records)
    _write_array(items, path)


def _write_omeka(records: Iterable[Record], path: Path) -> None:
    numbers: dict[str, int] = {}

    def address(identifier: str) -> tuple[int, str]:
        number = numbers.setdefault(identifier, len(numbers) + 1)
        return number, f"{_API}/items/{number}"

    def form(value: Value) -> dict[str, Any]:
        label = value.term.partition("has_")[2].replace("_", " ") or value.term
        property_id = zlib.crc32(value.term.encode()) % 1000
        common = {"property_id": property_id, "property_label": label, "is_public": True}
        if value.kind != "link":
            return {"type": "literal", **common, "@value": value.text}
        number, target = address(value.text)
        link = {"@id": target, "value_resource_id": number, "value_resource_name": "items"}
        return {"type": "resource:item", **common, **link, "url": None, "display_title": value.text}

    def item(record: Record) -> dict[str, Any]:
        number, own = address(record.id)
        return {
            "@context": f"{_API}-context",
            "@id": own,
            "@type": ["o:Item", record.class_name],
            "o:id": number,
            "o:is_public": True,
            "o:owner": {"@id": f"{_API}/users/1", "o:id": 1},
            "o:resource_class": {"@id": f"{_API}/resource_classes/106", "o:id": 106},
            "o:resource_template": {"@id": f"{_API}/resource_templates/2", "o:id": 2},
            "o:thumbnail": None,
            "o:title": record.values[0].text,
            "thumbnail_display_urls": {"large": None, "medium": None, "square": None},
            "o:created": _TIMESTAMP,
            "o:modified": _TIMESTAMP,
            "o:primary_media": None,
            "o:media": [],
            "o:item_set": [],
            "o:site": [{"@id": f"{_API}/sites/1", "o:id": 1}],
            **_grouped(record, form),
        }

    items = list(map(item, records))
    by_id = {each["o:id"]: each for each in items}
    for source in items:
        for term, values in list(source.items()):
            for value in values if term.startswith(("gmn:", "cidoc:")) else ():
                if (target := by_id.get(value.get("value_resource_id"))) is not None:
                    back = {
                        "@id": f"{_API}/resources/{source['o:id']}",
                        "o:title": source["o:title"],
                    }
                    target.setdefault("@reverse", {}).setdefault(term, []).append(back)
    _write_array(items, path)


def _rows(records: Iterable[Record]) -> Iterator[list[str]]:
    cells = [(record, _grouped(record, lambda value: value.text)) for record in records]
    columns = sorted({term for _, values in cells for term in values})
    yield ["id", "class", *columns]
    for record, values in cells:
        yield [record.id, record.class_name, *("|".join(values.get(term, ())) for term in columns)]


def _write_csv(records: Iterable[Record], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(_rows(records))


def _write_xlsx(records: Iterable[Record], path: Path) -> None:
    with xlsxwriter.Workbook(path) as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate(_rows(records)):
            sheet.write_row(number, 0, row)


def _write_ods(records: Iterable[Record], path: Path) -> None:
    write_ods_rows(_rows(records), path)


def write_ods_rows(table: Iterable[list[str]], path: Path) -> None:
    def cell(text: str) -> str:
        filled = f'<table:table-cell office:value-type="string"><text:p>{escape(text)}</text:p>'
        return f"{filled}</table:table-cell>" if text else "<table:table-cell/>"

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in table)
    prefixes = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "manifest")
    )
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", f"<manifest:manifest {prefixes}/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {prefixes}><office:body><office:spreadsheet>"
            f'<table:table table:name="Records">{rows}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )


def _write_gedcom(records: Iterable[Record], path: Path) -> None:
    """Only the persons, each in a family of their own with their parents."""
    lines = ["0 HEAD", "1 GEDC", "2 VERS 5.5.1", "1 CHAR UTF-8"]
    for record in records:
        if record.class_name.endswith("Person"):
            said = {value.term.partition("has_")[2]: value.text for value in record.values}
            own = record.id.replace("/", "")
            lines += [f"0 @{own}@ INDI", f"1 NAME {said['name']}"]
            for tag, word in (("BIRT", "birth_date"), ("DEAT", "death_date")):
                lines += [f"1 {tag}", f"2 DATE ABT {said[word][:4]}"] if word in said else []
            parents = [
                f"1 {tag} @{said[word].replace('/', '')}@"
                for tag, word in (("HUSB", "father"), ("WIFE", "mother"))
                if word in said
            ]
            lines += [f"0 @F{own}@ FAM", f"1 CHIL @{own}@", *parents] if parents else []
    path.write_text("\n".join([*lines, "0 TRLR\n"]), "utf-8")


# Each format with its file's extension and its writer.
FORMATS: dict[str, tuple[str, Callable[[Iterable[Record], Path], None]]] = {
    "Turtle": (".ttl", _write_turtle),
    "N-Triples": (".nt", _write_other_rdf),
    "RDF/XML": (".rdf", _write_other_rdf),
    "JSON-LD": (".jsonld", _write_json_ld),
    "Omeka": (".json", _write_omeka),
    "CSV": (".csv", _write_csv),
    "XLSX": (".xlsx", _write_xlsx),
    "ODS": (".ods", _write_ods),
    "GEDCOM": (".ged", _write_gedcom),
}
