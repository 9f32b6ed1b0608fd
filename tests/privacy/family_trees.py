"""Generates GEDCOM files with each mark in docs/gedcom.md, on each thing that can bear one."""

import re
from functools import partial

# The lines of each mark, with their depths below the first.
MARKS = [
    [(0, "RESN confidential")],
    [(0, "RESN privacy")],
    [(0, "RESN LOCKED, CONFIDENTIAL")],
    [(0, "_PRIV Y")],
    [(0, "_FLGS"), (1, "__PRIVATE Private")],
]

# In these lines, separated by semicolons, MARK stands for a mark. TEXT and WHEN stand for secrets,
# @X@ and @S@ for the secret ids of a person and of a source. They go on from the record of @I1@.
_PERSON = "0 @X@ INDI; 1 MARK; 1 NAME TEXT; 1 SEX F; 1 BIRT; 2 DATE WHEN; 1 OCCU TEXT; 1 NOTE TEXT"
_COUPLE = "0 @F1@ FAM; 1 HUSB @I1@; 1 WIFE @X@; 1 CHIL @I3@; 1 SOUR @S@; 2 PAGE TEXT"
_PUBLIC_COUPLE = "0 @F1@ FAM; 1 HUSB @I1@; 1 WIFE @I2@"
PRIVATE_PERSONS = {
    "person": f"{_PERSON}; 1 SOUR @S@; 2 PAGE TEXT; 1 _UNKNOWN TEXT",
    "wife": f"{_PERSON}; {_COUPLE}; 1 MARR; 2 DATE WHEN; 2 SOUR TEXT",
    "partner": f"{_PERSON}; {_COUPLE}; 1 _NMR",
    "child": f"{_PERSON}; 1 FAMC @F1@; 2 SOUR @S@; {_PUBLIC_COUPLE}; 1 CHIL @X@",
}
PRIVATE_DETAILS = {
    "name": "1 NAME TEXT; 2 MARK; 2 SOUR @S@",
    "piece": "1 NAME Luca /TEXT/; 2 SURN TEXT; 3 MARK",
    "occupation": "1 OCCU TEXT; 2 MARK; 2 SOUR TEXT",
    "event": "1 DEAT; 2 DATE WHEN; 2 SOUR @S@; 3 PAGE TEXT; 2 MARK",
    "unread-event": "1 BAPM; 2 MARK; 2 DATE WHEN; 2 SOUR @S@",
    "date": "1 BIRT; 2 DATE WHEN; 3 MARK",
    "citation": "1 SOUR @S@; 2 PAGE TEXT; 2 MARK",
    "source": "1 SOUR @X@; 2 PAGE TEXT; 0 @X@ SOUR; 1 TITL TEXT; 1 MARK",
    "note": "1 NOTE TEXT; 1 NOTE @X@; 0 @X@ NOTE TEXT",
    "family": f"{_PUBLIC_COUPLE}; 1 MARK; 1 CHIL @I3@; 1 MARR; 2 DATE WHEN; 1 SOUR @S@",
    "unwed-family": f"{_PUBLIC_COUPLE}; 1 MARK; 1 _NMR; 1 SOUR @S@; 2 PAGE TEXT",
    "wedding": f"{_PUBLIC_COUPLE}; 1 MARR; 2 MARK; 2 DATE WHEN; 2 SOUR @S@",
    "birth-link": f"0 @I4@ INDI; 1 NAME Eva; 1 FAMC @F1@; 2 MARK; 2 SOUR @S@; {_PUBLIC_COUPLE}",
}


def add_tree(part, lines, marks=MARKS):
    """Add a tree with these lines, and return the id that a table would give for its @X@."""
    secret, mark = part.secret, part.one_of(marks)
    ids = {"@X@": secret.id(), "@S@": secret.id()}
    text = (
        f"0 HEAD; 1 GEDC; 2 VERS {part.one_of(['5.5.1', '7.0'])}; "
        "0 @I2@ INDI; 1 NAME Ada /Sella/; 1 SEX F; 0 @I3@ INDI; 1 NAME Ugo /Sella/; "
        f"0 @I1@ INDI; 1 NAME {part.public_name}; 1 SEX M; {lines}; "
        "0 @S@ SOUR; 1 TITL TEXT; 1 AUTH TEXT; 0 TRLR; "
    ).replace("; ", "\n")
    text = re.sub(
        r"(\d) MARK\n", lambda at: "".join(f"{int(at[1]) + n} {tag}\n" for n, tag in mark), text
    )
    text = re.sub("TEXT|WHEN", lambda at: secret.text() if at[0] == "TEXT" else secret.date(), text)
    part.add_file(".ged", re.sub("@[XS]@", lambda at: f"@{ids[at[0]]}@", text))
    return f"gedcom/{part.name}/{ids['@X@']}"


FAMILY_TREES = {
    f"tree-{name}": partial(add_tree, lines=lines)
    for name, lines in (PRIVATE_PERSONS | PRIVATE_DETAILS).items()
}
