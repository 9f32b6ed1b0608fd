# For a repository with its data in data/. Copy this file to .pre-commit-config.yaml, and replace
# OWNER and REVISION with where the toolkit's repository is and the tag or commit to use.

repos:
  - repo: https://github.com/OWNER/gmn-toolkit
    rev: REVISION
    hooks:
      # Without an extension.ttl of your own, drop both args and the second hook.
      - id: gmn-validate
        args: [data, --ontology, extension.ttl]
      - id: gmn-ontology-check
        args: [--ontology, extension.ttl]
