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
