"""The grammar of names: own name, former family name, titles, forefathers and husband."""
