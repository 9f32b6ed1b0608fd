"""The package installs where the fast engine has no wheel."""

import tomllib

import pytest
from packaging.requirements import Requirement

from scripts.dependencies_hook import Dependencies
from tests.support import ROOT


@pytest.mark.parametrize(
    ("host", "system", "machine", "has_wheel"),
    [
        ("x86_64-pc-linux-gnu", "linux", "x86_64", True),
        ("x86_64-pc-linux-musl", "linux", "x86_64", False),
        ("aarch64-unknown-linux-gnu", "linux", "aarch64", False),
        ("aarch64-apple-darwin", "darwin", "arm64", True),
        (None, "win32", "AMD64", True),
        (None, "win32", "ARM64", False),
    ],
)
def test_the_fast_engine_is_asked_for_only_where_it_has_a_wheel(
    host, system, machine, has_wheel, monkeypatch
):
    monkeypatch.setattr("sysconfig.get_config_var", lambda name: host)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    metadata = {}
    Dependencies(str(ROOT), project["tool"]["hatch"]["metadata"]["hooks"]["custom"]).update(
        metadata
    )
    platform = {"sys_platform": system, "platform_machine": machine, "platform_version": "1"}
    needed = {
        each.name
        for each in map(Requirement, metadata["dependencies"])
        if not each.marker or each.marker.evaluate(platform)
    }
    assert needed & {"pyshacl", "shacl"} == ({"pyshacl", "shacl"} if has_wheel else {"pyshacl"})
