"""Makes the ties of a dataset into nodes and edges, with all that is known of each."""
