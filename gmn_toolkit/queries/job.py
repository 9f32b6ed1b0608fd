"""Runs ``gmn query``."""

from gmn_toolkit.model.networks_and_answers import Answer
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.pipeline.jobs import no_cycle_collection
from gmn_toolkit.pipeline.unchecked_job import UncheckedJob
from gmn_toolkit.queries.runner import Query
from gmn_toolkit.writers.tables import answer_format, write_answer


def run_query(job: UncheckedJob, text: str, name: str, *, expanded: bool) -> tuple[Outcome, Answer]:
    """Read the inputs, answer the query, and write the answer and the reports.

    ``name`` is what an error message calls the query.
    """
    pipeline, output = job.pipeline, job.output
    format_name = answer_format(output, job.to) if output else ""
    inputs = job.checked_inputs([output] if output else [], "query result")
    query = Query(text, name, pipeline.ontology, pipeline.options.base)
    with no_cycle_collection():
        dataset = pipeline.read(inputs)
        expansion = pipeline.expansion_of(dataset) if expanded else None
        with pipeline.progress.stage("Querying"):
            answer, hits = query.answer(dataset, expansion.graph if expansion else None)
        dataset.hits += hits
        outcome = pipeline.unchecked_outcome("query", dataset, expansion)
        job.finish(
            outcome,
            "query result",
            lambda path, mark: write_answer(answer, path, format_name, mark),
        )
    return outcome, answer
