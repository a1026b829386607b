"""The Rubato node, for a real fleet."""

from pathlib import Path

from launch import LaunchContext, LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction, Shutdown
from launch_ros.actions import Node

CONFIG = Path(__file__).parent.parent / "config"

FLAGS = {
    "use_sim_time": "Take the time from /clock.",
    "send_goals": "Give each robot the goal that it has in the fleet file.",
    "simulated_robots": "Use odometry and velocities, whatever the fleet file says.",
    "rviz": "Also start RViz.",
}


def nodes(context: LaunchContext) -> list[Node]:
    given = context.launch_configurations
    flags = {name: given[name].lower() == "true" for name in FLAGS}
    # A value that stands in params_file is only overridden by an argument that was really given.
    values: dict[str, str | bool] = {name: True for name in FLAGS if flags[name] and name != "rviz"}
    values.update({name: given[name] for name in ("fleet_file", "goal_file") if given[name]})
    files = [given["params_file"]] if given["params_file"] else []
    started = [
        Node(
            package="rubato_fleet",
            executable="rubato",
            arguments=["node"],
            name="rubato",
            namespace=given["namespace"],
            parameters=[*files, values],
            output="screen",
            on_exit=Shutdown(),
        )
    ]
    if flags["rviz"]:
        started.append(
            Node(
                package="rviz2",
                executable="rviz2",
                namespace=given["namespace"],
                arguments=["-d", str(CONFIG / "rubato.rviz")],
                parameters=[{"use_sim_time": flags["use_sim_time"]}],
            )
        )
    return started


def generate_launch_description() -> LaunchDescription:
    optional = {
        "goal_file": "Where to keep open goals, to restore them after a restart.",
        "params_file": "A ROS parameter file for the node.",
        "namespace": "The node's namespace.",
    }
    return LaunchDescription(
        [
            DeclareLaunchArgument("fleet_file", description="The fleet file."),
            *(
                DeclareLaunchArgument(name, default_value="", description=text)
                for name, text in optional.items()
            ),
            *(
                DeclareLaunchArgument(
                    name,
                    default_value="false",
                    description=text,
                    choices=["true", "false", "True", "False"],
                )
                for name, text in FLAGS.items()
            ),
            OpaqueFunction(function=nodes),
        ]
    )
