"""Gazebo, its bridge and the Rubato node on simulated time, all from one fleet file."""

import atexit
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from ament_index_python.packages import get_package_prefix
from launch import Action, LaunchContext, LaunchDescription
from launch.actions import (
    DeclareLaunchArgument,
    ExecuteProcess,
    IncludeLaunchDescription,
    OpaqueFunction,
    Shutdown,
)
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node

HERE = Path(__file__).parent
COMMANDS = {"harmonic": ["gz", "sim"], "fortress": ["ign", "gazebo"]}


def simulator(context: LaunchContext) -> list[Action]:
    given = context.launch_configurations
    folder = Path(tempfile.mkdtemp(prefix="rubato-gazebo-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    rubato = Path(get_package_prefix("rubato_fleet")) / "lib" / "rubato_fleet" / "rubato"
    options = ["--gazebo", given["gazebo"], "--out", str(folder)]
    subprocess.run([rubato, "export", "gazebo", *options, "--", given["fleet_file"]], check=True)
    headless = [] if given["gui"].lower() == "true" else ["-s"]
    return [
        ExecuteProcess(
            cmd=[*COMMANDS[given["gazebo"]], "-r", *headless, str(folder / "world.sdf")],
            output="screen",
            on_exit=Shutdown(),
        ),
        Node(
            package="ros_gz_bridge",
            executable="parameter_bridge",
            namespace=given.get("namespace", ""),
            parameters=[{"config_file": str(folder / "bridge.yaml")}],
            output="screen",
        ),
    ]


def generate_launch_description() -> LaunchDescription:
    return LaunchDescription(
        [
            DeclareLaunchArgument(
                "fleet_file",
                default_value=str(HERE.parent / "config" / "warehouse.yaml"),
                description="A fleet file in which every robot has a start.",
            ),
            DeclareLaunchArgument(
                "gazebo",
                default_value="fortress" if os.getenv("ROS_DISTRO") == "humble" else "harmonic",
                choices=list(COMMANDS),
                description="The Gazebo release; harmonic also stands for later ones.",
            ),
            DeclareLaunchArgument("gui", default_value="true", description="Show Gazebo's window."),
            DeclareLaunchArgument(
                "send_goals", default_value="true", description="Send the fleet file's goals."
            ),
            OpaqueFunction(function=simulator),
            IncludeLaunchDescription(
                PythonLaunchDescriptionSource(str(HERE / "fleet.launch.py")),
                launch_arguments=[
                    ("fleet_file", LaunchConfiguration("fleet_file")),
                    ("use_sim_time", "true"),
                    ("simulated_robots", "true"),
                ],
            ),
        ]
    )
