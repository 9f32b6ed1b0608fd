"""``gmn ontology check``: terms → logic → recipes → shapes → samples."""
