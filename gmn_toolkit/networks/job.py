"""Runs ``gmn network``."""

from gmn_toolkit.model.networks_and_answers import Network
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.model.same_records import merged
from gmn_toolkit.networks.builder import Choices, NetworkBuilder
from gmn_toolkit.pipeline.jobs import no_cycle_collection
from gmn_toolkit.pipeline.unchecked_job import UncheckedJob
from gmn_toolkit.system.write_guard import check_folder
from gmn_toolkit.validation.data_graph import Data, hierarchy_graph
from gmn_toolkit.validation.unknown_terms import unknown_terms
from gmn_toolkit.writers.network import network_files, network_format, write_network


def run_network(job: UncheckedJob, choices: Choices) -> tuple[Outcome, Network]:
    """Read the inputs, tie their persons together, and write the network and the reports."""
    pipeline, output = job.pipeline, job.output
    format_name = network_format(output, job.to) if output else ""
    if output and format_name == "csv":
        check_folder(output)
    inputs = job.checked_inputs(network_files(output, format_name) if output else [], "network")
    with no_cycle_collection():
        dataset = pipeline.read(inputs)
        with pipeline.progress.stage("Tying"):
            builder = NetworkBuilder(merged(dataset, pipeline.ontology), pipeline.ontology, choices)
            network = builder.build()
        data = Data(dataset.graph, hierarchy_graph(pipeline.ontology))
        dataset.hits += builder.hits + unknown_terms("unknown-term", data, pipeline.ontology)
        outcome = pipeline.unchecked_outcome("network", dataset)
        job.finish(
            outcome, "network", lambda path, mark: write_network(network, path, format_name, mark)
        )
    return outcome, network
