import math
import signal

import pytest
from action_msgs.msg import GoalStatus
from lab import DOORWAY, HAS_ACTION, OPEN_FLOOR
from nav_msgs.msg import Path
from robots import Robot, seconds_of
from rubato_fleet.srv import CancelMove, ExportRobotarium
from std_srvs.srv import Trigger
from trajectory_msgs.msg import MultiDOFJointTrajectory


def test_four_robots_pass_one_doorway_from_both_sides(lab):
    robots = [
        Robot("a", 1.0, 0.3, 1.5),
        Robot("b", 0.5, 0.3, 0.3),
        Robot("c", 0.8, 2.7, 1.5, math.pi),
        Robot("d", 0.65, 2.7, 0.3, math.pi, drive={"type": "twist_stamped"}),
    ]
    goals = {"a": (2.7, 0.3), "b": (2.7, 1.5), "c": (0.3, 0.3), "d": (0.3, 1.5, 1.0)}
    lab.start(DOORWAY, robots)

    for name, goal in goals.items():
        lab.send_goal(name, *goal)
        lab.run_for(0.4)
    lab.until(lambda: all(r.last_result.outcome == "reached" for r in lab.state.robots))
    lab.until(lambda: all(r.status == "idle" for r in lab.state.robots))

    lab.assert_at(goals)
    assert robots[3].yaw == pytest.approx(1.0, abs=0.12)


def test_the_path_is_whole_and_the_trajectory_is_only_what_is_released(lab):
    robot = Robot("a", 0.3, 0.3, 0.3)
    robot.stalled = True
    lab.start(OPEN_FLOOR, [robot])
    lab.send_goal("a", 3.3, 0.3)
    lab.until(lambda: lab.robot("a").status == "driving")

    paths = lab.latest(Path, "/rubato/a/path")
    released = lab.latest(MultiDOFJointTrajectory, "/rubato/a/trajectory")
    lab.until(lambda: paths and released)

    poses, points = paths[0].poses, released[0].points
    assert [round(p.pose.position.x, 3) for p in poses] == [0.3, 0.9, 1.5, 2.1, 2.7, 3.3]
    planned = seconds_of(poses[-1].header.stamp) - seconds_of(poses[0].header.stamp)
    assert 10.1 < planned < 10.6
    # It begins at the estimated pose, which the commands move a little.
    assert points[0].transforms[0].translation.x == pytest.approx(0.3, abs=0.02)
    assert round(points[-1].transforms[0].translation.x, 3) == 1.5
    speeds = [point.velocities[0].linear.x for point in points]
    assert (speeds[0], max(speeds), speeds[-1]) == pytest.approx((0, 0.3, 0))
    assert lab.robot("a").forecast_arrival.sec >= poses[-1].header.stamp.sec - 1


@pytest.mark.parametrize(("fault", "status"), [("stalled", "stalled"), ("silent", "silent")])
def test_others_go_round_a_robot_that_fails_and_it_rejoins(lab, fault, status):
    failing, other = Robot("a", 0.5, 1.5, 0.3), Robot("b", 1.0, 0.3, 0.3)
    lab.start(OPEN_FLOOR, [failing, other], "-p", "stall_timeout:=1", "-p", "release_horizon:=0.5")
    lab.send_goal("a", 2.7, 0.3)
    lab.until(lambda: failing.linear > 0)

    setattr(failing, fault, True)
    lab.arrive({"b": (3.3, 0.3)})
    assert lab.robot("a").status == status
    setattr(failing, fault, False)

    lab.until(lambda: lab.robot("a").last_result.outcome == "reached")
    lab.assert_at({"a": (2.7, 0.3)})


@pytest.mark.skipif(not HAS_ACTION, reason="this binding has no action")
def test_goals_are_replaced_cancelled_and_refused_with_reasons(lab):
    robot = Robot("a", 0.4, 0.3, 0.9)
    lab.start(DOORWAY, [robot], "-p", "release_horizon:=0.5")
    feedback = []
    first = lab.move({"a": (2.7, 0.9)}, feedback.append).get_result_async()
    lab.until(lambda: feedback and robot.linear > 0)

    second = lab.move({"a": (2.7, 1.5)})
    assert lab.result_of(first).result.results[0].outcome == "replaced"
    assert feedback[0].feedback.robots[0].name == "a"
    assert len(lab.result_of(second.cancel_goal_async()).goals_canceling) == 1
    cancelled = lab.result_of(second.get_result_async())
    assert cancelled.status == GoalStatus.STATUS_CANCELED
    lab.until(lambda: lab.robot("a").status == "idle" and robot.linear == 0)
    assert robot.x < 2.2

    refused = lab.result_of(lab.move({"a": (1.5, 0.3), "zed": (0.3, 0.3)}).get_result_async())
    assert refused.status == GoalStatus.STATUS_ABORTED
    assert "is in a wall" in refused.result.results[0].reason
    assert "there is no robot 'zed'" in refused.result.results[1].reason


