# Records link across files, so both hooks check the whole rather than the files that changed.

- id: gmn-validate
  name: Validate GMN data
  description: Checks the folder data/, or the inputs and flags given in args.
  entry: gmn validate
  args: [data]
  language: python
  pass_filenames: false
  files: '(?i)\.(ttl|turtle|nt|rdf|owl|xml|json|jsonld|csv|tsv|xlsx|ods)(\.gz)?$|(^|/)gmn\.toml$'

- id: gmn-ontology-check
  name: Check the GMN ontology and shapes
  description: Checks ontology/ and shapes/, or an extension given in args with --ontology.
  entry: gmn ontology check
  language: python
  pass_filenames: false
  files: '\.ttl$'
