"""Exported scripts on the PyPI simulator, or on the checkout that RUBATO_ROBOTARIUM names.

RUBATO_ROBOTARIUM_RUNS sets how many seeded problems there are.
"""

import json
import math
import os
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import yaml
from command import ROOT, rubato

EXAMPLE = ROOT / "config" / "robotarium.yaml"
ENVIRONMENT = os.environ | {"MPLBACKEND": "Agg", "PYTHONPATH": os.getenv("RUBATO_ROBOTARIUM", "")}


def run(folder, *command):
    ended = subprocess.run(
        [sys.executable, *map(str, command)],
        cwd=folder,
        env=ENVIRONMENT,
        capture_output=True,
        text=True,
    )
    assert ended.returncode == 0, ended.stderr
    return ended.stdout


def drive(folder, fleet_file, *slowed):
    rubato("export", "robotarium", fleet_file, "--out", folder / "script.py")
    printed = run(folder, Path(__file__).with_name("run_experiment.py"), "script.py", *slowed)
    seen = json.loads(printed.splitlines()[-1])
    assert [seen[rule] for rule in ("too_close", "outside", "actuator")] == [0, 0, 0]
    assert not seen["simulator_errors"]
    assert seen["initial_gap"] > 0.4999
    assert seen["ticks"] * 0.033 < seen["duration"] <= 900
    return seen, printed


def assert_arrived(seen, fleet_file):
    """The maps here are 3 by 2 m, so the arena's origin is at (1.5, 1) on them."""
    for robot, at in zip(
        yaml.safe_load(fleet_file.read_text())["robots"], seen["poses"], strict=True
    ):
        assert math.dist(at, (robot["goal"][0] - 1.5, robot["goal"][1] - 1)) < 0.03


def test_the_example_arrives_with_each_robot_at_its_own_speed(tmp_path):
    seen, printed = drive(tmp_path, EXAMPLE)

    assert_arrived(seen, EXAMPLE)
    assert seen["top_speeds"] == pytest.approx([0.18, 0.15, 0.12, 0.1, 0.08, 0.06], abs=0.003)
    assert "Finished after" in printed
    assert np.load(tmp_path / "rubato_poses.npy").shape == (seen["ticks"], 2, 3, 6)


def test_a_robot_that_never_arrives_ends_the_script_without_harm(tmp_path):
    _, printed = drive(tmp_path, EXAMPLE, 0, 0)

    assert "Gave up after" in printed


def test_the_script_runs_unchanged(tmp_path):
    fleet = tmp_path / "fleet.yaml"
    robot = {"name": "a", "radius": 0.1, "speed": 1, "start": [0.125] * 2, "goal": [0.375, 0.125]}
    fleet.write_text(json.dumps({"map": {"cell": 0.25, "rows": ["..@"]}, "robots": [robot]}))
    rubato("export", "robotarium", fleet, "--out", tmp_path / "script.py")

    assert "Finished after" in run(tmp_path, "script.py")


@pytest.mark.parametrize("seed", range(int(os.getenv("RUBATO_ROBOTARIUM_RUNS", "4"))))
def test_seeded_problems(tmp_path, seed):
    draw = random.Random(seed)
    count = 20 - seed * 7 % 19
    # Obstacles stand apart from each other and from the edge, so every problem has a solution.
    walls = draw.sample(
        [(x, y) for x in range(1, 11, 2) for y in range(1, 7, 2)], draw.randrange(9)
    )
    rows = ["".join(".@"[(x, 7 - y) in walls] for x in range(12)) for y in range(8)]
    free = [
        [x / 4 + 0.125, y / 4 + 0.125] for x in range(12) for y in range(8) if (x, y) not in walls
    ]
    robots = [
        {
            "name": f"r{i}",
            "radius": 0.09,
            "speed": round(draw.uniform(0.07, 0.25), 3),
            "start": [*start, round(draw.uniform(-3, 3), 2)],
            "goal": goal,
        }
        for i, (start, goal) in enumerate(
            zip(draw.sample(free, count), draw.sample(free, count), strict=True)
        )
    ]
    fleet = tmp_path / "fleet.yaml"
    fleet.write_text(json.dumps({"map": {"cell": 0.25, "rows": rows}, "robots": robots}))

    seen, _ = drive(tmp_path, fleet, *([draw.randrange(count), 0.5] if seed % 2 else []))

    assert_arrived(seen, fleet)


def test_robots_take_turns_on_lanes_that_cross_and_end_between_places(tmp_path):
    corners = [(0.3, 0.3), (2.7, 0.3), (2.7, 1.7), (0.3, 1.7)]
    points = [
        {"properties": {"id": i}, "geometry": {"type": "Point", "coordinates": at}}
        for i, at in enumerate(corners)
    ]
    lanes = [
        {"properties": {"startid": a, "endid": b}, "geometry": {"type": "LineString"}}
        for a in range(4)
        for b in range(4)
        if a != b
    ]
    (tmp_path / "graph.geojson").write_text(json.dumps({"features": points + lanes}))
    goals = [(2.46, 1.56), (0.54, 1.56), (1.1, 0.3)]
    robots = [
        {"name": f"r{i}", "radius": 0.09, "speed": 0.15, "start": [*corners[i]], "goal": [*goal]}
        for i, goal in enumerate(goals)
    ]
    fleet = tmp_path / "fleet.yaml"
    fleet.write_text(yaml.safe_dump({"map": {"file": "graph.geojson"}, "robots": robots}))

    seen, _ = drive(tmp_path, fleet, 0, 0.5)

    assert_arrived(seen, fleet)
