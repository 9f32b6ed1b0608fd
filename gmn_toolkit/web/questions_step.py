"""The step “Questions”: asks about possible duplicates and fathers, and saves each answer."""

from typing import NamedTuple

from flask import Blueprint, render_template, request

from gmn_toolkit.model.answers import FATHER, QUESTION_KINDS, Question
from gmn_toolkit.model.config import FILE_NAME
from gmn_toolkit.model.options import Options
from gmn_toolkit.pipeline.jobs import checked_inputs, no_cycle_collection
from gmn_toolkit.pipeline.run import Pipeline
from gmn_toolkit.rdf.terms import Term, text_of
from gmn_toolkit.reports.questions_workbook import answerable_questions, evidence_for
from gmn_toolkit.reports.wording import record_id
from gmn_toolkit.system.errors import GmnError
from gmn_toolkit.web.answers_table import save_answer
from gmn_toolkit.web.served_project import current_project

routes = Blueprint("questions", __name__)


class Asked(NamedTuple):
    """The open questions, the lines on each of their records, and remarks on the list."""

    questions: list[Question]
    evidence: dict[Term, list[str]]
    remarks: list[str]


@routes.get("/questions")
def page() -> str:
    """Send all the open questions at once, so that nothing is read again between two answers."""
    project = current_project()
    return render_template(
        "questions.html",
        asked=FILE_NAME in project.file_names() and project.run(_ask),
        address=lambda record: record_id(text_of(record)),
        father=FATHER,
    )


@routes.post("/questions/answer")
def answer() -> dict[str, str]:
    """Save an answer, or take it back if it is empty, and return the name of its table."""
    question = [request.form[key] for key in ("question", "first", "second")]
    given = request.form["answer"]
    if not any(k.wording == question[0] and given in ("", *k.answers) for k in QUESTION_KINDS):
        raise GmnError("That is no answer to this question. Open Questions again.")
    return {"table": save_answer(current_project(), question, given)}


def _ask() -> Asked:
    """Read the project, and return what is still open."""
    pipeline = Pipeline(Options(config=FILE_NAME))
    with no_cycle_collection():
        dataset = pipeline.read(checked_inputs(pipeline.config.inputs, pipeline.options, []))
        outcome = pipeline.unchecked_outcome("query", dataset)
        questions, remarks = answerable_questions(outcome)
        return Asked(questions, evidence_for(questions, outcome), remarks)