def test_services_and_a_topic_do_all_that_the_action_does(lab):
    robot = Robot("a", 0.4, 0.3, 0.9)
    lab.start(DOORWAY, [robot], "-p", "release_horizon:=0.5")
    first = lab.start_move({"a": (2.7, 0.9)})
    second = lab.start_move({"a": (2.7, 1.5)})
    assert lab.end_of(first).results[0].outcome == "replaced"
    assert not lab.call(CancelMove, "cancel_move", id=first.id).success
    assert lab.call(CancelMove, "cancel_move", id=second.id).success
    assert lab.end_of(second).results[0].outcome == "cancelled"

    partly = lab.start_move({"a": (0.3, 0.3), "zed": (0.3, 0.3)})
    assert "there is no robot 'zed'" in partly.refused[0].reason
    ended = lab.end_of(partly)
    assert (ended.success, [it.outcome for it in ended.results]) == (False, ["reached", "refused"])
    assert lab.end_of(lab.start_move({"a": (0.3, 0.9)})).success
    assert "connected through rcljava, " in lab.log or "connected through rcl, " in lab.log


def test_a_killed_node_restores_its_goals_paused(lab):
    robots = [Robot("a", 0.8, 0.3, 0.9), Robot("b", 0.6, 2.7, 0.9, math.pi)]
    goals = {"a": (2.7, 0.3), "b": (0.3, 1.5)}
    lab.start(DOORWAY, robots)
    lab.start_move(goals)
    lab.until(lambda: any(robot.linear > 0.4 for robot in robots))

    lab.end(lab.process, signal.SIGKILL)
    lab.run_for(0.5)
    lab.launch(wait_for="paused")
    assert all(robot.has_goal for robot in lab.state.robots)
    assert all(robot.linear == 0 for robot in robots)

    assert lab.call(Trigger, "resume").success
    lab.until(lambda: all(r.last_result.outcome == "reached" for r in lab.state.robots))
    lab.assert_at(goals)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_the_robots_and_ends_the_node_cleanly(lab, how):
    robot = Robot("a", 0.3, 0.3, 0.3)
    robot.command_timeout = math.inf
    lab.start(OPEN_FLOOR, [robot])
    lab.send_goal("a", 3.3, 0.3)
    lab.until(lambda: robot.linear > 0.2)

    assert lab.end(lab.process, how) == 0
    assert robot.command == (0.0, 0.0)


def test_pause_stops_the_fleet_and_the_export_is_for_where_it_is(lab):
    robot = Robot("a", 0.8, 0.3, 0.3)
    lab.start(DOORWAY, [robot])
    lab.send_goal("a", 2.7, 1.5)
    lab.until(lambda: robot.linear > 0.2)

    assert lab.call(Trigger, "pause").success
    lab.until(lambda: lab.state.paused and robot.linear == 0)
    export = lab.call(ExportRobotarium, "export_robotarium")

    assert (export.success, export.robot_count) == (True, 1)
    assert "Waypoint(" in export.script
    assert ", 1.2, 0.6, " in export.script
    assert not lab.call(ExportRobotarium, "export_robotarium", language="cobol").success


def test_the_embedded_fleet_runs_the_files_goals_over_real_topics(lab):
    robots = [
        Robot("a", 1.0, 0, 0, start=[0.3, 0.9], goal=[2.7, 0.9], pose={"type": "amcl"}),
        Robot("b", 0.7, 0, 0, start=[2.7, 0.9], goal=[0.3, 0.9], drive={"type": "nav2"}),
    ]
    lab.build(DOORWAY, robots)
    lab.world.robots = []
    simulator = lab.spawn("robots", "--ros-args", "-p", f"fleet_file:={lab.fleet_file}")

    lab.launch("-p", "send_goals:=true", "-p", "simulated_robots:=true", wait_for=None)
    lab.until(lambda: lab.log.count("has reached its goal") == 2)

    assert lab.end(simulator) == 0
    assert "0 contacts" in lab.log
