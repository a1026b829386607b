"""What the launch files share.

A launch checks that it has all its programs before it starts any. It ends when one that it cannot
do without has ended, with status 1 if that was a failure. None of them outlives it.
"""

import os
import shlex
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import yaml
from ament_index_python.packages import PackageNotFoundError, get_package_prefix
from launch import Action, LaunchContext
from launch.actions import DeclareLaunchArgument, Shutdown
from launch.events.process import ProcessExited
from launch_ros.actions import Node

CONFIG = Path(__file__).parent.parent / "config"

TEXTS = {
    "state_dir": "The folder for the site's state, if it is not to be in ROS_HOME.",
    "goal_file": "The state is kept beside this file, and takes over any goals and jobs in it.",
    "params_file": "A ROS parameter file for the node.",
    "namespace": "The node's namespace.",
    "map_frame": "The frame of the map, if it is not 'map'.",
    "binding": "auto, rcl or rcljava.",
    "http_port": "The port of the page and the HTTP API, if it is not to be 8150.",
}
FLAGS = {
    "use_sim_time": "Take the time from /clock.",
    "send_goals": "Send the goals and jobs of the fleet file.",
    "simulated_robots": "Use odometry and velocities, whatever the fleet file says.",
    "rviz": "Also start RViz.",
}

OnExit = Callable[[ProcessExited, LaunchContext], Action | None]


def flag(name: str, description: str, default: bool) -> DeclareLaunchArgument:
    return DeclareLaunchArgument(
        name,
        default_value=str(default).lower(),
        description=description,
        choices=["true", "false", "True", "False"],
    )


def is_set(context: LaunchContext, name: str) -> bool:
    return str(context.launch_configurations.get(name)).lower() == "true"


def arguments(**flags: bool) -> list[DeclareLaunchArgument]:
    """The optional texts, and these flags with their defaults."""
    return [
        *(DeclareLaunchArgument(name, default_value="", description=TEXTS[name]) for name in TEXTS),
        *(flag(name, FLAGS[name], default) for name, default in flags.items()),
    ]


def apt_package(package: str) -> str:
    return f"ros-{os.getenv('ROS_DISTRO', 'DISTRO')}-{package.replace('_', '-')}"


def executable(package: str, name: str) -> Path:
    try:
        return Path(get_package_prefix(package)) / "lib" / package / name
    except PackageNotFoundError:
        raise RuntimeError(
            f"{package} is not installed; install {apt_package(package)}, and source ROS again"
        ) from None


def tether(*options: str) -> list[str]:
    """The words to put before a command."""
    script = Path(__file__).with_name("rubato_tether.py")
    return [sys.executable, str(script), f"--parent={os.getpid()}", *options, "--"]


def vital(what: str, may_finish: bool = False) -> OnExit:
    """Ends the launch with a process. An exception is the one way to make launch exit with 1."""

    def on_exit(event: ProcessExited, context: LaunchContext) -> Action | None:
        if context.is_shutdown:
            return None
        if may_finish and event.returncode == 0:
            return Shutdown(reason=f"{what} has ended")
        raise RuntimeError(f"{what} ended with status {event.returncode}; see its output above")

    return on_exit


def node(context: LaunchContext, package: str, program: str, **options: Any) -> Node:
    executable(package, program)
    given = context.launch_configurations
    return Node(
        package=package,
        executable=program,
        exec_name=options.get("name", program),
        namespace=given["namespace"],
        prefix=f"{shlex.join(tether())} {given.get('launch-prefix', '')}",
        **options,
    )


def map_frame_in(section: object) -> str | None:
    """The last one that a parameter file gives to the node, by name or by a wildcard."""
    found = None
    for key, value in section.items() if isinstance(section, dict) else ():
        inner = map_frame_in(value)
        if str(key).endswith(("rubato", "*")) and isinstance(value, dict):
            inner = (value.get("ros__parameters") or {}).get("map_frame", inner)
        found = inner or found
    return found


def fleet_nodes(context: LaunchContext, **always: bool) -> list[Action]:
    """The fleet node, with some flags fixed, and RViz if that is wanted."""
    given = context.launch_configurations
    # A value that stands in params_file is only overridden by an argument that was really given.
    values: dict[str, str | bool | int] = {
        name: True for name in FLAGS if name != "rviz" and is_set(context, name)
    }
    values.update(always)
    for name in ("fleet_file", "state_dir", "goal_file", "map_frame", "binding"):
        if given[name]:
            values[name] = given[name]
    if given["http_port"]:
        if not given["http_port"].isdecimal():
            raise RuntimeError(f"http_port must be a whole number, not {given['http_port']!r}")
        values["http_port"] = int(given["http_port"])
    files = [given["params_file"]] if given["params_file"] else []
    # launch_ros would only warn, and start the fleet with the default of every parameter.
    if files and not Path(files[0]).is_file():
        raise RuntimeError(f"params_file: there is no file {files[0]}")
    started = [
        node(
            context,
            "rubato_fleet",
            "rubato",
            arguments=["node"],
            name="rubato",
            parameters=[*files, values],
            output="screen",
            on_exit=vital("the Rubato node", may_finish=True),
        )
    ]
    if is_set(context, "rviz"):
        in_file = map_frame_in(yaml.safe_load(Path(files[0]).read_bytes())) if files else None
        frame = str(given["map_frame"] or in_file or "map").removeprefix("/")
        started.append(
            node(
                context,
                "rviz2",
                "rviz2",
                arguments=["-d", str(CONFIG / "rubato.rviz"), "-f", frame],
                parameters=[{"use_sim_time": "use_sim_time" in values}],
            )
        )
    return started
