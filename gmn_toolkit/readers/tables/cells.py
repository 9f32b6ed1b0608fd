"""Turns the cells of one property's column into statements."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from gmn_toolkit.history.spelled_dates import date_readings
from gmn_toolkit.history.spelled_numbers import number_readings
from gmn_toolkit.model.dates import well_typed
from gmn_toolkit.model.findings import Source
from gmn_toolkit.model.ontology import Ontology
from gmn_toolkit.model.reading import Reading
from gmn_toolkit.rdf.identifiers import is_absolute, legal_language
from gmn_toolkit.rdf.namespaces import CRM, DCTERMS, RDFS, XSD
from gmn_toolkit.rdf.terms import Term, literal, local_name
from gmn_toolkit.readers.options import ReadOptions
from gmn_toolkit.readers.tables.columns import Column
from gmn_toolkit.readers.tables.links import Links, address_and_label, is_web_address, omeka_address
from gmn_toolkit.readers.tables.sheets import Number, Unreadable, tidied, trimmed

# As English, Italian, French, German and Spanish spreadsheet programs write them.
_ERROR = re.compile(
    r"#(?:N/[ADV]|NV|(?:NAME|NOME|NOM|¿NOMBRE)\?|¡?(?:DIV/0|[A-Z]{3,11})!|#{2,})|Err:[0-9]{3}"
)
_ONE_TIDY_VALUE = re.compile(r"[!-{]+(?: [!-{]+)*")  # Plain ASCII with no bar.
_PADDED_DECIMAL = re.compile(r"(?<=[0-9])[.,]([0-9]*?)0*(?![0-9])")
_WITH_CURRENCY = re.compile(r"([0-9]+[.,][0-9]{3})( ?[^\W\d]+\.?)")
_ALWAYS_TEXT = (
    *(RDFS.label, RDFS.comment, DCTERMS.title, DCTERMS.alternative),
    *(DCTERMS.identifier, DCTERMS.description, DCTERMS.bibliographicCitation),
)
_KINDS_BY_DATATYPE = (
    (re.compile(r"uri|resource.*"), "link"),
    (re.compile(r"numeric:(timestamp|interval)|xsd:(date|gyear|gyearmonth)"), "date"),
    (re.compile(r"numeric:integer|xsd:integer"), "count"),
    (re.compile(r"xsd:decimal"), "decimal"),
    (re.compile(r"literal|xsd:.*"), "text"),
)
_CRM_KINDS = {"P57": "count", "P81": "date", "P82": "date", "P90": "decimal"}


class Value(NamedTuple):
    """One value read from a cell."""

    term: Term
    link: Term | None = None
    """The record meant, if the term is a bare word and turns out to be an id."""
    label: Term | None = None
    """The words that follow an address."""


def why_unreadable(cell: str) -> str | None:
    """Return why a filled cell cannot be read, as for ``#REF!``, or None if it can."""
    if isinstance(cell, Unreadable):
        return cell
    if cell[0] in "#E" and _ERROR.fullmatch(cell):
        return f"It holds the spreadsheet error {cell}."
    return None


class CellReader:
    """The reader of one property's cells, which knows what kind of value the property takes."""

    def __init__(
        self,
        column: Column,
        links: Links,
        reading: Reading,
        options: ReadOptions,
        *,
        rows_have_omeka_ids: bool,
    ) -> None:
        self.term = column.term
        self.shortcut = options.ontology.shortcuts.get(
            options.ontology.successors.get(column.term, column.term)
        )
        self._links = links
        self._reading = reading
        self._date_order = options.date_order
        self._datatype = (column.datatype or "").lower()
        self._language = column.language and legal_language(column.language)
        self._is_omeka = rows_have_omeka_ids and self._datatype != "uri"
        self._kind = self._kind_of_values(options.ontology)
        # Names are tidied; a transcription, a note and what is not a shortcut stay as typed.
        self._is_verbatim = (
            not self.shortcut
            or self.shortcut.internal
            or self.shortcut.term in options.ontology.with_aspect("source name")
        )
        self._xsd_type = None
        if self._datatype.startswith("xsd:") and not self.shortcut:
            self._xsd_type = links.resolve(column.datatype or "")

    @property
    def takes_links(self) -> bool:
        """Return whether the property's values may be links."""
        return self._kind in ("link", "any")

    @property
    def takes_text(self) -> bool:
        """Return whether the property's values may be free text."""
        return self._kind in ("text", "any")

    @property
    def may_take_dates(self) -> bool:
        """Return whether the property takes dates, or is no shortcut and might."""
        return self._kind == "date" or not (self.shortcut or self._kind == "link")

    @property
    def is_quantity(self) -> bool:
        """Return whether the property's values are numbers or amounts."""
        return self._kind not in ("link", "any", "text", "date")

    def canonical(self, cell: str) -> str:
        """Return the cell in a spelling that survives being saved by a spreadsheet program."""
        if self._kind == "date":
            readings = date_readings(cell, None)
            return readings[0] if len(readings) == 1 else cell
        return (
            _PADDED_DECIMAL.sub(r".\1", cell).replace(". ", " ").rstrip(".")
            if self.is_quantity
            else tidied(cell)
        )

    def values(self, cell: str, record: Term, place: Source) -> list[Value | None]:
        """Return a value for each part of the cell, and report what cannot be read.

        None stands for an empty part, or for one that was reported.
        """
        if fault := why_unreadable(cell):
            self._reading.flag("cell-not-read", place, record, self.term, reason=fault)
            return []
        return [self._value(part, record, place) if part else None for part in self.parts(cell)]

    def parts(self, cell: str) -> list[str]:
        """Split a cell into its values at ``|``, and at line breaks unless it holds text."""
        if self.takes_text:
            cell = cell if self._is_verbatim else tidied(cell)
            return [trimmed(part) for part in cell.split("|")] if "|" in cell else [cell]
        if isinstance(cell, Number) or _ONE_TIDY_VALUE.fullmatch(cell):
            return [cell]
        # A line break parts values too, except in the title that follows an address.
        breaks = r"\|" if is_web_address(cell) and " " in cell else r"[|\n]"
        return [trimmed(part).replace("\n", " ") for part in re.split(breaks, tidied(cell))]

    def targets(self, cell: str) -> Iterator[Term]:
        """Yield the records to which the cell may link.

        It reports nothing, so it is safe for private cells.
        """
        for part in filter(None, self.parts(cell)) if self.takes_links or self._is_omeka else ():
            is_link = self.takes_links or self._is_titled_link(part)
            if is_link and (target := self._links.target(part, rows_have_omeka_ids=self._is_omeka)):
                yield target

    def texts(self, cell: str) -> Iterator[Term]:
        """Yield the texts that the cell may give. It reports nothing."""
        for part in filter(None, self.parts(cell)):
            yield literal(part, self._xsd_type, self._language)

    def _value(self, text: str, record: Term, place: Source) -> Value | None:
        """Read one part of a cell as text, date, number or link. Return None if it was reported."""
        if self._is_omeka and self._is_titled_link(text):
            return self._address(text, record, place)
        if self._kind == "text":
            return Value(literal(text, self._xsd_type, self._language))
        if self._kind == "date":
            # Normalisation reads the dates of shortcuts, and keeps the words as entered.
            return Value(literal(text) if self.shortcut else self._date(text, record, place))
        if self.is_quantity:
            return self._number(text, record, place)
        return self._link(text, record, place)

    def _date(self, text: str, record: Term, place: Source) -> Term:
        """Return a date as a typed literal. Report an ambiguous one, and keep only its year."""
        readings = date_readings(text, self._date_order)
        if len(readings) == 2:
            dmy, mdy = readings
            self._reading.flag(
                "date-ambiguous", place, record, self.term, literal(text), dmy=dmy, mdy=mdy
            )
            # The year holds either way, and keeps other rules from missing a date.
            readings = ("/".join(part[:4] for part in dmy.split("/")),)
        return well_typed(literal(readings[0] if readings else text))

    def _number(self, text: str, record: Term, place: Source) -> Value | None:
        """Return a number or amount as a value, or report it and return None if it is ambiguous."""
        is_money = self.shortcut is not None and self.shortcut.measure == "money"
        money = _WITH_CURRENCY.fullmatch(text) if is_money else None
        figures, currency = money.groups() if money else (text, "")
        readings = number_readings(figures)
        is_declared = self._datatype.startswith(("xsd:", "numeric:")) and "." in text
        if len(readings) == 2 and not (isinstance(text, Number) or is_declared):
            whole, fraction = readings
            self._reading.flag(
                "number-ambiguous",
                *(place, record, self.term, literal(text)),
                whole=whole,
                fraction=fraction,
            )
            return None
        if currency and len(readings) == 2:
            # A fourth decimal tells every later stage what the point is.
            return Value(literal(f"{figures}0{currency}"))
        if currency or not readings:
            return Value(literal(text))
        number = readings[-1]
        if self._kind == "count":
            number = re.sub(r"\.0+$", "", number)
        if self.shortcut:
            is_integer = self._datatype == "xsd:integer" and self._kind == "decimal"
            return Value(literal(number, XSD.integer if is_integer and "." not in number else None))
        is_whole = self._kind == "count" and "." not in number
        return Value(literal(number, XSD.integer if is_whole else XSD.decimal))

    def _is_titled_link(self, text: str) -> bool:
        """Return whether the text is the address of an Omeka resource followed by its title.

        Omeka allows a link under any property. As text, it would publish a private title.
        """
        is_note = self.shortcut is not None and self.shortcut.internal
        return " " in text and not is_note and omeka_address(text) is not None

    def _link(self, text: str, record: Term, place: Source) -> Value | None:
        """Return a link for an address, or else text that becomes a link if it is a record's id."""
        if self._kind == "any":
            is_address = is_web_address(text) and " " not in text
        else:
            is_address = is_absolute(text) or (is_web_address(text) and text.count("://") == 1)
        if is_address or omeka_address(text):
            return self._address(text, record, place)
        may_be_id = self._kind == "link" and any(map(str.isalnum, text))
        words = literal(text, None, self._language)
        return Value(words, self._links.resolve(text) if may_be_id else None)

    def _address(self, text: str, record: Term, place: Source) -> Value | None:
        """Return the link to an address, with any label after it. Report an invalid one."""
        target = self._links.target(text, rows_have_omeka_ids=self._is_omeka)
        if target is None:
            self._reading.flag("id-invalid", place, record, self.term, id=text)
            return None
        label = None if omeka_address(text) else address_and_label(text)[1]
        if label is None or (self.shortcut and label.lower() in self.shortcut.choices):
            return Value(target)
        return Value(target, label=literal(label, None, self._language))

    def _kind_of_values(self, ontology: Ontology) -> str:
        """Return the kind of value that the column takes, such as "date", "link" or "text".

        It is "any" where a property takes both text and addresses.
        """
        if self.shortcut:
            is_text = self.shortcut.accepts_text and self._datatype == "literal"
            return "text" if is_text else self.shortcut.kind
        for pattern, kind in _KINDS_BY_DATATYPE:
            if pattern.fullmatch(self._datatype):
                return kind
        if ontology.takes_links(self.term):
            return "link"
        if self.term in CRM:
            return _CRM_KINDS.get(re.split("[ab]?_", local_name(self.term))[0], "text")
        return "text" if self.term in _ALWAYS_TEXT else "any"
