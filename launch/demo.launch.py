"""The Rubato node and a simulated fleet, on real topics, with the fleet file's goals sent."""

import sys
from pathlib import Path

from launch import Action, LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction

sys.path.insert(0, str(Path(__file__).parent))
import rubato_parts as parts


def processes(context: LaunchContext) -> list[Action]:
    return [
        # The robots begin anew with each launch, so no state is kept unless it is asked for.
        *parts.fleet_nodes(context, send_goals=True, simulated_robots=True, keep_state=False),
        parts.node(
            context,
            "rubato_fleet",
            "rubato",
            arguments=["robots"],
            name="rubato_robots",
            parameters=[{"fleet_file": context.launch_configurations["fleet_file"]}],
            output="screen",
            on_exit=parts.vital("the simulated fleet"),
        ),
    ]


def generate_launch_description() -> LaunchDescription:
    return LaunchDescription(
        [
            DeclareLaunchArgument(
                "fleet_file",
                default_value=str(parts.CONFIG / "workshop.yaml"),
                description="A fleet file in which every robot has a start.",
            ),
            *parts.arguments(rviz=False),
            OpaqueFunction(function=processes),
        ]
    )
