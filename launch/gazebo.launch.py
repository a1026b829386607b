"""Gazebo, its bridge and the Rubato node on simulated time, all from one fleet file."""

import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from launch import Action, LaunchContext, LaunchDescription
from launch.actions import (
    DeclareLaunchArgument,
    ExecuteProcess,
    LogInfo,
    OpaqueFunction,
    SetEnvironmentVariable,
)

sys.path.insert(0, str(Path(__file__).parent))
import rubato_parts as parts

COMMANDS = {"harmonic": ["gz", "sim"], "fortress": ["ign", "gazebo"]}
PARTITIONS = ("GZ_PARTITION", "IGN_PARTITION")


def simulator_command(release: str) -> list[str]:
    """The front end comes with other packages too, so it may be there without the simulator."""
    tool, verb = COMMANDS[release]
    if shutil.which(tool):
        listed = subprocess.run([tool, "--commands"], capture_output=True, text=True).stdout
        if verb in listed.split():
            return [tool, verb]
    raise RuntimeError(
        f"Gazebo is not installed: there is no '{tool} {verb}'. Install"
        f" {parts.apt_package('ros_gz_sim')} and source ROS again, or set gazebo:= to the release"
        f" that you have, {' or '.join(COMMANDS)}"
    )


def export(release: str, fleet_file: str) -> Path:
    folder = Path(tempfile.mkdtemp(prefix="rubato-gazebo-"))
    # This outlasts the launch by a moment, however that ends, and removes the folder.
    janitor = [*parts.tether(f"--remove={folder}"), "sleep", "infinity"]
    subprocess.Popen(janitor, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    rubato = parts.executable("rubato_fleet", "rubato")
    options = ["--gazebo", release, "--out", str(folder)]
    command = [*parts.tether(), str(rubato), "export", "gazebo", *options, "--", fleet_file]
    if subprocess.run(command).returncode:
        raise RuntimeError(f"no world can be made of {fleet_file}; see above")
    return folder


def is_gazebo_running() -> bool:
    for process in Path("/proc").glob("[0-9]*/cmdline"):
        with contextlib.suppress(OSError):
            words = process.read_bytes().replace(b"\0", b" ").decode(errors="replace")
            if any(f"{' '.join(command)} " in words for command in COMMANDS.values()):
                return True
    return False


def partition(name: str) -> list[Action]:
    """Two worlds in one partition hear each other. The usual one is where tools look first."""
    if any(map(os.getenv, PARTITIONS)) or not is_gazebo_running():
        return []
    return [
        LogInfo(msg=f"another Gazebo is running, so this one is in the partition {name}"),
        *(SetEnvironmentVariable(variable, name) for variable in PARTITIONS),
    ]


def processes(context: LaunchContext) -> list[Action]:
    given = context.launch_configurations
    command = simulator_command(given["gazebo"])
    parts.executable("ros_gz_bridge", "parameter_bridge")
    # The world begins anew with each launch, so no state is kept unless it is asked for.
    fleet = parts.fleet_nodes(context, use_sim_time=True, simulated_robots=True, keep_state=False)
    folder = export(given["gazebo"], given["fleet_file"])
    # Gazebo exits with 0 even if it refuses its world. So the server runs apart from the window,
    # which alone may be closed.
    server = ExecuteProcess(
        cmd=[*parts.tether(), *command, "-r", "-s", str(folder / "world.sdf")],
        name="gazebo",
        output="screen",
        on_exit=parts.vital("Gazebo"),
    )
    window = ExecuteProcess(
        cmd=[*parts.tether(), *command, "-g"],
        name="gazebo_window",
        output="screen",
        on_exit=parts.vital("Gazebo's window", may_finish=True),
    )
    return [
        *partition(folder.name),
        server,
        *([window] if parts.is_set(context, "gui") else []),
        parts.node(
            context,
            "ros_gz_bridge",
            "parameter_bridge",
            parameters=[{"config_file": str(folder / "bridge.yaml")}],
            output="screen",
            # Without it, nothing can stop Gazebo's robots.
            on_exit=parts.vital("the bridge"),
        ),
        *fleet,
    ]


def generate_launch_description() -> LaunchDescription:
    return LaunchDescription(
        [
            DeclareLaunchArgument(
                "fleet_file",
                default_value=str(parts.CONFIG / "warehouse.yaml"),
                description="A fleet file in which every robot has a start.",
            ),
            DeclareLaunchArgument(
                "gazebo",
                default_value="fortress" if os.getenv("ROS_DISTRO") == "humble" else "harmonic",
                choices=list(COMMANDS),
                description="The Gazebo release; harmonic also stands for later ones.",
            ),
            DeclareLaunchArgument("gui", default_value="true", description="Show Gazebo's window."),
            *parts.arguments(send_goals=True, rviz=False),
            OpaqueFunction(function=processes),
        ]
    )
