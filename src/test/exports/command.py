"""Runs the jar that Maven has just built."""

import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[3]


def rubato(*arguments, cwd=None):
    command = ["java", "-jar", ROOT / "target" / "rubato.jar", *map(str, arguments)]
    ended = subprocess.run(command, capture_output=True, text=True, cwd=cwd)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout
