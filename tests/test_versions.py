"""The extension carries the server's wheel, so the two are released under one version."""

import json
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def test_the_extension_has_the_version_of_the_package():
    package = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extension = json.loads((ROOT / "vscode-extension/package.json").read_text(encoding="utf-8"))
    assert extension["version"] == package["version"]
