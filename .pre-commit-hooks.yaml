# Records link across files, so both hooks check the whole rather than the files that changed.

- id: gmn-validate
  name: Validate GMN data
  description: Checks the folder data/, or the inputs and flags given in args.
  entry: gmn validate
  args: [data]
  language: python
  pass_filenames: false
  files: '(?i)\.(ttl|turtle|nt|rdf|owl|xml|n3|trig|nq|json|jsonld|csv|tsv|xlsx|ods|ged|zip|toml)(\.gz)?$'

- id: gmn-ontology-check
  name: Check the GMN ontology and shapes
  description: Checks ontology/ and shapes/, the ontology at the top, or one given with --ontology.
  entry: gmn ontology check
  language: python
  pass_filenames: false
  files: '(?i)\.(ttl|turtle|n3|nt|rdf|rdfs|owl|xml)$|(^|/)gmn\.toml$'
