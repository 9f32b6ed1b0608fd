"""How soon the local page follows a save and a change of the mapping, against a cold build."""

import html
import json
import re
import shutil
import statistics
import threading
import time
from collections.abc import Iterator
from pathlib import Path

import httpx

from benchmarks.formats import BASE
from benchmarks.identity import TABLES
from benchmarks.measuring import Workshop, measure
from gmn_toolkit.web.server import open_server

_MAPPINGS = Path(__file__).parent.parent / "examples" / "archive"


def the_local_page(workshop: Workshop, runs: int = 3) -> Iterator[str]:
    """Save a table of the real archive, and edit its mapping, as the page's forms would."""
    if not TABLES.exists():
        yield "The real archive is not beside this checkout."
        return
    folder = workshop.folder / "served"
    shutil.copytree(_MAPPINGS, folder / "mappings")
    for table in TABLES.glob("*.csv"):
        shutil.copyfile(table, folder / table.name)
    (settings := folder / "gmn.toml").write_text(
        f'inputs = "*.csv"\nmapping = "mappings/*.toml"\nbase = {json.dumps(BASE)}\n'
        'output = "out.nt"\nreports = "report.html"\n'
    )
    server, address = open_server(folder)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    builds, saves, edits, sales = [], [], [], folder / "sales-master.csv"
    with httpx.Client(base_url=address.partition("?")[0], timeout=None, trust_env=False) as client:
        client.get(address)
        for run in range(runs):
            edits.append(_seconds_for_an_edit(client, f"placeholder {run}"))
            stamp = client.get("findings/check").json()["stamp"]
            builds.append(measure("gmn", "build", "--config", settings).seconds)
            threading.Timer(0.5, sales.write_bytes, [sales.read_bytes() + b"\n"]).start()
            saved = time.perf_counter() + 0.5
            while not client.get("findings/wait", params={"stamp": stamp}).json()["saved"]:
                pass
            answer = client.get("findings/check").json()
            saves.append(time.perf_counter() - saved)
            if answer["trouble"]:
                raise SystemExit(answer["trouble"])
    server.shutdown()
    build, save = statistics.median(builds), statistics.median(saves)
    yield f"The real archive: a cold build {build:.2f} s, findings after a save {save:.2f} s"
    yield f"  {save / build:.2f} times (target: at most 1)"
    edit = statistics.median(edits)
    yield f"Sentences after an edit {edit:.2f} s: {edit / build:.2f} times (target: at most 0.2)"


def _seconds_for_an_edit(client: httpx.Client, placeholder: str) -> float:
    """Return how long it takes to save a change under Columns and to get the new sentences."""
    page = client.get("columns/").text
    fields = re.findall('name="(entry|version|file|sheet)" value="(.*?)"', page)
    form = {name: html.unescape(value) for name, value in fields}
    form |= {"action": "placeholders", "placeholders": placeholder}
    origin = {"Origin": f"http://{client.base_url.netloc.decode()}"}
    started = time.perf_counter()
    client.post("columns/", data=form, headers=origin, follow_redirects=True).raise_for_status()
    return time.perf_counter() - started
