# For a repository with its data in data/. Copy this file to .github/workflows/, and replace
# OWNER and REVISION with where the toolkit's repository is and the tag or commit to use.

name: Validate the data

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  validate:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install "git+https://github.com/OWNER/gmn-toolkit.git@REVISION"
      - run: gmn validate data --report report.html --report report.md
      - name: Show the report on the run's page
        if: ${{ !cancelled() && hashFiles('report.md') != '' }}
        run: cat report.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() && hashFiles('report.html') != '' }}
        with:
          name: report
          path: report.html

  # Commit the edition that you last published as editions/latest.ttl. A change that loses one of
  # its addresses then fails. The log and the summary show what that edition said, so leave this job
  # out of a public repository if you may have to withdraw a record.
  compare:
    needs: validate
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install "git+https://github.com/OWNER/gmn-toolkit.git@REVISION"
      - if: ${{ hashFiles('editions/latest.ttl') != '' }}
        run: gmn build data -o next.ttl
      - if: ${{ hashFiles('editions/latest.ttl') != '' }}
        run: gmn diff editions/latest.ttl next.ttl --report changes.md
      - name: Show the changes on the run's page
        if: ${{ !cancelled() && hashFiles('changes.md') != '' }}
        run: cat changes.md >> "$GITHUB_STEP_SUMMARY"
