"""What the data is like beyond its errors: how complete, how well dated, and who is there twice."""
