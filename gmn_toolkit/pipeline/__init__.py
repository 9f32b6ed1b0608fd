"""One run: the request, the order of the stages, and whether it passed."""
