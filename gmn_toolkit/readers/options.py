"""What a reader needs to know besides the file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from gmn_toolkit.history.calendar_dates import DateOrder
from gmn_toolkit.model.address_register import Registered, read_register
from gmn_toolkit.model.config import Config, OmekaSite
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.options import Options
from gmn_toolkit.rdf.identifiers import legal_iri
from gmn_toolkit.rdf.namespaces import PLACEHOLDER_BASE
from gmn_toolkit.rdf.terms import iri
from gmn_toolkit.system.errors import GmnError


@dataclass(frozen=True)
class ReadOptions:
    """The settings that all readers of a run share."""

    ontology: Ontology
    base: str = PLACEHOLDER_BASE
    include_internal: bool = False
    context: Path | None = None
    """A saved JSON-LD context, used where a file names its context only by URL."""
    date_order: DateOrder | None = None
    input_format: str | None = None
    """Overrides the file extension; standard input has none."""
    encoding: str | None = None
    mapping: tuple[Path, ...] = ()
    omeka: OmekaSite = field(default_factory=OmekaSite)
    addresses: Path | None = None
    """The file of the register of addresses, if the project keeps one."""
    register: Sequence[Registered] = ()
    most_rows: int | None = None
    """For a preview: how many rows of each table to read. All are still searched for marks."""

    @classmethod
    def of(
        cls, options: Options, ontology: Ontology, config: Config | None = None
    ) -> "ReadOptions":
        """Return the readers' share of a run's options.

        Raise GmnError if the base is no full address, or the register of addresses is damaged.
        """
        config = config or Config()
        base = options.base or PLACEHOLDER_BASE
        if legal_iri(base) != iri(base):
            raise GmnError(f"The base {base} is not a full address like https://example.org/data/.")
        context = Path(options.context) if options.context else None
        return cls(
            ontology,
            base,
            options.include_internal,
            context,
            options.date_order,
            options.input_format,
            options.encoding,
            tuple(map(Path, options.mapping)),
            config.omeka,
            config.addresses,
            read_register(config.addresses) if config.addresses else (),
        )
