"""Robots under a Nav2 controller server whose settings nobody has changed."""

import json
import math

import pytest
from controller_server import Navigator
from lab import OPEN_FLOOR, write_fleet
from rclpy.parameter import Parameter
from robots import Robot
from rubato_fleet.srv import AddRobot

pytestmark = pytest.mark.nav2

HALL = ["...@...", ".......", "...@...", "...@...", "...@..."]
TWO_DOORS = ["..@..", ".....", "..@..", "..@..", "....."]


def test_a_stock_server_that_starts_inactive_drives_through_a_door_to_the_exact_goal(lab):
    robots = [Navigator("a", 0.3, 0.9, math.pi), Robot("b", 0.8, 3.9, 2.1, math.pi)]
    goals = {"a": (3.4, 0.8, 2.0), "b": (0.3, 2.7)}
    lab.start(HALL, robots)
    lab.send_goal("a", *goals["a"])

    lab.until(lambda: "until it is active" in lab.diagnoses["a"] and len(robots[0].goals) > 4)
    robots[0].active = True
    lab.arrive(goals)

    assert robots[0].distance_to(*goals["a"][:2]) < 0.09
    assert robots[0].yaw == pytest.approx(2.0, abs=0.3)
    assert "off its lane" not in lab.log
    assert "of Dock, FollowPath it takes FollowPath, unless drive.controller names" in lab.log
    assert "tolerance is 0.25 m, not 0.15" in lab.log
    assert "lowering general_goal_checker.xy_goal_tolerance wins that back" in lab.log


def test_a_robot_that_is_added_later_goes_round_a_blocked_door(lab):
    robot = Navigator("a", 0.3, 2.1)
    robot.active, robot.obstacles = True, [(1.5, 2.1)]
    other = Robot("b", 0.5, 2.7, 2.7)
    lab.build(TWO_DOORS, [robot, other])
    write_fleet(lab.folder, TWO_DOORS, [other])
    lab.launch("-p", "stall_timeout:=2")
    assert lab.call(AddRobot, "add_robot", robot=json.dumps(robot.fleet_entry())).success
    assert "a: its tolerance is 0.25 m" in lab.log

    lab.arrive({"a": (2.1, 2.1)})

    assert "a finds its way blocked at (1." in lab.log


def test_a_restart_and_an_early_success_are_named_and_outlived(lab):
    robot = Navigator("a", 0.3, 0.3)
    robot.active = True
    lab.start(OPEN_FLOOR, [robot])
    lab.send_goal("a", 3.3, 0.3)
    lab.until(lambda: robot.linear > 0)

    robot.crash()
    lab.until(lambda: "nobody serves" in lab.diagnoses["a"])
    robot.active, robot.finishes_sooner = True, 0.5
    robot.configure()
    lab.until(lambda: "m to go; lower general_goal_checker.xy_goal" in lab.diagnoses["a"])
    assert lab.robot("a").has_goal

    robot.finishes_sooner = 0.0
    robot.node.set_parameters([Parameter("general_goal_checker.xy_goal_tolerance", value=0.1)])
    lab.until(lambda: lab.robot("a").last_result.outcome == "reached")
    lab.until(lambda: "finishes 0.1 m early" in lab.log)
    assert robot.distance_to(3.3, 0.3) < 0.2


def test_a_wrong_name_a_wide_costmap_and_a_silent_robot_each_get_their_fix(lab):
    wrong = Navigator("a", 0.3, 0.3, controller="DWB")
    wide = Navigator("b", 0.3, 1.5, costmap_radius=0.22)
    wrong.active = wide.active = True
    lab.start(OPEN_FLOOR, [wrong, wide])
    lab.send_goal("a", 0.9, 0.3)
    lab.send_goal("b", 3.3, 1.5)
    lab.until(lambda: wide.linear > 0.3)

    wide.silent = True
    lab.until(lambda: wide.running is None)

    assert wide.x < 1.4
    assert "b: its radius is 0.27 m, not 0.15" in lab.log
    lab.until(lambda: "set drive.controller to one of Dock, FollowPath" in lab.diagnoses["a"])
    assert not wrong.goals


def test_a_lanes_speed_limit_is_kept_and_so_is_a_lower_one_of_nav2s_own(lab):
    from nav2_msgs.msg import SpeedLimit

    robot = Navigator("a", 0.3, 0.9)
    robot.active = True
    lanes = [[0, 1, {"speed_limit": 0.2}], [1, 2, {"speed_limit": 0.9}]]
    graph = {"levels": {"L": {"vertices": [[0.3, 0.9], [1.5, 0.9], [3.3, 0.9]], "lanes": lanes}}}
    (lab.folder / "graph.json").write_text(json.dumps(graph))
    lab.build(OPEN_FLOOR, [robot], file="graph.json", cell=None)
    lab.launch()
    speeds = []

    def drive_to(x):
        speeds.clear()
        lab.until(lambda: speeds.append(robot.linear) or robot.x > x)
        return max(speeds)

    lab.send_goal("a", 3.3, 0.9)
    assert drive_to(1.4) == pytest.approx(0.2, abs=0.01)
    assert drive_to(2.2) == pytest.approx(0.5, abs=0.01)
    filtered = SpeedLimit(percentage=True, speed_limit=30.0)
    lab.publisher(SpeedLimit, "/a/slow_down").publish(filtered)
    lab.until(lambda: robot.limit < 0.2)
    lab.run_for(1)

    assert robot.limit == pytest.approx(0.15)
