"""A reference to the vocabulary and the rules: HTML pages that work offline."""
