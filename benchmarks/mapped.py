"""A wide table read through a mapping, against a plain table with the same statements."""

import csv
import random
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.formats import BASE
from benchmarks.measuring import Measured, Workshop, in_turns, measure

_PARTIES = {
    "seller": "indicates seller",
    "buyer": "documents buyer",
    "sold": "documents transfer of",
}
_OF_A_SALE = ("has title", "has enactment date", "documents sale price amount")
_OF_A_PERSON = ("has name", "gender", "has occupation")


def write_tables(sales: int, folder: Path) -> tuple[Path, Path, Path]:
    """The wide table, its mapping and the plain table. The data is invented."""
    chance = random.Random(0)
    wide = [["ID", "Title", "Date", "Lire", "Checked"]]
    wide[0] += [party + heading for party in _PARTIES for heading in ("ID", "Name", "Sex", "Trade")]
    plain = [["id", "class", *_OF_A_SALE, *_PARTIES.values(), *_OF_A_PERSON]]
    for n in range(sales):
        title, date, lire = f"Filza {n // 300}, nr. {n}", str(1400 + n % 90), str(60 + n % 140)
        wide.append([f"s{n}", title, date, lire, "yes"])
        ids = [f"{party}{n}" for party in _PARTIES]
        plain.append([f"s{n}", "Sales Contract", title, date, f"{lire} lire", *ids, "", "", ""])
        for each in ids:
            name = " ".join("".join(chance.choices("aeiolnrst", k=6)).title() for _ in range(2))
            gender, trade = chance.choice(("male", "female")), chance.choice(("draper", ""))
            wide[-1] += [each, name, gender[0], trade or "---"]
            plain.append([each, "Person", *[""] * 6, name, gender, trade])
    mapping = [
        '[[table]]\nfile = "wide.csv"\nempty = ["---"]\nignore = ["Checked"]',
        '[table.records.sale]\nid = "{ID}"\nclass = "Sales Contract"',
        *map('"{}" = "{}"'.format, _OF_A_SALE, ("{Title}", "{Date}", "{Lire} lire")),
        *(f'"{key}" = "@{party}"' for party, key in _PARTIES.items()),
    ]
    for party in _PARTIES:
        cells = (f"{{{party}{heading}}}" for heading in ("Name", "Sex", "Trade"))
        mapping.append(f'[table.replace.{party}Sex]\nm = "male"\nf = "female"')
        mapping.append(f'[table.records.{party}]\nid = "{{{party}ID}}"\nclass = "Person"')
        mapping += map('"{}" = "{}"'.format, _OF_A_PERSON, cells)
    paths = folder / "wide.csv", folder / "wide.toml", folder / "plain.csv"
    paths[1].write_text("\n".join(mapping), "utf-8")
    for path, rows in ((paths[0], wide), (paths[2], plain)):
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
    return paths


def mapped_against_plain(workshop: Workshop, sales: int = 30_000) -> Iterator[str]:
    wide, mapping, plain = write_tables(sales, workshop.folder)
    outputs = workshop.folder / "plain.nt", workshop.folder / "mapped.nt"

    def build(output: Path, *arguments: object) -> Measured:
        return measure("gmn", "build", *arguments, "-o", output, "--base", BASE, "--timings")

    theirs, ours = in_turns(
        3, partial(build, outputs[0], plain), partial(build, outputs[1], wide, "--mapping", mapping)
    )
    if outputs[0].read_bytes() != outputs[1].read_bytes():
        raise SystemExit("The two tables do not give the same statements.")
    yield f"{sales:,} sales of three persons each: plain {theirs}, mapped {ours}"
    yield f"  {ours.cpu_seconds / theirs.cpu_seconds:.2f} times the CPU time (target: at most 1.5)"
    yield f"  seconds by stage, plain: {theirs.stages}"
    yield f"  seconds by stage, mapped: {ours.stages}"
