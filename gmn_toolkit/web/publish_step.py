"""The step “Proofread and publish”: shows the site and what has changed, and writes the outputs."""

from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from flask import Blueprint, render_template, request, send_from_directory
from werkzeug.wrappers import Response

from gmn_toolkit.editions.change_reports import by_status, fact_lines, headline
from gmn_toolkit.editions.job import run_diff
from gmn_toolkit.editions.record_changes import RecordChange
from gmn_toolkit.model.config import FILE_NAME, Config, read_config
from gmn_toolkit.model.options import Options
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.pipeline.jobs import checked_inputs, no_cycle_collection, run_job
from gmn_toolkit.pipeline.run import Destination, Pipeline
from gmn_toolkit.reports.verdict import CHECK_THE_READING, Verdict, verdict
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.web.served_project import current_project
from gmn_toolkit.writers.formats import output_format
from gmn_toolkit.writers.site.addresses import OWN_FOLDER

routes = Blueprint("publish", __name__)

_SITE = Path("site")
_SITES_DATA = f"{OWN_FOLDER}/data.ttl"
_MOST_FINDINGS, _MOST_RECORDS = 5, 100
_OPTIONS = Options(config=FILE_NAME)
_PROOFS: dict[Path, TemporaryDirectory[str]] = defaultdict(TemporaryDirectory)
"""For each project's folder, the temporary one that holds its site."""


class Checks(NamedTuple):
    """A run's verdict, and the first of the findings that make it fail."""

    verdict: Verdict
    failing: list[str]


class Changes(NamedTuple):
    """What differs from the last edition: in a sentence, and record by record under headings."""

    summary: str
    sections: dict[str, list[RecordChange]]


class Proofs(NamedTuple):
    """What there is to read before publishing."""

    checks: Checks
    changes: Changes
    outputs: list[Path]
    extra_site: Path | None
    """The folder that is offered for the site, unless the project's output is a site already."""


@routes.get("/publish")
def page() -> str:
    """Build the site in a temporary folder, and show the checks and the changes."""
    project = current_project()
    is_started = FILE_NAME in project.file_names()
    return render_template(
        "publish.html",
        proofs=is_started and project.run(_proofread, _proofs_folder()),
        fact_lines=fact_lines,
        most_records=_MOST_RECORDS,
    )


@routes.get("/proofs/<path:name>")
def proof(name: str) -> Response:
    """Send one file of the site that was last built for proofreading."""
    return send_from_directory(_proofs_folder(), name)


@routes.post("/publish")
def publish() -> str:
    """Write the outputs if the data passes, and say what was written or why nothing was."""
    project = current_project()
    if with_site := "site" in request.form:
        project.path(_SITE)  # This refuses a link that leads outside.
    checks, written, site_error = project.run(_build, with_site)
    return render_template("published.html", checks=checks, written=written, site_error=site_error)


def remove_proofs() -> None:
    """Remove the sites that were built for proofreading."""
    while _PROOFS:
        _PROOFS.popitem()[1].cleanup()


def _proofs_folder() -> Path:
    """Return the temporary folder of the site that is proofread."""
    return Path(_PROOFS[current_project().folder].name, "site")


def _proofread(folder: Path) -> Proofs:
    """Write the site to the folder, even if it fails the checks, and change no project file."""
    pipeline = Pipeline(_OPTIONS)
    config = pipeline.config
    inputs = checked_inputs(config.inputs, pipeline.options, [])
    with no_cycle_collection():
        outcome = pipeline.build(inputs, Destination(folder, "html", force=True, is_edition=False))
    outcome.command, outcome.written = "validate", None  # As the user sees it, nothing was written.
    return Proofs(
        _checks(outcome),
        _changes(config, folder / _SITES_DATA),
        [*filter(None, [config.output]), *config.reports],
        None if _is_site(config) else _SITE,
    )


def _changes(config: Config, new: Path) -> Changes:
    """Return what differs between the output that was last written and the new edition."""
    old = config.output or _SITE
    old = old / _SITES_DATA if old.is_dir() else old
    if not old.exists():
        return Changes("Nothing has been published yet, so this will be the first edition.", {})
    try:
        _, changes = run_diff(old, new, _OPTIONS)
    except GmnError as error:
        return Changes(f"The editions cannot be compared. {error}", {})
    return Changes(headline(changes), by_status(changes))


def _build(with_site: bool) -> tuple[Checks, list[str], str]:
    """Do as ``gmn build`` does, and then perhaps as ``gmn build --to html -o site``.

    Return the checks, the data that was written, and the reason if the site alone was not.
    """
    config = read_config(FILE_NAME)
    if not (config.output or with_site):
        raise GmnError(f"{FILE_NAME} names no output, so there is nothing to write but the site.")
    output, to = (config.output, config.to) if config.output else (_SITE, "html")
    outcome, _ = run_job(
        "build", config.inputs, _OPTIONS, output=output, to=to, reports=config.reports
    )
    written, site_error = [outcome.written], ""
    if outcome.written and with_site and output != _SITE:
        try:
            site, _ = run_job("build", config.inputs, _OPTIONS, output=_SITE, to="html")
            written.append(site.written)
            site_error = "" if site.written else verdict(site).reason
        except GmnError as error:
            site_error = str(error)
    return _checks(outcome), list(filter(None, written)), site_error


def _is_site(config: Config) -> bool:
    """Return whether the project's own output is a site."""
    return config.output is not None and output_format(config.output, config.to) == "html"


def _checks(outcome: Outcome) -> Checks:
    """Return the outcome's verdict and first failing findings, in the words of this page."""
    found = verdict(outcome)
    reason = found.reason.replace(CHECK_THE_READING, "Confirm each table under “Columns”.")
    failing = [
        f"{each.message} ({each.source})" if each.source else each.message
        for each in outcome.failing[:_MOST_FINDINGS]
    ]
    return Checks(found._replace(reason=reason), failing)
