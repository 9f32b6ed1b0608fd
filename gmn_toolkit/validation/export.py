"""The shapes as files for other SHACL tools, which take one file and derive nothing."""

from collections.abc import Sequence
from pathlib import Path

from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import load_shapes, shape_files
from gmn_toolkit.system.atomic import write_text
from gmn_toolkit.system.guard import check_folder, check_targets
from gmn_toolkit.system.marks import Mark
from gmn_toolkit.validation.data import background
from gmn_toolkit.validation.derive import derive

GROUPS = ("input", "cidoc")


def derived_text(group: str, ontology: Ontology) -> str:
    return derive(group, load_shapes(group), ontology, None)


def export_shapes(folder: Path, extensions: Sequence[Path] = ()) -> list[Path]:
    ontology = Ontology.load(extensions)
    texts = {
        f"{group}.ttl": "\n".join(
            [
                *(path.read_text("utf-8") for path in shape_files(group)),
                derived_text(group, ontology),
            ]
        )
        for group in GROUPS
    }
    lines = "".join(background(ontology).ntriples()).splitlines(keepends=True)
    texts["hierarchy.ttl"] = "".join(sorted(lines))
    check_folder(folder)
    check_targets([(folder / name, "generated") for name in texts], extensions)
    for name, text in texts.items():
        write_text(folder / name, Mark("generated").in_turtle(text))
    return [folder / name for name in texts]
