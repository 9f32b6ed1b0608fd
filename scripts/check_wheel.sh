#!/usr/bin/env bash
# Builds the wheel, installs it in a new environment, and runs it where no checkout can help it.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
python=${PYTHON:-python3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$python" -m build --outdir "$work/dist" "$checkout" >"$work/build.log" 2>&1 ||
  { cat "$work/build.log"; exit 1; }
"$python" -m venv "$work/env"
"$work/env/bin/pip" install --quiet --disable-pip-version-check "$work"/dist/*.whl

cp "$checkout/examples/clean.ttl" "$work"
cd "$work"
env/bin/gmn build clean.ttl -o clean.crm.ttl --report report.html --fail-on info
env/bin/gmn validate --crm clean.crm.ttl
env/bin/gmn build clean.ttl --to linked-art -o linked-art
env/bin/gmn validate --crm linked-art
cp "$checkout/examples/notary/sales.csv" .
env/bin/gmn init sales.csv --base https://example.org/
env/bin/gmn build
env/bin/gmn network -o network.gexf
env/bin/gmn ontology docs -o reference
env/bin/gmn ontology export -o omeka
