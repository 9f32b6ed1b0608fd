"""The run for data that is CRM already: read → normalise → read as today's CRM → validate."""

from collections.abc import Sequence

from gmn_toolkit.model.crm_variants import with_other_crm
from gmn_toolkit.model.findings import Hit
from gmn_toolkit.model.outcome import Outcome
from gmn_toolkit.normalisation.crm_spellings import read_as_present_crm
from gmn_toolkit.pipeline.run import Pipeline
from gmn_toolkit.readers.all_inputs import Input
from gmn_toolkit.validation.crm.checker import check_crm
from gmn_toolkit.validation.validator import Validation, start_check


class CrmPipeline(Pipeline):
    """The pipeline of ``gmn validate --crm``, which expands nothing."""

    def validate_crm(self, inputs: Sequence[Input]) -> Outcome:
        """Check CRM data against the CRM's rules and the project's shapes; return the outcome."""
        self.ontology = ontology = with_other_crm(self.ontology)
        dataset, engine = self.read(inputs), self.options.engine
        with self._stage("Normalising"):
            retired = read_as_present_crm(dataset, ontology)
        # Notes were taken out before the shapes could see them, but they are in the user's file.
        notes = [
            Hit("shortcut-left", record, path)
            for record, path in dataset.gaps
            if path in ontology.shortcuts
        ]
        with self._stage("Checking the CRM"):
            own = start_check(dataset.graph, self._own_shapes, ontology, engine)
            found = check_crm(
                dataset, ontology, retired, engine=engine, home=self._home, config=self.config
            )
            found += own() + Validation(notes)
        return self._finish("validate", dataset, None, {"output": lambda: found}, None)
