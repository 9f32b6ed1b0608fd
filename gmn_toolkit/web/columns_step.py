"""The step “Columns”: what each column of a sheet means, and the forms that change it."""

from collections.abc import Callable
from functools import cache

from flask import Blueprint, redirect, render_template, request, url_for
from werkzeug.wrappers import Response

from gmn_toolkit.drafting.editing.column_uses import Use
from gmn_toolkit.drafting.editing.mapped_sheet import (
    CHANGED_ELSEWHERE,
    MappedSheet,
    save_mapping,
    version_of,
)
from gmn_toolkit.drafting.editing.open_questions import answered, open_questions
from gmn_toolkit.drafting.editing.project_tables import ProjectTables, entry_name
from gmn_toolkit.drafting.editing.table_edits import Meaning, confirmed
from gmn_toolkit.drafting.tables.table_toml import as_toml
from gmn_toolkit.model.config import FILE_NAME, read_config
from gmn_toolkit.model.options import Options
from gmn_toolkit.pipeline.vocabulary.loading import load_ontology
from gmn_toolkit.readers.file_selection import Selection
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.sheets import column_letter
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.web.served_project import current_project

routes = Blueprint("columns", __name__, url_prefix="/columns")
_installed_ontology = cache(load_ontology)


@routes.get("/")
def page(refusal: str = "") -> str:
    """Show one table: its first rows under what each column means, and some rows in words."""
    if not current_project().path(FILE_NAME).is_file():
        return render_template("columns.html", tables=[])
    project = _project_tables()
    tables = project.tables()
    if not tables:
        return render_template("columns.html", tables=[])
    number = request.args.get("table", 0, int) % len(tables)
    sample, entry = tables[number]
    header = sample.table.header
    sheet = project.sheet(entry, header.file, header.sheet) if entry and header else None
    column = request.args.get("column", -1, int)
    return render_template(
        "columns.html",
        tables=tables,
        number=number,
        sample=sample,
        sheet=sheet,
        column=column if sheet and 0 <= column < len(sheet.layout.headings) else None,
        entry=entry and entry_name(entry),
        version=sheet.version if sheet else entry and version_of(entry.file_text),
        questions=open_questions(sheet.mapping, sheet.number) if sheet else [],
        refusal=refusal,
        column_letter=column_letter,
        as_toml=as_toml,
    )


@routes.post("/")
def edit() -> Response | tuple[str, int]:
    """Make one change to the mapping and show the result, or else show why it was refused."""
    try:
        _save(request.form["action"])
    except GmnError as error:
        return page(str(error)), 400
    place = {key: request.args.get(key) for key in ("table", "column")}
    return redirect(url_for(".page", table=place["table"], column=place["column"]), 303)


def _project_tables() -> ProjectTables:
    """Return the tables of the served project."""
    project = current_project()
    project.source_paths()  # It raises if one leads outside the folder.
    config = read_config(project.path(FILE_NAME))
    options = config.completed(Options())
    ontology = load_ontology(options.ontology) if options.ontology else _installed_ontology()
    return ProjectTables(Selection([*config.inputs]), ReadOptions.of(options, ontology, config))


def _save(action: str) -> None:
    """Make the change that the form asks for, check the result, and write it."""
    form, project = request.form, _project_tables()
    entry = project.entry(form["entry"])
    kind, number, path = str(entry.path[0]), int(entry.path[1]), project.path_of(entry)
    sheet = project.sheet(entry, form["file"], form["sheet"] or None) if kind == "table" else None
    if form["version"] != (sheet.version if sheet else version_of(entry.file_text)):
        raise GmnError(CHANGED_ELSEWHERE)
    if action == "confirm" or sheet is None:
        text = confirmed(entry.file_text, kind, number)
    elif action == "answer":
        question = open_questions(sheet.mapping, number)[int(form["question"])]
        text = answered(sheet.mapping, number, question, form["answer"] or None)
        sheet.check(path, text)
    else:
        ids = sheet.editor.ids()
        _EDITS[action](sheet)
        if not ids <= sheet.editor.ids() and project.has_private_records():
            raise GmnError(
                "This id may be what keeps a record private, since some rows mark records as "
                "private. Change it in the mapping itself."
            )
        sheet.check(path, text := sheet.editor.text())
    save_mapping(path, entry.file_text, text)


def _column() -> int:
    """Return the index of the column that is being edited."""
    return int(request.args["column"])


def _use(sheet: MappedSheet) -> Use | None:
    """Return the use of the column that the form is about; None for a new one."""
    return sheet.editor.uses()[_column()][int(request.form["use"])] if request.form["use"] else None


def _place(sheet: MappedSheet) -> None:
    """Give the column a meaning. Its owner is a record, or a role of one for a new party."""
    form, old = request.form, _use(sheet)
    record, _, role = form["whose"].partition("\t")
    record = sheet.editor.add_party(record, role) if role else record
    words = form.get("term", ""), form.get("unit", "").strip(), form.get("split", "")
    sheet.editor.place(_column(), Meaning(record, *words, "each" in form), old)


def _leave_out(sheet: MappedSheet) -> None:
    """Take one meaning from the column."""
    if use := _use(sheet):
        sheet.editor.leave_out(_column(), use, sheet.marked_columns())


def _set_private(sheet: MappedSheet) -> None:
    """Keep the column private, or publish it."""
    sheet.editor.set_private(_column(), private=request.form["private"] == "yes")


def _set_spellings(sheet: MappedSheet) -> None:
    """Set the column's other spellings."""
    pairs = zip(request.form.getlist("old"), request.form.getlist("new"), strict=True)
    sheet.editor.set_replacements(
        _column(), {old.strip(): new for old, new in pairs if old.strip()}
    )


def _set_placeholders(sheet: MappedSheet) -> None:
    """Set the cells that mean "not known"."""
    cells = map(str.strip, request.form["placeholders"].splitlines())
    sheet.editor.set_placeholders([*filter(None, cells)])


def _set_class(sheet: MappedSheet) -> None:
    """Choose the class of the rows, or change that of a record."""
    sheet.editor.set_class(request.form["record"] or None, request.form.get("class", ""))


_EDITS: dict[str, Callable[[MappedSheet], None]] = {
    "place": _place,
    "leave out": _leave_out,
    "private": _set_private,
    "spellings": _set_spellings,
    "placeholders": _set_placeholders,
    "class": _set_class,
}
