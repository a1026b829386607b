"""The shipped fleet files, and the examples in the manual."""

import json
import re
import shlex
import shutil
import subprocess

import jsonschema
import pytest
import yaml
from command import ROOT, rubato

SCHEMA = json.loads((ROOT / "config" / "fleet.schema.json").read_text())
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


FLEETS = sorted(path for path in (ROOT / "config").glob("*.yaml") if "-map" not in path.name)


@pytest.mark.parametrize("path", FLEETS, ids=lambda it: it.name)
def test_a_shipped_fleet_fits_the_schema_and_has_no_problem(path, tmp_path):
    fleet = yaml.safe_load(path.read_text())
    jsonschema.validate(fleet, SCHEMA)
    if "topic" in fleet["map"]:
        fleet["map"] = {"cell": 0.6, "rows": ["..."]}
    elif "file" in fleet["map"]:
        fleet["map"]["file"] = str(path.parent / fleet["map"]["file"])
    (tmp_path / "fleet.yaml").write_text(json.dumps(fleet))

    assert "no problems" in rubato("check", "fleet.yaml", cwd=tmp_path)


def test_the_schema_the_reader_and_the_manual_know_the_same_keys():
    def keys(schema):
        each = schema.get("items") or schema.get("additionalProperties") or schema
        inner = each.get("properties", {})
        return set(inner).union(*map(keys, inner.values()))

    sources = ROOT / "src" / "main" / "java" / "rubato" / "format"
    readers = ("FleetFile", "Connections", "MapSection", "JobSection", "RoleSection", "Permits")
    code = "".join(next(sources.rglob(f"{name}.java")).read_text() for name in readers)
    lists = re.findall(r"unknownKeys\(([^)]*)\)|(?:KEYS =|new String\[]) \{([^}]*)\}", code)

    assert set(re.findall(r'"(\w+)"', str(lists))) == keys(SCHEMA)
    manual = (ROOT / "docs" / "fleet-file.md").read_text()
    assert [key for key in keys(SCHEMA) if not re.search(rf"[`.]{key}[`.]", manual)] == []


@pytest.mark.parametrize("name", ["your-fleet.md", "robotarium.md", "gazebo.md"])
def test_the_commands_on_a_page_run(name, tmp_path):
    page = ROOT / "docs" / name
    shutil.copytree(ROOT / "config", tmp_path / "config")
    (tmp_path / "fleet.yaml").write_text("".join(blocks(page, "yaml")[:1]))
    lines = "".join(blocks(page, "sh")).splitlines()
    commands = [
        shlex.split(line, comments=True)[1:] for line in lines if line.startswith("bin/rubato")
    ]

    assert commands
    for command in commands:
        assert rubato(*command, cwd=tmp_path)


def test_the_java_example_prints_what_the_page_says(tmp_path):
    page = ROOT / "docs" / "java.md"
    (tmp_path / "Example.java").write_text(blocks(page, "java")[0])
    command = ["java", "-cp", ROOT / "target" / "rubato.jar", tmp_path / "Example.java"]

    ended = subprocess.run(command, capture_output=True, text=True)

    assert (ended.stderr, ended.stdout) == ("", blocks(page, "text")[0])


@pytest.mark.parametrize("page", PAGES, ids=lambda it: it.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"]\((?!http)([^)#]+)", page.read_text())

    assert [target for target in targets if not (page.parent / target).exists()] == []
