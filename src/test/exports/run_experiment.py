"""Runs an exported script on the simulator, and prints what an observer saw as JSON.

Usage: run_experiment.py SCRIPT [ROBOT SHARE], where that robot gets this share of its commands.
"""

import itertools
import json
import os
import random
import runpy
import sys

import numpy as np
from rps import robotarium

seen = {"too_close": 0, "outside": 0, "actuator": 0, "ticks": 0}


class Watched(robotarium.Robotarium):
    """Applies the rules of version 2, which are the strictest, on any version."""

    def __init__(self, **options):
        self.watching = False
        initial = options["initial_conditions"][:2].T
        gaps = [np.linalg.norm(a - b) for a, b in itertools.combinations(initial, 2)]
        seen["initial_gap"] = min(gaps, default=1.0)
        super().__init__(**options | ({} if os.getenv("FIGURE") else {"show_figure": False}))
        self.watching = True
        seen["arena"] = self

    def get_poses(self):
        poses = super().get_poses()
        if self.watching:
            fronts = (poses[:2] + 0.025 * np.array([np.cos(poses[2]), np.sin(poses[2])])).T
            gaps = np.linalg.norm(fronts[:, None] - fronts[None], axis=2) + np.eye(len(fronts))
            seen["too_close"] += int((gaps <= 0.135).any())
            seen["outside"] += int((np.abs(poses[:2].T) > [1.6, 1.0]).any())
            seen["ticks"] += 1
            seen["poses"] = poses[:2].T.tolist()
        return poses

    def set_velocities(self, ids, velocities):
        if self.watching:
            seen["actuator"] += int((np.abs(velocities).T @ [1, 0.055] > 0.2).any())
            seen["top_speeds"] = np.maximum(seen.get("top_speeds", 0), velocities[0]).tolist()
            if sys.argv[2:]:
                velocities[:, int(sys.argv[2])] *= float(sys.argv[3])
        super().set_velocities(ids, velocities)


robotarium.Robotarium = Watched
random.seed(0)
np.random.seed(0)
script = runpy.run_path(sys.argv[1], run_name="__main__")
if os.getenv("FIGURE"):
    import matplotlib.pyplot

    matplotlib.pyplot.savefig(os.environ["FIGURE"])
seen["simulator_errors"] = seen.pop("arena")._errors
seen["duration"] = script["DURATION"]
print(json.dumps(seen))
