"""Runs the jar that Maven has just built."""

import os
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[3]


def rubato(*arguments, cwd=None):
    options = shlex.split(os.getenv("RUBATO_JAVA_OPTIONS", ""))
    command = ["java", *options, "-jar", ROOT / "target" / "rubato.jar", *map(str, arguments)]
    ended = subprocess.run(command, capture_output=True, text=True, cwd=cwd)
    assert ended.returncode == 0, ended.stderr
    return ended.stdout
