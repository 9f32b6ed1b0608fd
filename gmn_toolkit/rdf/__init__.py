"""RDF as plain strings: terms, graphs, and bridges to the RDF libraries."""
