"""The shapes as files for other SHACL tools, which take one file and derive nothing."""

from collections.abc import Sequence
from pathlib import Path

from gmn_toolkit.model.config import Config
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.rules import load_shapes, shape_files
from gmn_toolkit.rdf.turtle import load_turtle
from gmn_toolkit.system.atomic_files import write_text
from gmn_toolkit.system.file_stamps import Mark
from gmn_toolkit.system.input_file import InputFile
from gmn_toolkit.system.resources import HOME
from gmn_toolkit.system.write_guard import check_folder, check_targets
from gmn_toolkit.validation.data_graph import hierarchy_graph
from gmn_toolkit.validation.declared_rules.derivation import declared_text
from gmn_toolkit.validation.derived_shapes import derive
from gmn_toolkit.validation.engines import make_plan
from gmn_toolkit.validation.sparql_queries import proofs_text
from gmn_toolkit.validation.validator import shipped_shapes

GROUPS = ("input", "cidoc")


def derived_text(group: str, ontology: Ontology, config: Config | None = None) -> str:
    """Return Turtle for all of a group's derived shapes, the declared rules' queries included."""
    shapes = load_shapes(group)
    return derive(group, shapes, ontology, None) + declared_text(shapes, config)


def shipped_proofs(ontology: Ontology) -> str:
    """Return the text of ``shapes/proofs.json``, the stored analysis of each shipped query."""
    groups = (shipped_shapes(group, ontology) for group in GROUPS)
    plans = (make_plan(shapes, shapes.roots) for shapes in groups)
    return proofs_text(each.query for plan in plans for each in plan.queries)


def export_shapes(
    folder: Path,
    extensions: Sequence[Path] = (),
    config: Config | None = None,
    own: Sequence[Path] = (),
) -> list[Path]:
    """Write the shapes and the class hierarchy into a folder, and return the files' paths.

    ``extensions`` are a project's ontology files, and ``own`` are its files of shapes.
    """
    ontology = Ontology.load(extensions)
    texts = {
        f"{group}.ttl": "\n".join(
            [
                *(path.read_text("utf-8") for path in shape_files(group)),
                derived_text(group, ontology, config),
            ]
        )
        for group in GROUPS
    }
    if own:
        sources = [InputFile(path).text() for path in (HOME / "shapes/input/prefixes.ttl", *own)]
        texts["project.ttl"] = "\n".join([*sources, declared_text(load_turtle(own), config)])
    lines = "".join(hierarchy_graph(ontology).ntriples()).splitlines(keepends=True)
    texts["hierarchy.ttl"] = "".join(sorted(lines))
    check_folder(folder)
    check_targets([(folder / name, "generated") for name in texts], [*extensions, *own])
    for name, text in texts.items():
        write_text(folder / name, Mark("generated").in_turtle(text))
    return [folder / name for name in texts]
