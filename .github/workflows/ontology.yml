name: Ontology

on:
  pull_request:

permissions:
  contents: read

jobs:
  ontology:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The diff reads the base revision.
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
      - id: install
        run: python -m pip install .
      - name: Is the edit sound?
        run: gmn ontology check . --fail-on info --report check.md
      - name: Does the version rise to match?
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        env:
          BASE_REVISION: ${{ github.event.pull_request.base.sha }}
        run: gmn ontology diff "$BASE_REVISION" HEAD --data examples/clean.ttl --report diff.md
      - name: Show the reports on the run's page
        if: ${{ !cancelled() }}
        run: |
          for report in check.md diff.md; do
            if [ -f "$report" ]; then cat "$report" >> "$GITHUB_STEP_SUMMARY"; fi
          done
